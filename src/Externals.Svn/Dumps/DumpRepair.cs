using System.Diagnostics;
using Externals.Model;
using Externals.Platform;

namespace Externals.Svn.Dumps;

/// <summary>Rewrites <c>svn:externals</c> through all the history in a dump.</summary>
public static class DumpRepair
{
    private const string Activity = "Repairing svn:externals";

    /// <summary>Emits each change. With <paramref name="reportOnly"/> that is all it does.</summary>
    public static void Repair(Run run, DumpEnds ends, DumpRules rules, bool reportOnly)
    {
        var isRepository = ends.Source != DumpEnds.Standard && Directory.Exists(ends.Source);
        var repointer = rules.Repointer(isRepository ? UrlPaths.FromPath(ends.Source) : null);
        ends.Check(writes: !reportOnly);
        var isApproved = run.Reporter.Approve(ends.Destination, "Write the repaired dump");
        if (!isApproved && !reportOnly)
        {
            return;
        }

        var repair = new ValueRepair(run.Reporter, repointer, rules.KeepBackslash);
        using var source = ends.OpenSource(run);
        if (reportOnly)
        {
            Filter(run, source, Stream.Null, repair);
        }
        else
        {
            ends.WriteDestination(source.CanSeek ? source.Length : 0, destination => Filter(run, source, destination, repair));
        }

        if (repair.ChangedValues > 0)
        {
            var values = $"{repair.ChangedValues} svn:externals {(repair.ChangedValues == 1 ? "value" : "values")}";
            var verb = reportOnly ? "would change" : "changed";
            run.Reporter.Inform($"{values} {verb}. Once the dump is loaded, existing working copies should be checked out afresh.");
        }
    }

    internal static void Filter(Run run, Stream source, Stream destination, ValueRepair repair)
    {
        var size = source.CanSeek ? source.Length : 0;
        var sinceShown = Stopwatch.StartNew();
        DumpInput? input = null;
        void OnRead()
        {
            run.Cancellation.ThrowIfCancellationRequested();
            if (input is { Offset: > 0 } && sinceShown.ElapsedMilliseconds > 200)
            {
                sinceShown.Restart();
                var percent = size > 0 ? (int)Math.Min(100, 100 * source.Position / size) : -1;
                run.Reporter.Show(new Progress(0, Activity, $"revision {input.Revision}, {input.Offset >> 20} MiB", percent));
            }
        }

        run.Reporter.Show(new Progress(0, Activity, "reading"));
        using var unpacked = new UnpackingStream(source);
        using var output = new DumpOutput(destination);
        input = new DumpInput(unpacked, OnRead);
        using var filter = new DumpFilter(input, output, repair);
        filter.Copy();
        output.Complete();
        run.Reporter.Show(new Progress(0, Activity, "done", 100, IsDone: true));
        repair.Conclude();
    }
}
