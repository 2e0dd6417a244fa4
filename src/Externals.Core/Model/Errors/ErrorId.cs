namespace Externals;

/// <summary>The stable first part of an error's <c>FullyQualifiedErrorId</c>. Scripts match these names, so none is ever renamed.</summary>
public enum ErrorId
{
    // What the caller typed.
    InvalidArgument,
    PathNotFound,
    ProjectNotFound,
    ExternalNotFound,
    AmbiguousName,
    SelectionRequired,
    InvalidPattern,
    NotSupported,
    CommandFailed,

    // Definitions.
    InvalidManifest,
    ManifestExists,
    InvalidSvnExternals,
    InvalidGitModules,
    AlreadyDefined,
    UnknownScm,
    UnresolvedUrl,
    UnsafePath,
    UnsafeValue,
    UnsafeOption,
    Cycle,
    LimitExceeded,

    // Checkouts.
    WorkWouldBeLost,
    DestinationOccupied,
    NotCheckedOut,
    Diverged,
    Conflict,
    OutOfDate,
    TagExists,
    RunNotFound,

    // Repositories and servers.
    RepositoryNotFound,
    BranchNotFound,
    RevisionNotFound,
    NotYetCreated,
    ServerUnreachable,
    ConnectionDropped,
    ServerStalled,
    AuthenticationFailed,
    CertificateUntrusted,
    HostKeyUnknown,

    // Dumps.
    InvalidDump,
    PipedInput,

    // The machine.
    ScmNotInstalled,
    ScmFailed,
    FileAccessFailed,
    Locked,
}
