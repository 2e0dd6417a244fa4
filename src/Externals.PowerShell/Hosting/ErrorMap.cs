using System.Management.Automation;

namespace Externals.Commands;

/// <summary>Turns the core's failures into PowerShell's error records.</summary>
internal static class ErrorMap
{
    public static ErrorRecord Record(ExternalsException error, object? target) =>
        new(error, error.Id.ToString(), Category(error.Id), target);

    private static ErrorCategory Category(ErrorId id) =>
        id switch
        {
            ErrorId.InvalidArgument
            or ErrorId.AmbiguousName
            or ErrorId.SelectionRequired
            or ErrorId.InvalidPattern
            or ErrorId.PipedInput => ErrorCategory.InvalidArgument,
            ErrorId.PathNotFound
            or ErrorId.ProjectNotFound
            or ErrorId.RunNotFound
            or ErrorId.ExternalNotFound
            or ErrorId.NotCheckedOut
            or ErrorId.RepositoryNotFound
            or ErrorId.BranchNotFound
            or ErrorId.RevisionNotFound
            or ErrorId.NotYetCreated => ErrorCategory.ObjectNotFound,
            ErrorId.InvalidManifest
            or ErrorId.InvalidSvnExternals
            or ErrorId.InvalidGitModules
            or ErrorId.InvalidDump
            or ErrorId.UnknownScm
            or ErrorId.UnresolvedUrl
            or ErrorId.Cycle => ErrorCategory.InvalidData,
            ErrorId.ManifestExists or ErrorId.AlreadyDefined or ErrorId.DestinationOccupied or ErrorId.TagExists =>
                ErrorCategory.ResourceExists,
            ErrorId.UnsafePath
            or ErrorId.UnsafeValue
            or ErrorId.UnsafeOption
            or ErrorId.CertificateUntrusted
            or ErrorId.HostKeyUnknown => ErrorCategory.SecurityError,
            ErrorId.ServerUnreachable or ErrorId.ConnectionDropped => ErrorCategory.ConnectionError,
            ErrorId.ServerStalled => ErrorCategory.OperationTimeout,
            ErrorId.AuthenticationFailed => ErrorCategory.AuthenticationError,
            ErrorId.LimitExceeded => ErrorCategory.LimitsExceeded,
            ErrorId.ScmNotInstalled => ErrorCategory.NotInstalled,
            ErrorId.FileAccessFailed => ErrorCategory.WriteError,
            ErrorId.Locked => ErrorCategory.ResourceBusy,
            _ => ErrorCategory.InvalidOperation,
        };
}
