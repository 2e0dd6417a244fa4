using Externals.Platform;

namespace Externals.Svn.Client.CommandLine;

/// <summary>The client that runs the svn program.</summary>
internal sealed class CommandLineClient(string program) : ISvnClient
{
    private const int BytesPerEntry = 400;

    // These overrule the user's diff-cmd and diff-extensions.
    private static readonly string[] PlainDiff = ["diff", "--internal-diff", "--extensions=--unified"];

    private readonly SvnProgram svn = new(program);

    public IReadOnlyList<SvnInfo> Info(IReadOnlyList<string> paths, SvnCall call) =>
        [.. svn.Survey(["info", "--xml"], paths, call, SvnProgram.Root).SelectMany(xml => SvnXml.Info(xml, SvnProgram.Root))];

    public IReadOnlyList<SvnStatus> Status(IReadOnlyList<string> paths, bool all, SvnCall call) =>
        [.. svn.Survey(["status", "--xml", "--ignore-externals", .. If(all, "--verbose")], paths, call).SelectMany(SvnXml.Status)];

    public IReadOnlyDictionary<string, string> GetProperty(string name, IReadOnlyList<string> paths, bool recurse, SvnCall call) =>
        svn.Survey(["propget", PropertyName(name), "--xml", .. If(recurse, "--recursive")], paths, call)
            .SelectMany(SvnXml.Properties)
            .DistinctBy(property => property.Target)
            .ToDictionary(property => Path.GetFullPath(property.Target), property => property.Value, StringComparer.Ordinal);

    public void SetProperty(string name, string path, string? value, SvnCall call)
    {
        if (value is null)
        {
            Execute(svn.Local(["propdel"], [name, Targets.Pegged(path)], call), call);
            return;
        }

        using var scratch = new ScratchFolder();
        File.WriteAllBytes(scratch["value"], SvnInput.PropertyValue(name, value));
        string[] options = ["propset", $"--file={scratch["value"]}", .. If(SvnInput.IsOwnProperty(name), "--encoding=UTF-8")];
        Execute(svn.Local(options, [name, Targets.Pegged(path)], call), call);
    }

    public void AddFolder(string path, SvnCall call) =>
        Execute(svn.Local(["add", "--parents", "--depth=empty", "--force"], [Targets.Pegged(path)], call), call);

    public void Add(IReadOnlyList<string> paths, SvnCall call)
    {
        foreach (var batch in Targets.Batches(paths.Select(Targets.Pegged)))
        {
            Execute(svn.Local(["add", "--quiet", "--parents", "--force"], batch, call), call);
        }
    }

    public byte[] Diff(string path, SvnCall call)
    {
        var name = Targets.Pegged("./" + Path.GetFileName(path));
        var command = svn.Local([.. PlainDiff, "--git", "--show-copies-as-adds", $"--old={name}"], [], call);
        return Execute(command with { Folder = Path.GetDirectoryName(path) }, call);
    }

    public byte[] DiffFiles(string oldFile, string newFile, SvnCall call) =>
        Execute(svn.Local([.. PlainDiff, $"--old={Targets.Pegged(oldFile)}", $"--new={Targets.Pegged(newFile)}"], [], call), call);

    public byte[] CatBase(string path, SvnCall call) => Execute(svn.Local(["cat"], [path + "@BASE"], call), call);

    public void Revert(string path, SvnCall call) => Execute(svn.Local(["revert"], [Targets.Pegged(path)], call), call);

    public void Exclude(string path, SvnCall call) =>
        Execute(svn.Local(["update", "--set-depth=exclude", "--ignore-externals"], [Targets.Pegged(path)], call), call);

    public void Cleanup(string path, SvnCall call) => Execute(svn.Local(["cleanup"], [Targets.Pegged(path)], call), call);

    public void ExportWorkingCopy(string path, string destination, SvnCall call)
    {
        string[] targets = [Targets.Pegged(path), Targets.Pegged(SvnInput.Destination(destination))];
        Execute(svn.Local(["export", "--quiet", "--force", "--ignore-externals"], targets, call), call);
    }

    public SvnInfo Info(SvnLocation location, SvnCall call) =>
        SvnXml.Info(Execute(Read(["info", "--xml"], location, call), call), null).Single();

    public IReadOnlyList<SvnEntry> List(SvnLocation location, bool recurse, SvnCall call)
    {
        var command = Read(["list", "--xml", .. If(recurse, "--recursive")], location, call);
        try
        {
            var limit = (int)Math.Min(command.OutputLimit, (call.EntryLimit + 100L) * BytesPerEntry);
            var entries = SvnXml.List(Execute(command with { OutputLimit = limit }, call)).ToList();
            return entries.Count > call.EntryLimit ? throw SvnErrors.TooManyEntries(location, call) : entries;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.LimitExceeded)
        {
            throw SvnErrors.TooManyEntries(location, call);
        }
    }

    public IReadOnlyDictionary<string, string> GetProperty(string name, SvnLocation location, bool recurse, SvnCall call)
    {
        var pathOf = SvnTree.PathsBelow(this, location, recurse, call);
        var result = call.Run.Execute(Read(["propget", PropertyName(name), "--xml", .. If(recurse, "--recursive")], location, call));
        var isUnset = SvnErrors.Codes(result.Error).Contains(200017);
        return (isUnset ? [] : SvnXml.Properties(SvnProgram.Check(result).Output)).ToDictionary(
            property => pathOf(property.Target),
            property => property.Value,
            StringComparer.Ordinal
        );
    }

    public byte[] Cat(SvnLocation location, SvnCall call) => Execute(Read(["cat", "--ignore-keywords"], location, call), call);

    public IReadOnlyList<SvnLogEntry> Log(SvnLocation location, long first, long last, SvnCall call) =>
        [.. SvnXml.Log(Execute(Read(["log", "--xml", "--quiet"], location with { Revision = $"{first}:{last}" }, call), call))];

    public IReadOnlyList<SvnLogMessage> LogMessages(SvnLocation location, long first, long last, SvnCall call) =>
        [.. SvnXml.LogMessages(Execute(Read(["log", "--xml"], location with { Revision = $"{first}:{last}" }, call), call))];

    public long Checkout(SvnLocation location, string path, SvnDepth depth, SvnCall call) =>
        svn.Arrive(
            ["checkout", .. Targets.Revision(location.Revision)],
            [Targets.Of(location), Targets.Plain(path)],
            path,
            depth == SvnDepth.Empty ? call with { Options = [.. SvnOptions.Without(call.Options, "--depth"), "--depth=empty"] } : call
        ).Revision;

    public SvnUpdate Update(string path, string? revision, SvnCall call) =>
        svn.Arrive(["update", "--accept=postpone", .. Targets.Revision(revision)], [Targets.Pegged(path)], path, call);

    public void UpdateWithExternals(string path, string revision, SvnCall call) =>
        Execute(svn.Remote(["update", "--accept=postpone", .. Targets.Revision(revision)], [Targets.Pegged(path)], call), call);

    public SvnUpdate Switch(string path, SvnLocation location, bool ignoreAncestry, SvnCall call) =>
        svn.Arrive(
            ["switch", "--accept=postpone", .. Targets.Revision(location.Revision), .. If(ignoreAncestry, "--ignore-ancestry")],
            [Targets.Of(location), Targets.Plain(path)],
            path,
            call
        );

    public void Relocate(string path, string fromPrefix, string toPrefix, SvnCall call)
    {
        string[] targets = [SvnInput.Url(fromPrefix), SvnInput.Url(toPrefix), path];
        Execute(svn.Remote(["relocate", "--ignore-externals"], targets.Select(Targets.Plain), call), call);
    }

    public void Export(SvnLocation location, string destination, SvnCall call)
    {
        string[] options = ["export", "--force", "--ignore-externals", .. Targets.Revision(location.Revision)];
        Execute(svn.Remote(options, [Targets.Of(location), Targets.Pegged(SvnInput.Destination(destination))], call), call);
    }

    public long? Commit(IReadOnlyList<string> paths, string message, SvnCall call) =>
        paths.Count == 0 ? null : Commits.OfWorkingCopies(svn, paths, message, call);

    public long Commit(IReadOnlyList<SvnEdit> edits, long baseRevision, string message, SvnCall call) =>
        edits.Count == 0 ? baseRevision : Commits.OfEdits(this, edits, baseRevision, message, call);

    private static string[] If(bool condition, string option) => condition ? [option] : [];

    private static byte[] Execute(Command command, SvnCall call) => SvnProgram.Check(call.Run.Execute(command)).Output;

    // The name stands before the '--', so that one list of options serves every batch of paths.
    private static string PropertyName(string name) =>
        name.StartsWith('-')
            ? throw new ExternalsException(ErrorId.InvalidArgument, $"'{name}' is not the name of a property.")
            : name;

    /// <summary>The output of these is data, which a progress bar has no use for.</summary>
    private Command Read(string[] options, SvnLocation location, SvnCall call) =>
        svn.Remote([.. options, .. Targets.Revision(location.Revision)], [Targets.Of(location)], call) with
        {
            OnActivity = Run.Activity is { } show ? _ => show($"reading {SvnInput.Url(location.Url)}") : null,
        };
}
