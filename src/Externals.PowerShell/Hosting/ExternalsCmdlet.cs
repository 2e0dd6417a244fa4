using System.Management.Automation;
using Externals.Running;

namespace Externals.Commands;

/// <summary>The base of every cmdlet: it resolves paths as PowerShell does, runs the core off the pipeline thread, and stops it.</summary>
public abstract class ExternalsCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource stop = new();

    static ExternalsCmdlet() => PrivateLoadContext.Register();

    /// <summary>The file system location of this runspace, which is not the process's current folder.</summary>
    private protected string Location => SessionState.Path.CurrentFileSystemLocation.ProviderPath;

    public void Dispose()
    {
        stop.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => stop.Cancel();

    /// <summary>The absolute path for one that the user typed; it need not exist, and brackets in it are literal. Pipeline thread only.</summary>
    private protected string ResolvePath(string path)
    {
        var resolved = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _);
        if (provider.Name != "FileSystem")
        {
            resolved = path.Contains(':')
                ? throw Terminate(new ExternalsException(ErrorId.InvalidArgument, $"'{path}' is not a file system path."), path)
                : Path.Combine(Location, path);
        }

        return Path.TrimEndingDirectorySeparator(Path.GetFullPath(resolved));
    }

    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>Runs <paramref name="operation"/> on a worker. A failure that escapes it ends the cmdlet.</summary>
    private protected void Execute(Action<Run> operation)
    {
        var network = this as INetworkParameters;
        using var reporter = new PipelineReporter(this, stop);
        var run = new Run(reporter, stop.Token)
        {
            ThrottleLimit = network?.ThrottleLimit ?? Run.DefaultThrottleLimit,
            TrustOptions = network?.TrustOptions.IsPresent ?? false,
        };
        ExternalsException? failure = null;
        reporter.Serve(() =>
        {
            try
            {
                operation(run);
            }
            catch (Exception error) when (stop.IsCancellationRequested || ExternalsException.IsExpected(error))
            {
                failure = ExternalsException.From(error);
            }
        });
        if (stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }

        if (failure is not null)
        {
            throw Terminate(failure, null);
        }
    }

    /// <summary>Ends the cmdlet; written <c>throw Terminate(…)</c> so that the compiler knows.</summary>
    private protected Exception Terminate(ExternalsException error, object? target)
    {
        ThrowTerminatingError(ErrorMap.Record(error, target));
        return error;
    }
}
