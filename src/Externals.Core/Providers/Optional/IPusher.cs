using Externals.Model;

namespace Externals.Providers;

/// <summary>What an SCM offers whose commits stay in the checkout until they are pushed.</summary>
public interface IPusher
{
    /// <summary>What <see cref="IScm.Commit"/> would do with the changes of a checkout.</summary>
    CommitPreview PreviewCommit(Wanted wanted);

    /// <summary>The push that the user's settings call for; null when the checkout has nothing of the user's to send.</summary>
    /// <param name="wanted">A checkout that is on a branch and has a remote.</param>
    /// <param name="followsCommit">A commit will be made before the push is sent.</param>
    /// <param name="trust">Is told the address that the push goes to, before that is contacted.</param>
    IPush? PreparePush(Wanted wanted, bool followsCommit, Action<string> trust);

    /// <summary>Fails if the server that an external's definition names lacks the revision or branch that it asks for.</summary>
    void EnsureFetchable(Wanted external);
}

/// <param name="HasChanges">Whether there is anything to commit.</param>
/// <param name="LeftOut">The changes that are not the user's to commit here, each as a phrase.</param>
public sealed record CommitPreview(bool HasChanges, IReadOnlyList<string> LeftOut);

/// <summary>A push that has been worked out and not yet sent.</summary>
public interface IPush
{
    /// <summary>The remote and the branches, such as <c>origin/main</c>.</summary>
    string Destination { get; }

    /// <summary>Whether the user's settings send it to another remote than the one with the wanted address.</summary>
    bool GoesElsewhere { get; }

    /// <summary>Why it will fail, if that is known already.</summary>
    ExternalsException? Obstacle { get; }

    /// <summary>Whether the commits that it sends change a file.</summary>
    bool Changes(string path);

    /// <summary>Fails if it would record a commit of a submodule that the submodule's server lacks.</summary>
    void EnsureSubmodulesAreFetchable();

    void Send();
}
