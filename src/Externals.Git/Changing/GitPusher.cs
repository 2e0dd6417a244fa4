using Externals.Checkouts;

namespace Externals.Git;

internal sealed class GitPusher(GitProgram git) : IPusher
{
    public bool Push(Wanted wanted) => new GitPublisher(git, wanted.Folder).Push();
}
