using Externals.Platform;

namespace Externals.Providers;

/// <summary>
/// An export starts as a checkout, because only a checkout can be asked for its <c>svn:externals</c> without further requests.
/// The mark lets a second run tell one that was cut short from a checkout of the user's.
/// </summary>
public static class ExportMark
{
    public static bool IsOn(string folder, Scm? scm) => File.Exists(FileOf(folder, scm));

    public static void Set(string folder, Scm? scm)
    {
        if (FileOf(folder, scm) is { } file)
        {
            File.WriteAllText(file, "");
        }
    }

    public static void Clear(string folder, Scm? scm)
    {
        if (FileOf(folder, scm) is { } file)
        {
            Folders.Delete(file);
        }
    }

    private static string? FileOf(string folder, Scm? scm) =>
        ScmFolder.Find(folder, scm) is { } state ? Path.Join(state, "externals-export") : null;
}
