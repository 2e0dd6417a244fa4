namespace Externals.Svn.Client.Windows;

/// <summary>Gives each call to SharpSvn, or to the svn program if it has an option that only the program understands.</summary>
internal sealed class FallbackClient(ISvnClient library, ISvnClient? program) : ISvnClient
{
    public IReadOnlyList<SvnInfo> Info(IReadOnlyList<string> paths, SvnCall call) => For(call).Info(paths, call);

    public IReadOnlyList<SvnStatus> Status(IReadOnlyList<string> paths, bool all, SvnCall call) => For(call).Status(paths, all, call);

    public IReadOnlyDictionary<string, string> GetProperty(string name, IReadOnlyList<string> paths, bool recurse, SvnCall call) =>
        For(call).GetProperty(name, paths, recurse, call);

    public void SetProperty(string name, string path, string? value, SvnCall call) => For(call).SetProperty(name, path, value, call);

    public void AddFolder(string path, SvnCall call) => For(call).AddFolder(path, call);

    public void Add(IReadOnlyList<string> paths, SvnCall call) => For(call).Add(paths, call);

    public byte[] Diff(string path, SvnCall call) => For(call).Diff(path, call);

    public byte[] DiffFiles(string oldFile, string newFile, SvnCall call) => For(call).DiffFiles(oldFile, newFile, call);

    public byte[] CatBase(string path, SvnCall call) => For(call).CatBase(path, call);

    public void Revert(string path, SvnCall call) => For(call).Revert(path, call);

    public void Exclude(string path, SvnCall call) => For(call).Exclude(path, call);

    public void Cleanup(string path, SvnCall call) => For(call).Cleanup(path, call);

    public void ExportWorkingCopy(string path, string destination, SvnCall call) =>
        For(call).ExportWorkingCopy(path, destination, call);

    public SvnInfo Info(SvnLocation location, SvnCall call) => For(call).Info(location, call);

    public IReadOnlyList<SvnEntry> List(SvnLocation location, bool recurse, SvnCall call) => For(call).List(location, recurse, call);

    public IReadOnlyDictionary<string, string> GetProperty(string name, SvnLocation location, bool recurse, SvnCall call) =>
        For(call).GetProperty(name, location, recurse, call);

    public byte[] Cat(SvnLocation location, SvnCall call) => For(call).Cat(location, call);

    public IReadOnlyList<SvnLogEntry> Log(SvnLocation location, long first, long last, SvnCall call) =>
        For(call).Log(location, first, last, call);

    public IReadOnlyList<SvnLogMessage> LogMessages(SvnLocation location, long first, long last, SvnCall call) =>
        For(call).LogMessages(location, first, last, call);

    public long Checkout(SvnLocation location, string path, SvnDepth depth, SvnCall call) =>
        For(call).Checkout(location, path, depth, call);

    public SvnUpdate Update(string path, string? revision, SvnCall call) => For(call).Update(path, revision, call);

    public void UpdateWithExternals(string path, string revision, SvnCall call) => For(call).UpdateWithExternals(path, revision, call);

    public SvnUpdate Switch(string path, SvnLocation location, bool ignoreAncestry, SvnCall call) =>
        For(call).Switch(path, location, ignoreAncestry, call);

    public void Relocate(string path, string fromPrefix, string toPrefix, SvnCall call) =>
        For(call).Relocate(path, fromPrefix, toPrefix, call);

    public void Export(SvnLocation location, string destination, SvnCall call) => For(call).Export(location, destination, call);

    public long? Commit(IReadOnlyList<string> paths, string message, SvnCall call) => For(call).Commit(paths, message, call);

    public long Commit(IReadOnlyList<SvnEdit> edits, long baseRevision, string message, SvnCall call) =>
        For(call).Commit(edits, baseRevision, message, call);

    private static bool IsMapped(string option) =>
        SvnOptions.IsKnown(option)
        || option.StartsWith("--config-option=", StringComparison.Ordinal)
        || option.StartsWith("--config-dir=", StringComparison.Ordinal);

    private ISvnClient For(SvnCall call) =>
        call.Options.FirstOrDefault(option => !IsMapped(option)) is not { } other
            ? library
            : program ?? throw SvnErrors.NotInstalled("svn").About($"SharpSvn has nothing for the option {SvnOptions.Name(other)}");
}
