using System.Management.Automation;
using Externals.Model;
using Externals.Platform;

namespace Externals.Commands;

/// <summary>The progress bars that are on the screen. Pipeline thread only.</summary>
internal sealed class ProgressBars(Cmdlet cmdlet)
{
    private const int FirstId = 4100;

    private readonly Dictionary<int, Progress> open = [];
    private bool mayBeStale;

    public void Draw(Progress progress)
    {
        if (progress.IsDone)
        {
            open.Remove(progress.Bar);
        }
        else
        {
            open[progress.Bar] = progress;
        }

        mayBeStale = true;
        cmdlet.WriteProgress(
            new ProgressRecord(FirstId + progress.Bar, RepositoryUrl.Mask(progress.Activity), RepositoryUrl.Mask(progress.Status))
            {
                ParentActivityId = progress.Bar == 0 ? -1 : FirstId,
                PercentComplete = progress.Percent,
                RecordType = progress.IsDone ? ProgressRecordType.Completed : ProgressRecordType.Processing,
            }
        );
    }

    /// <summary>Sending any one bar again makes PowerShell draw them all.</summary>
    public void Redraw()
    {
        if (mayBeStale && open.Count > 0)
        {
            Draw(open.Values.First());
        }

        mayBeStale = false;
    }

    public void Close()
    {
        var bars = open.Values.ToList();
        foreach (var bar in bars)
        {
            Draw(bar with { IsDone = true });
        }
    }
}
