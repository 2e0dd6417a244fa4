using System.Text.RegularExpressions;
using Externals.Platform;

namespace Externals.Svn.Client.CommandLine;

/// <summary>Runs the svn program and judges how it ended. In each list of options the subcommand comes first.</summary>
internal sealed partial class SvnProgram(string program)
{
    // A property that is not set, and the two summaries that svn prints after warnings.
    private static readonly int[] Harmless = [.. SvnErrors.Unversioned, 200017, 200000, 200009];

    /// <summary>svn shortens the paths that it prints against its folder; the root has no link in it to make that ambiguous.</summary>
    public static string Root => Path.GetPathRoot(Path.GetTempPath())!;

    public static CommandResult Check(CommandResult result, bool isCommit = false) =>
        result.Succeeded ? result : throw SvnErrors.From(result.Error, isCommit);

    public Command Local(string[] options, IEnumerable<string> targets, SvnCall call) =>
        SvnCommands.Local(program, [.. options, .. SvnOptions.For(options[0], call.Options)], targets);

    public Command Remote(string[] options, IEnumerable<string> targets, SvnCall call) =>
        SvnCommands.Remote(program, [.. options, .. SvnOptions.For(options[0], call.Options)], targets, call);

    /// <summary>Asks about many paths in one process, and passes over those that are not versioned.</summary>
    public IEnumerable<byte[]> Survey(string[] options, IEnumerable<string> paths, SvnCall call, string? folder = null) =>
        Targets
            .Batches(paths.Where(LiesInWorkingCopy).Select(Targets.Pegged))
            .SelectMany(batch => SurveyBatch(options, batch, call, folder));

    /// <summary>Runs a checkout, update or switch of <paramref name="path"/>.</summary>
    public SvnUpdate Arrive(string[] options, string[] targets, string path, SvnCall call)
    {
        var output = Check(call.Run.Execute(Remote([.. options, "--ignore-externals"], targets, call) with { Folder = Root })).Text;
        var target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        var skips = Skipped()
            .Matches(output)
            .Select(line => (Path: Path.GetFullPath(line.Groups[1].Value, Root), Line: line))
            .ToList();
        if (skips.Find(skip => skip.Path == target).Line is { } ofTarget)
        {
            throw SvnErrors.From($"Skipped '{path}'{ofTarget.Groups[2].Value}");
        }

        if (Arrived().Match(output) is not { Success: true } arrived)
        {
            throw SvnErrors.From($"svn {options[0]} of '{path}' arrived at no revision");
        }

        var revision = long.Parse(arrived.Groups[1].ValueSpan, provider: null);
        return new SvnUpdate(revision, Changed().IsMatch(output)) { Skipped = skips.ConvertAll(skip => skip.Path) };
    }

    // One path outside a working copy ends a whole run of svn info.
    private static bool LiesInWorkingCopy(string path) =>
        Directory.Exists(Path.Join(path, ".svn")) || (Path.GetDirectoryName(path) is { } parent && LiesInWorkingCopy(parent));

    private IEnumerable<byte[]> SurveyBatch(string[] options, string[] batch, SvnCall call, string? folder)
    {
        var result = call.Run.Execute(Local(options, batch, call) with { Folder = folder });
        var codes = SvnErrors.Codes(result.Error);
        if (!codes.IsSubsetOf(Harmless) || (codes.Count == 0 && !result.Succeeded))
        {
            Check(result);
        }

        var wasCutShort =
            !result.Succeeded && SvnErrors.Unversioned.Any(code => result.Error.Contains($"svn: E{code}", StringComparison.Ordinal));
        if (!wasCutShort)
        {
            return [result.Output];
        }

        var halves = batch.Length == 1 ? [] : batch.Chunk((batch.Length + 1) / 2);
        return halves.SelectMany(half => SurveyBatch(options, half, call, folder));
    }

    [GeneratedRegex(@"^Skipped '(.*)'( -- [^\r\n]*)?\r?$", RegexOptions.Multiline)]
    private static partial Regex Skipped();

    // The columns are the content, the properties, a broken lock and a tree conflict.
    [GeneratedRegex(@"^(?:(?:[ADUCGER][UCG ]| [UCG])[B ][ C] |Restored ')", RegexOptions.Multiline)]
    private static partial Regex Changed();

    [GeneratedRegex(@"^(?:Checked out|Updated to|At) revision ([0-9]+)\.", RegexOptions.Multiline | RegexOptions.RightToLeft)]
    private static partial Regex Arrived();
}
