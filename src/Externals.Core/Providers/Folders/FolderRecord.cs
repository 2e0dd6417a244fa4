using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>
/// The <c>folders</c> that a checkout was last given by its definition, one a line in its SCM folder. A checkout that the user has
/// made sparse has no record, and so is left as it is.
/// </summary>
public static class FolderRecord
{
    private const string Version = "version 1";

    public static IReadOnlyList<string> Read(string folder, Scm? scm)
    {
        var document = FileIn(folder, scm) is { } file ? TextFile.Read(file) : null;
        return document?.Lines is [{ Text: Version }, .. var lines] ? [.. lines.Select(line => line.Text)] : [];
    }

    public static void Write(Wanted wanted, CancellationToken cancellation)
    {
        if (FileIn(wanted.Folder, wanted.Scm) is { } file)
        {
            TextFile.Edit(file, document => Fill(document, wanted.Folders), cancellation, deleteIfEmpty: true);
        }
    }

    private static void Fill(TextDocument document, IReadOnlyList<string> folders)
    {
        document.Lines.Clear();
        if (folders.Count > 0)
        {
            document.Lines.AddRange(folders.Prepend(Version).Select(text => new TextLine(text, "\n")));
        }
    }

    private static string? FileIn(string folder, Scm? scm) =>
        ScmFolder.Find(folder, scm) is { } state ? Path.Join(state, "externals-folders") : null;
}
