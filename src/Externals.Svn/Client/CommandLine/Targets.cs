namespace Externals.Svn.Client.CommandLine;

/// <summary>Spells paths and URLs so that the svn program takes no <c>@</c> in them for a peg revision.</summary>
internal static class Targets
{
    // Windows allows 32,767 characters for the whole command line.
    private const int BatchLength = 24_000;

    /// <summary>For a path from which svn strips a peg.</summary>
    public static string Pegged(string path) => path.Contains('@') ? path + "@" : path;

    /// <summary>For a path or URL that takes no peg, where a final <c>@</c> would become part of the name.</summary>
    public static string Plain(string path) => path.Contains('@') ? path + "/." : path;

    public static string Of(SvnLocation location) => $"{SvnInput.Url(location.Url)}@{location.Peg ?? "HEAD"}";

    public static string[] Revision(string? revision) => revision is null ? [] : [$"--revision={revision}"];

    public static bool Fit(IEnumerable<string> arguments) => arguments.Sum(argument => argument.Length + 3) <= BatchLength;

    /// <summary>Splits a list into as few command lines as hold it; an empty list gives none.</summary>
    public static IEnumerable<string[]> Batches(IEnumerable<string> arguments)
    {
        var batch = new List<string>();
        var length = 0;
        foreach (var argument in arguments)
        {
            if (batch.Count > 0 && length + argument.Length > BatchLength)
            {
                yield return [.. batch];
                batch.Clear();
                length = 0;
            }

            batch.Add(argument);
            length += argument.Length + 3;
        }

        if (batch.Count > 0)
        {
            yield return [.. batch];
        }
    }
}
