using System.Collections.Concurrent;
using System.Management.Automation;
using System.Runtime.ExceptionServices;
using Externals.Model;
using Externals.Platform;

namespace Externals.Commands;

/// <summary>
/// Runs an operation on a worker while the pipeline thread, the only one PowerShell lets write and ask, serves its reports.
/// </summary>
internal sealed class PipelineReporter(PSCmdlet cmdlet, CancellationTokenSource stop) : IReporter, IDisposable
{
    private static readonly TimeSpan Lull = TimeSpan.FromMilliseconds(500);

    // Bounded, so that a slow pipeline holds the operation back instead of filling memory.
    private readonly BlockingCollection<Report> queue = new(1024);
    private readonly HashSet<string> warned = new(StringComparer.Ordinal);
    private readonly ProgressBars bars = new(cmdlet);
    private readonly bool mayRefuse = MayRefuse(cmdlet);

    // The reports that wait while a program has the terminal; null at other times.
    private List<Action>? withheld;

    public bool IsInteractive { get; } =
        cmdlet.Host.Name == "ConsoleHost" && !Console.IsInputRedirected && !Environment.GetCommandLineArgs().Any(IsNonInteractiveFlag);

    public bool IsRehearsal { get; } = IsWhatIf(cmdlet);

    public void Serve(Action operation)
    {
        ExceptionDispatchInfo? failure = null;
        var worker = new Thread(() =>
        {
            try
            {
                operation();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
            finally
            {
                queue.CompleteAdding();
            }
        })
        {
            IsBackground = true,
        };

        worker.Start();
        try
        {
            while (!queue.IsCompleted)
            {
                // Of reports that come close together PowerShell draws only the first, so the bars are sent again in a lull.
                var report = queue.TryTake(out var next, Lull) ? next : new Report(bars.Redraw, IsUrgent: true);
                if (withheld is null || report.IsUrgent)
                {
                    report.Deliver();
                }
                else
                {
                    withheld.Add(report.Deliver);
                }
            }

            bars.Close();
        }
        finally
        {
            // Reached early by Ctrl+C, -ErrorAction Stop and Select-Object -First.
            if (!queue.IsAddingCompleted)
            {
                stop.Cancel();
            }

            worker.Join();
        }

        failure?.Throw();
    }

    // PowerShell's table for files relies on what its provider adds to them.
    public void Emit(object result) =>
        Post(() =>
        {
            if (result is FileInfo file)
            {
                result = cmdlet.InvokeProvider.Item.Get([file.FullName], force: true, literalPath: true)[0];
            }

            cmdlet.WriteObject(Views.ForTerminal(result, cmdlet.Host));
        });

    public void Fail(ExternalsException error, object? target) => Post(() => cmdlet.WriteError(ErrorMap.Record(error, target)));

    public void Warn(string message) =>
        Post(() =>
        {
            // Definitions are read more than once in one command.
            if (warned.Add(message))
            {
                cmdlet.WriteWarning(RepositoryUrl.Mask(message));
            }
        });

    public void Verbose(string message) => Post(() => cmdlet.WriteVerbose(RepositoryUrl.Mask(message)));

    public void Inform(string message) =>
        Post(() => cmdlet.WriteInformation(new HostInformationMessage { Message = RepositoryUrl.Mask(message) }, ["PSHOST"]));

    public void Show(Progress progress) => Post(() => bars.Draw(progress));

    public bool Approve(string target, string action)
    {
        if (!mayRefuse)
        {
            return true;
        }

        return Ask(() => cmdlet.ShouldProcess(RepositoryUrl.Mask(target), RepositoryUrl.Mask(action)));
    }

    public bool AskYesNo(string question) =>
        Ask(() => cmdlet.Host.UI.PromptForChoice("Externals", question, [new("&Yes"), new("&No")], defaultChoice: 1) == 0);

    public Credential? AskCredential(string message, string? userName) =>
        Ask(() => cmdlet.Host.UI.PromptForCredential("Externals", message, userName, "").ToCredential());

    public T LendTerminal<T>(Func<T> work)
    {
        Ask(() => withheld = []);
        try
        {
            return work();
        }
        finally
        {
            Post(Resume, isUrgent: true);
        }
    }

    public void Dispose() => queue.Dispose();

    private static bool IsNonInteractiveFlag(string argument) =>
        argument.Replace("--", "-").StartsWith("-noni", StringComparison.OrdinalIgnoreCase);

    private static bool IsWhatIf(PSCmdlet cmdlet)
    {
        var isGiven = cmdlet.MyInvocation.BoundParameters.TryGetValue("WhatIf", out var whatIf);
        return LanguagePrimitives.IsTrue(isGiven ? whatIf : cmdlet.GetVariableValue("WhatIfPreference"));
    }

    /// <summary>Whether ShouldProcess could say no or print something; where it cannot, workers need not wait for it.</summary>
    private static bool MayRefuse(PSCmdlet cmdlet) =>
        cmdlet.MyInvocation.BoundParameters.Keys.Any(name => name is "WhatIf" or "Confirm" or "Verbose" or "Debug")
        || LanguagePrimitives.IsTrue(cmdlet.GetVariableValue("WhatIfPreference"))
        || $"{cmdlet.GetVariableValue("ConfirmPreference")}" != "High"
        || $"{cmdlet.GetVariableValue("VerbosePreference")}" != "SilentlyContinue";

    private void Resume()
    {
        var reports = withheld ?? [];
        withheld = null;
        foreach (var deliver in reports)
        {
            deliver();
        }
    }

    private void Post(Action report, bool isUrgent = false)
    {
        try
        {
            queue.Add(new Report(report, isUrgent), stop.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or InvalidOperationException)
        {
            // Nobody is listening any more, and a worker that is cleaning up must be able to finish.
        }
    }

    private T Ask<T>(Func<T> question)
    {
        var answer = new TaskCompletionSource<T>();
        Post(() =>
        {
            bars.Close();
            answer.SetResult(question());
        });
        answer.Task.Wait(stop.Token);
        return answer.Task.Result;
    }

    private readonly record struct Report(Action Deliver, bool IsUrgent);
}
