namespace Externals.Operations;

/// <summary>The <see cref="ExternalFinding.Rule"/> of a finding. Scripts match these names, so none is ever renamed.</summary>
public enum Rule
{
    Unparsable,
    Unreadable,
    UnresolvedUrl,
    InvalidRevision,
    BackslashInPath,
    DuplicateTarget,
    CaseCollision,
    WindowsName,
    FloatingInTag,
    RevisionWithoutPeg,
    AbsoluteUrl,
    PasswordInUrl,
    UnsafePath,
    UnsafeValue,
    UnsafeOption,
    NotIgnored,
    Cycle,
    LimitExceeded,
    UnreachableServer,
    AccessDenied,
    MissingPath,
    MissingBranch,
    MissingRevision,
    ForeignFile,
    MovingRevision,
    PeggedRelativeUrl,
    IgnoreClash,
}
