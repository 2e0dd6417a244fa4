namespace Externals.Svn.Dumps;

/// <summary>Recognises a dump by its first bytes, and names what became of one that went through a shell as text.</summary>
internal static class DumpSignature
{
    private const string Redump =
        "That cannot be undone. Dump again with 'svnadmin dump -F FILE', or give the repository's folder as the path.";
    private const int Length = 40;

    private static ReadOnlySpan<byte> Start => "SVN-fs-dump-format-version:"u8;

    /// <summary>Checks the start of the input, which must be that of a dump.</summary>
    public static void Require(DumpInput input)
    {
        RefuseConverted(input);
        var bytes = input.Peek(Length);
        if (!bytes.StartsWith(Start))
        {
            var cause = bytes.IsEmpty ? "the input is empty" : "it does not start with SVN-fs-dump-format-version";
            throw input.Invalid(
                "cannot be read",
                0,
                cause,
                "Give the output of 'svnadmin dump' or 'svnrdump dump', plain or compressed with gzip."
            );
        }
    }

    /// <summary>Checks the start of any record, since a dump may be several, made in different ways.</summary>
    public static void RefuseConverted(DumpInput input)
    {
        var bytes = input.Peek(Length);
        var form = bytes switch
        {
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [(byte)'S', 0, ..] or [0, (byte)'S', ..] => "UTF-16",
            [0xEF, 0xBB, 0xBF, ..] => "text with a byte order mark",
            _ when bytes.StartsWith(Start) && bytes[Start.Length..] is [_, _, (byte)'\r', ..] => "text with CRLF line ends",
            _ => null,
        };
        if (form is not null)
        {
            throw input.Invalid(
                "cannot be read",
                input.Offset,
                $"it was turned into {form}, as PowerShell's > and Out-File do",
                Redump
            );
        }
    }
}
