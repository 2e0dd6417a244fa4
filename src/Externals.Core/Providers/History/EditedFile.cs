using System.Text;

namespace Externals.Providers;

/// <summary>The content of a file before and after an edit. Null means that there was no file.</summary>
public sealed record EditedFile(byte[]? Before, byte[]? After)
{
    public static EditedFile ReadFrom(string slot) => new(ContentOf(Path.Join(slot, "before")), ContentOf(Path.Join(slot, "after")));

    public static byte[]? ContentOf(string file) => File.Exists(file) ? File.ReadAllBytes(file) : null;

    /// <summary>An empty file counts as none. Line ends do not count, since an SCM changes them by itself.</summary>
    public bool IsUntouched(string file) => Holds(file, After);

    /// <summary>Whether the file is as before the edit, which a kill may have prevented, or a killed undo taken back.</summary>
    public bool IsNotInForce(string file) => Holds(file, Before) && !Holds(file, After);

    public bool Reverses(EditedFile earlier) => AreEqual(Before, earlier.After) && AreEqual(After, earlier.Before);

    public void WriteTo(string slot)
    {
        Directory.CreateDirectory(slot);
        if (Before is not null)
        {
            File.WriteAllBytes(Path.Join(slot, "before"), StoredPasswords.Hide(Before));
        }

        if (After is not null)
        {
            File.WriteAllBytes(Path.Join(slot, "after"), StoredPasswords.Hide(After));
        }
    }

    private static bool Holds(string file, byte[]? content) =>
        WithPlainLineEnds(StoredPasswords.Hide(ContentOf(file) ?? [])) == WithPlainLineEnds(content);

    private static bool AreEqual(byte[]? one, byte[]? other) =>
        one is null || other is null ? one == other : one.AsSpan().SequenceEqual(other);

    private static string WithPlainLineEnds(byte[]? content) => Encoding.Latin1.GetString(content ?? []).Replace("\r\n", "\n");
}
