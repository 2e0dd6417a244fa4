using Externals.Model;

namespace Externals.Git;

/// <summary>
/// What makes a submodule besides its entry in <c>.gitmodules</c>: a commit in the index, settings, and a place for its history.
/// </summary>
public interface IGitlinks
{
    /// <summary>The commit that the index of a checkout pins at each submodule's path.</summary>
    IReadOnlyDictionary<string, string> Read(string folder);

    /// <summary>Fails if the index has anything at the path but one gitlink.</summary>
    void EnsureOwnsPath(string folder, string path);

    /// <summary>The newest commit of a checkout that others can fetch; null if there is none.</summary>
    string? SharedCommit(Wanted place);

    /// <summary>Makes a clone that <c>.gitmodules</c> names a submodule at this commit.</summary>
    void Link(string folder, string path, string commit);

    /// <summary>Makes a submodule an ordinary clone, which its owner's index and settings no longer know.</summary>
    void Unlink(string folder, string path, string name);

    /// <summary>Puts <c>.gitmodules</c> into the index as it is now, or takes it out if it has gone.</summary>
    void StageFile(string folder);
}
