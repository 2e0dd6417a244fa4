using Externals.Svn.Client;
using SharpSvn;
using SvnDepth = Externals.Svn.Client.SvnDepth;
using SvnStatus = Externals.Svn.Client.SvnStatus;

namespace Externals.Svn.Windows;

/// <summary>The client that calls Subversion's libraries in this process.</summary>
internal sealed class SharpSvnClient : ISvnClient
{
    // Touching SharpSvn here makes a failure to load show while another client can still be chosen.
    public SharpSvnClient() => _ = SvnClient.Version;

    public IReadOnlyList<SvnInfo> Info(IReadOnlyList<string> paths, SvnCall call) => WorkingCopies.Info(paths, call);

    public IReadOnlyList<SvnStatus> Status(IReadOnlyList<string> paths, bool all, SvnCall call) =>
        WorkingCopies.Status(paths, all, call);

    public IReadOnlyDictionary<string, string> GetProperty(string name, IReadOnlyList<string> paths, bool recurse, SvnCall call) =>
        WorkingCopies.GetProperty(name, paths, recurse, call);

    public void SetProperty(string name, string path, string? value, SvnCall call) =>
        Operation.Local($"propset {name} {path}", call, client =>
            value is null ? client.DeleteProperty(path, name) : client.SetProperty(path, name, SvnInput.PropertyValue(name, value))
        );

    public void AddFolder(string path, SvnCall call) => Operation.Local($"add {path}", call, client => client.Add(
                path,
                new SvnAddArgs
                {
                    AddParents = true,
                    Depth = SharpSvn.SvnDepth.Empty,
                    Force = true,
                }
            ));

    public void Add(IReadOnlyList<string> paths, SvnCall call) =>
        Operation.Local($"add {string.Join(' ', paths)}", call, client =>
            paths.All(path => client.Add(path, new SvnAddArgs { AddParents = true, Depth = SharpSvn.SvnDepth.Infinity, Force = true }))
        );

    public byte[] Diff(string path, SvnCall call) => Diffs.OfWorkingCopy(path, call);

    public byte[] DiffFiles(string oldFile, string newFile, SvnCall call) => Diffs.OfFiles(oldFile, newFile, call);

    public byte[] CatBase(string path, SvnCall call) => Operation.Local($"cat {path}", call, client =>
        {
            using var content = new MemoryStream();
            client.Write(new SvnPathTarget(path, SvnRevision.Base), content, new SvnWriteArgs { Revision = SvnRevision.Base });
            return content.ToArray();
        });

    public void Revert(string path, SvnCall call) =>
        Operation.Local($"revert {path}", call, client => client.Revert(path, new SvnRevertArgs { Depth = SharpSvn.SvnDepth.Empty }));

    public void Exclude(string path, SvnCall call) =>
        Operation.Local($"exclude {path}", call, client =>
            client.Update(path, new SvnUpdateArgs { Depth = SharpSvn.SvnDepth.Exclude, KeepDepth = true, IgnoreExternals = true })
        );

    public void Cleanup(string path, SvnCall call) =>
        Operation.Local($"cleanup {path}", call, client =>
            client.CleanUp(path, new SvnCleanUpArgs { BreakLocks = true, IncludeExternals = false })
        );

    public void ExportWorkingCopy(string path, string destination, SvnCall call) =>
        Operation.Local($"export {path} {destination}", call, client =>
            client.Export(new SvnPathTarget(path), SvnInput.Destination(destination), Arguments.Export(SvnRevision.Working, call))
        );

    public SvnInfo Info(SvnLocation location, SvnCall call) => Operation.Remote($"info {location.Url}", call, client =>
        {
            var found = new List<SvnInfo>();
            client.Info(Arguments.Target(location), new() { Revision = Arguments.Operative(location) }, (_, node) =>
                found.Add(Results.Info(node))
            );
            return found.Single();
        });

    public IReadOnlyList<SvnEntry> List(SvnLocation location, bool recurse, SvnCall call) =>
        Operation.Remote($"list {location.Url}", call, client =>
        {
            var entries = new List<SvnEntry>();
            var arguments = new SvnListArgs
            {
                Revision = Arguments.Operative(location),
                Depth = recurse ? SharpSvn.SvnDepth.Infinity : SharpSvn.SvnDepth.Children,
                RetrieveEntries = SvnDirEntryItems.AllFieldsV15 & ~SvnDirEntryItems.HasProperties,
                RetrieveLocks = true,
                ThrowOnCancel = false,
            };
            client.List(Arguments.Target(location), arguments, (_, node) =>
            {
                if (node.Path.Length > 0 || node.Entry.NodeKind != SvnNodeKind.Directory)
                {
                    entries.Add(Results.Entry(node));
                }

                node.Cancel = entries.Count > call.EntryLimit;
            });
            return entries.Count > call.EntryLimit ? throw SvnErrors.TooManyEntries(location, call) : entries;
        });

    public IReadOnlyDictionary<string, string> GetProperty(string name, SvnLocation location, bool recurse, SvnCall call)
    {
        var pathOf = SvnTree.PathsBelow(this, location, recurse, call);
        return Operation.Remote($"propget {name} {location.Url}", call, client =>
        {
            var arguments = new SvnGetPropertyArgs { Revision = Arguments.Operative(location), Depth = Arguments.Reach(recurse) };
            client.GetProperty(Arguments.Target(location), name, arguments, out var values);
            return Results
                .Properties(values)
                .ToDictionary(
                    property => pathOf(Results.Url(((SvnUriTarget)property.Target).Uri)),
                    property => property.Value,
                    StringComparer.Ordinal
                );
        });
    }

    public byte[] Cat(SvnLocation location, SvnCall call) => Operation.Remote($"cat {location.Url}", call, client =>
        {
            using var content = new MemoryStream();
            client.Write(
                Arguments.Target(location),
                content,
                new SvnWriteArgs { Revision = Arguments.Operative(location), IgnoreKeywords = true }
            );
            return content.ToArray();
        });

    public IReadOnlyList<SvnLogEntry> Log(SvnLocation location, long first, long last, SvnCall call) =>
        Operation.Remote($"log {location.Url}", call, client =>
        {
            var (entries, target) = (new List<SvnLogEntry>(), Arguments.Target(location));
            var arguments = new SvnLogArgs(new SvnRevisionRange(first, last))
            {
                OperationalRevision = target.Revision,
                RetrieveChangedPaths = false,
            };
            client.Log(target.Uri, arguments, (_, entry) => entries.Add(new(entry.Revision, Results.Date(entry.Time))));
            return entries;
        });

    public IReadOnlyList<SvnLogMessage> LogMessages(SvnLocation location, long first, long last, SvnCall call) =>
        Operation.Remote($"log {location.Url}", call, client =>
        {
            var (entries, target) = (new List<SvnLogMessage>(), Arguments.Target(location));
            var arguments = new SvnLogArgs(new SvnRevisionRange(first, last))
            {
                OperationalRevision = target.Revision,
                RetrieveChangedPaths = false,
            };
            client.Log(target.Uri, arguments, (_, entry) =>
            {
                var message = SvnInput.WithLineFeeds(entry.LogMessage ?? "");
                entries.Add(new(entry.Revision, entry.Author, Results.Date(entry.Time), message));
            });
            return entries;
        });

    public long Checkout(SvnLocation location, string path, SvnDepth depth, SvnCall call) =>
        Updates.Checkout(location, path, depth, call);

    public SvnUpdate Update(string path, string? revision, SvnCall call) => Updates.Update(path, revision, call);

    public void UpdateWithExternals(string path, string revision, SvnCall call) => Updates.UpdateWithExternals(path, revision, call);

    public SvnUpdate Switch(string path, SvnLocation location, bool ignoreAncestry, SvnCall call) =>
        Updates.Switch(path, location, ignoreAncestry, call);

    public void Relocate(string path, string fromPrefix, string toPrefix, SvnCall call) =>
        Operation.Remote($"relocate {path} {toPrefix}", call, client =>
            client.Relocate(path, Arguments.Url(fromPrefix), Arguments.Url(toPrefix), new SvnRelocateArgs { IgnoreExternals = true })
        );

    public void Export(SvnLocation location, string destination, SvnCall call) =>
        Operation.Remote($"export {location.Url} {destination}", call, client =>
            client.Export(
                Arguments.Target(location),
                SvnInput.Destination(destination),
                Arguments.Export(Arguments.Operative(location), call)
            )
        );

    public long? Commit(IReadOnlyList<string> paths, string message, SvnCall call) =>
        paths.Count == 0 ? null : Commits.OfWorkingCopies(paths, message, call);

    public long Commit(IReadOnlyList<SvnEdit> edits, long baseRevision, string message, SvnCall call) =>
        edits.Count == 0
            ? baseRevision
            : Commits.OfEdits(SvnTree.WithMissingParents(this, edits, baseRevision, call), baseRevision, message, call);
}
