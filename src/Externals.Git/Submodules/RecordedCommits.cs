namespace Externals.Git;

internal static class RecordedCommits
{
    /// <summary>
    /// Whether any commit of the parent has had the submodule at this commit. An update may then have left it there.
    /// </summary>
    public static bool WasEverRecorded(this GitProgram git, string parent, string path, string commit)
    {
        string[] search = ["--all", "--reflog", "--full-history", "-m", "--root", "--ignore-submodules=none"];
        string[] what = [$"--find-object={commit}", "--", $":(literal){path}"];
        return git.Local(parent, ["log", "--no-show-signature", "-1", "--format=%H", .. search, .. what]).Length > 0;
    }
}
