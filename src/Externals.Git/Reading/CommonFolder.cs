namespace Externals.Git;

internal static class CommonFolder
{
    /// <summary>
    /// Where the settings and most refs are: in <paramref name="gitFolder"/> itself, or for a linked worktree with the main one.
    /// </summary>
    public static string Of(string gitFolder)
    {
        var pointer = Path.Join(gitFolder, "commondir");
        return File.Exists(pointer) ? Path.GetFullPath(File.ReadAllText(pointer).Trim(), gitFolder) : gitFolder;
    }
}
