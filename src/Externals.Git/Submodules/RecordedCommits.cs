namespace Externals.Git;

internal static class RecordedCommits
{
    /// <summary>Whether any commit of the parent has had the submodule at this commit. An update may then have left it there.</summary>
    public static bool WasEverRecorded(this GitProgram git, string parent, string path, string commit)
    {
        string[] search = ["--all", "--reflog", "--full-history", "-m", "--root", "--ignore-submodules=none", $"--find-object={commit}"];
        return git.Local(parent, ["log", "--no-show-signature", "-1", "--format=%H", .. search, "--", $":(literal){path}"]).Length > 0;
    }
}
