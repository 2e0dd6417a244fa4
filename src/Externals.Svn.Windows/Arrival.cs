using Externals.Svn.Client;
using SharpSvn;

namespace Externals.Svn.Windows;

/// <summary>Checks out, updates and switches, and tells the revision that the working copy arrived at.</summary>
internal static class Arrival
{
    public static long Checkout(SvnLocation location, string path, Client.SvnDepth depth, SvnCall call) =>
        Of($"checkout {location.Url}", path, call, client => client.CheckOut(
                Arguments.Target(location),
                path,
                new SvnCheckOutArgs
                {
                    Revision = Arguments.Operative(location),
                    Depth = depth == Client.SvnDepth.Empty ? SharpSvn.SvnDepth.Empty : Arguments.Depth("checkout", call),
                    IgnoreExternals = true,
                }
            ));

    public static long Update(string path, string? revision, SvnCall call) => Of("update", path, call, client => client.Update(
                path,
                new SvnUpdateArgs
                {
                    Revision = Arguments.Revision(revision),
                    Depth = Arguments.Depth("update", call),
                    KeepDepth = Arguments.SetsDepth(call),
                    AddsAsModifications = false,
                    IgnoreExternals = true,
                }
            ));

    public static long Switch(string path, SvnLocation location, bool ignoreAncestry, SvnCall call) =>
        Of($"switch {location.Url}", path, call, client => client.Switch(
                path,
                Arguments.Target(location),
                new SvnSwitchArgs
                {
                    Revision = Arguments.Operative(location),
                    Depth = Arguments.Depth("switch", call),
                    KeepDepth = Arguments.SetsDepth(call),
                    VerifyAncestry = !ignoreAncestry,
                    IgnoreExternals = true,
                }
            ));

    private static long Of(string verb, string path, SvnCall call, Action<SvnClient> change) =>
        Operation.Remote($"{verb} {path}", call, client =>
        {
            var target = SvnTools.GetNormalizedFullPath(path);
            long? revision = null;
            string? skipped = null;
            client.Notify += (_, news) =>
            {
                if (news is { Action: SvnNotifyAction.UpdateCompleted, Revision: >= 0 })
                {
                    revision = news.Revision;
                }
                else if (
                    WhySkipped(news.Action) is { } reason
                    && string.Equals(news.FullPath, target, StringComparison.OrdinalIgnoreCase)
                )
                {
                    skipped = $"Skipped '{path}' -- {reason}";
                }
            };
            change(client);
            return skipped is null && revision is { } arrived
                ? arrived
                : throw SvnErrors.From(skipped ?? $"'{path}' arrived at no revision");
        });

    private static string? WhySkipped(SvnNotifyAction action) =>
        action switch
        {
            SvnNotifyAction.SkipConflicted => "Node remains in conflict",
            SvnNotifyAction.UpdateSkipObstruction => "Another working copy is in the way",
            SvnNotifyAction.UpdateSkipAccessDenied => "Access denied",
            SvnNotifyAction.Skip or SvnNotifyAction.UpdateSkipWorkingOnly => "It is not part of a working copy",
            _ => null,
        };
}
