namespace Externals;

public enum Scm
{
    Git,
    Svn,
}

/// <summary>Where a definition is kept.</summary>
public enum DefinitionKind
{
    Manifest,
    SvnProperty,
    GitModule,
}

public enum ExternalState
{
    Clean,
    Modified,
    Conflicted,
    Missing,
    Exported,
    Mismatched,
    Orphaned,
    Disabled,
}

public enum ExternalAction
{
    CheckedOut,
    Exported,
    Updated,
    Switched,
    Unchanged,
    Committed,
    Tagged,
    Ignored,
    Skipped,
    Orphaned,
    Removed,
}

public enum ChangeKind
{
    Modified,
    Added,
    Deleted,
    Renamed,
    Untracked,
    Conflicted,
}

public enum ItemKind
{
    File,
    Directory,
}

public enum FindingSeverity
{
    Warning,
    Error,
}
