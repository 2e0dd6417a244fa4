using System.Management.Automation;
using System.Reflection;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Commands;

/// <summary>
/// The base of every cmdlet: it resolves paths as PowerShell does, runs the core off the pipeline thread, and stops it.
/// </summary>
public abstract class ExternalsCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource stop = new();

    /// <summary>The file system location of this runspace, which is not the process's current folder.</summary>
    private protected string Location => DiskSpelling.Of(SessionState.Path.CurrentFileSystemLocation.ProviderPath);

    public void Dispose()
    {
        stop.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => stop.Cancel();

    /// <summary>
    /// The absolute path for one that the user typed; it need not exist, and brackets in it are literal. Pipeline thread only.
    /// </summary>
    private protected string ResolvePath(string path)
    {
        var resolved = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _);
        if (provider.Name != "FileSystem")
        {
            if (path.Contains(':'))
            {
                throw Terminate(new ExternalsException(ErrorId.InvalidArgument, $"'{path}' is not a file system path."), path);
            }

            resolved = Path.Combine(Location, path);
        }

        return DiskSpelling.OfParents(Path.TrimEndingDirectorySeparator(Path.GetFullPath(resolved)));
    }

    /// <summary>A URL as it is, and a local repository as an absolute path.</summary>
    private protected string ResolveRepository(string repository) =>
        IsOnDrive(repository) || (RepositoryUrl.IsLocalPath(repository) && !repository.StartsWith('-'))
            ? ResolvePath(repository)
            : DriveUrl.Mend(repository);

    /// <summary>
    /// Resolves -Root now, and leaves finding the project around the location, which may take the SCM, to the worker.
    /// </summary>
    private protected Func<Workspace, string> RootFrom(string? root, bool allowsUrl = false, bool mayBeNew = false)
    {
        var location = Location;
        if (root is null)
        {
            return mayBeNew
                ? workspace => Watched(workspace, workspace.Projects.FindRoot(location) ?? location)
                : workspace => Watched(workspace, workspace.Projects.RequireRoot(location));
        }

        if (!allowsUrl && RepositoryUrl.HasScheme(root))
        {
            var message = $"This command needs a working copy, and '{root}' is a URL. Check it out first.";
            throw Terminate(new ExternalsException(ErrorId.InvalidArgument, message), null);
        }

        var resolved = allowsUrl ? ResolveRepository(root) : ResolvePath(root);
        return workspace => Watched(workspace, DiskSpelling.Of(resolved));
    }

    /// <summary>
    /// A repository to put into a definition: one that was typed as a relative path stays relative, but to the root.
    /// </summary>
    private protected Func<string, string> RepositoryFrom(string repository)
    {
        var isRelative =
            RepositoryUrl.IsLocalPath(repository) && !Path.IsPathRooted(repository) && repository is not ['~' or '-' or '^', ..];
        var staysAsTyped = repository.StartsWith('^') || (Path.IsPathRooted(repository) && !IsOnDrive(repository));
        var resolved = staysAsTyped ? repository : ResolveRepository(repository);
        return root => isRelative ? RelativePath.Shown(RelativePath.Between(root, resolved)) : resolved;
    }

    /// <summary>Like <see cref="Execute"/>, for an operation that needs the SCMs.</summary>
    private protected void Operate(Action<ProviderRegistry> operation)
    {
        var command = RecordedCommand.TextOf(this);
        Execute(run =>
        {
            using var recorder = command is null ? null : new Recorder(run, command);
            operation(new ProviderRegistry(run, (this as INetworkParameters)?.Credential));
        });
    }

    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>Runs <paramref name="operation"/> on a worker. A failure that escapes it ends the cmdlet.</summary>
    private protected void Execute(Action<Run> operation)
    {
        var network = this as INetworkParameters;
        using var reporter = new PipelineReporter(this, stop);
        using var run = new Run(reporter, stop.Token)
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

    /// <summary>Has the changes in this main project recorded for an undo. A cmdlet that may change it clears up first.</summary>
    private protected string Watched(Workspace workspace, string root)
    {
        if (GetType().GetCustomAttribute<CmdletAttribute>() is { SupportsShouldProcess: true })
        {
            workspace.ClearUpAfterKills(root);
        }

        if (Directory.Exists(root))
        {
            Recorder.Current?.Watch(root);
        }

        return root;
    }

    /// <summary>A path on a PowerShell drive, such as <c>TestDrive:/lib</c>, looks like git's <c>host:path</c>.</summary>
    private protected bool IsOnDrive(string path)
    {
        var colon = path.IndexOf(':');
        if (RepositoryUrl.HasScheme(path) || colon <= 1)
        {
            return false;
        }

        if (path.StartsWith("Microsoft.PowerShell.Core\\FileSystem::", StringComparison.Ordinal))
        {
            return true;
        }

        var drives = SessionState.Drive.GetAllForProvider("FileSystem");
        return drives.Any(drive => drive.Name.Equals(path[..colon], StringComparison.OrdinalIgnoreCase));
    }
}
