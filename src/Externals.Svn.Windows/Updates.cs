using Externals.Svn.Client;
using SharpSvn;

namespace Externals.Svn.Windows;

/// <summary>Checks out, updates and switches, and tells the revision that the working copy arrived at.</summary>
internal static class Updates
{
    public static long Checkout(SvnLocation location, string path, Client.SvnDepth depth, SvnCall call)
    {
        var arguments = new SvnCheckOutArgs
        {
            Revision = Arguments.Operative(location),
            Depth = depth == Client.SvnDepth.Empty ? SharpSvn.SvnDepth.Empty : Arguments.Depth("checkout", call),
            IgnoreExternals = true,
        };
        var update = Follow($"checkout {location.Url}", path, call, client =>
            client.CheckOut(Arguments.Target(location), path, arguments)
        );
        return update.Revision;
    }

    public static SvnUpdate Update(string path, string? revision, SvnCall call)
    {
        var arguments = new SvnUpdateArgs
        {
            Revision = Arguments.Revision(revision),
            Depth = Arguments.Depth("update", call),
            KeepDepth = Arguments.SetsDepth(call),
            AddsAsModifications = false,
            IgnoreExternals = true,
        };
        return Follow("update", path, call, client => client.Update(path, arguments));
    }

    public static void UpdateWithExternals(string path, string revision, SvnCall call) =>
        Operation.Remote($"update {path}", call, client =>
        {
            // The failure of an external is only news, and the update goes on.
            var failures = new List<SvnException>();
            client.Notify += (_, news) =>
            {
                if (news is { Action: SvnNotifyAction.ExternalFailed, Error: { } error })
                {
                    failures.Add(error);
                }
            };
            client.Update(path, new SvnUpdateArgs { Revision = Arguments.Revision(revision), AddsAsModifications = false });
            if (failures is [var first, ..])
            {
                throw first;
            }

            return true;
        });

    public static SvnUpdate Switch(string path, SvnLocation location, bool ignoreAncestry, SvnCall call)
    {
        var arguments = new SvnSwitchArgs
        {
            Revision = Arguments.Operative(location),
            Depth = Arguments.Depth("switch", call),
            KeepDepth = Arguments.SetsDepth(call),
            VerifyAncestry = !ignoreAncestry,
            IgnoreExternals = true,
        };
        return Follow($"switch {location.Url}", path, call, client => client.Switch(path, Arguments.Target(location), arguments));
    }

    /// <summary>Makes the change, and learns from Subversion's notifications what came of it.</summary>
    private static SvnUpdate Follow(string verb, string path, SvnCall call, Action<SvnClient> change) =>
        Operation.Remote($"{verb} {path}", call, client =>
        {
            var target = SvnTools.GetNormalizedFullPath(path);
            long? revision = null;
            string? whySkipped = null;
            var changedFiles = false;
            List<string> skipped = [];
            client.Notify += (_, news) =>
            {
                changedFiles |= IsChange(news);
                if (news is { Action: SvnNotifyAction.UpdateCompleted, Revision: >= 0 })
                {
                    revision = news.Revision;
                }

                if (WhySkipped(news.Action) is not { } reason)
                {
                    return;
                }

                skipped.Add(news.FullPath);
                if (target.Equals(news.FullPath, StringComparison.OrdinalIgnoreCase))
                {
                    whySkipped = reason;
                }
            };
            change(client);
            if (whySkipped is not null)
            {
                throw SvnErrors.From($"Skipped '{path}' -- {whySkipped}");
            }

            var arrived = revision ?? throw SvnErrors.From($"'{path}' arrived at no revision");
            return new SvnUpdate(arrived, changedFiles) { Skipped = skipped };
        });

    private static bool IsChange(SvnNotifyEventArgs news) =>
        news.Action switch
        {
            SvnNotifyAction.UpdateAdd or SvnNotifyAction.UpdateDelete or SvnNotifyAction.UpdateReplace => true,
            SvnNotifyAction.Restore or SvnNotifyAction.Exists => true,
            SvnNotifyAction.UpdateUpdate => IsChange(news.ContentState) || IsChange(news.PropertyState),
            _ => false,
        };

    private static bool IsChange(SvnNotifyState state) =>
        state is SvnNotifyState.Changed or SvnNotifyState.Merged or SvnNotifyState.Conflicted;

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
