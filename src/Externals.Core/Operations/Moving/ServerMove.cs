using Externals.Model;

namespace Externals.Operations;

/// <param name="From">The start of the old addresses; null, with <paramref name="To"/>, when URLs are only made relative.</param>
/// <param name="To">What takes its place.</param>
/// <param name="Relative">Write <c>^/</c> for URLs inside the repository.</param>
/// <param name="Recurse">Also edit the files of definitions inside externals.</param>
/// <param name="Message">The log message, for a URL.</param>
public sealed record MoveRequest(string? From, string? To, bool Relative = false, bool Recurse = false, string? Message = null);

/// <summary>Re-points a tree's definitions after a server move, and never contacts the old server.</summary>
public sealed class ServerMove(TreeReader treeReader)
{
    public void Apply(string root, MoveRequest request)
    {
        var hasHalfAMove = (request.From is null) != (request.To is null);
        if (hasHalfAMove || request is { From: null, Relative: false })
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "Say what to change: both -From and -To, or -Relative, or all three."
            );
        }

        var reporter = treeReader.Workspace.Reporter;
        var rewrite = request is { From: { } from, To: { } to } ? new UrlRewrite(from, RepositoryUrl.WithoutPassword(to)) : null;
        if (rewrite is not null && rewrite.To != request.To)
        {
            reporter.Warn("The password in -To is not used or saved. Pass -Credential, or let git or svn store it.");
        }

        var repointing = new Repointing(rewrite, request.Relative, reporter);
        if (TreeReader.IsRepository(root))
        {
            var defaultMessage = rewrite is null
                ? "Make the URLs of externals relative"
                : RepositoryUrl.Mask($"Re-point externals from {rewrite.From} to {rewrite.To}");
            new RepositoryMove(treeReader, repointing).Apply(root, request.Message ?? defaultMessage);
            return;
        }

        if (request.Message is not null)
        {
            reporter.Warn("-Message has no effect on a working copy, where nothing is committed. Commit with Submit-Externals.");
        }

        var relocation = new Relocation(treeReader.Workspace, repointing);
        new WorkingCopyMove(treeReader.Workspace, repointing, relocation).Apply(root, request.Recurse);
    }
}
