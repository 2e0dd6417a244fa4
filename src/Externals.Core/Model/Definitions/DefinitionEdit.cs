namespace Externals.Model;

/// <summary>
/// An addition when <paramref name="Before"/> is null, a removal when <paramref name="After"/> is, and otherwise a change.
/// </summary>
public sealed record DefinitionEdit(Definition? Before, Definition? After)
{
    public Definition Subject => After ?? Before!;

    /// <summary>
    /// The user has given the revision, which is to be written under a name that lasts even if it is the one that was there.
    /// </summary>
    public bool NamesRevision { get; init; }

    /// <summary>It only names what is checked out, so the externals inside must stay as they are too.</summary>
    public bool KeepsFiles { get; init; }

    public ExternalsException AlreadyDefined() =>
        new(
            ErrorId.AlreadyDefined,
            $"An external is already defined at '{Subject.Path}'. Change it with Set-External, or choose another path."
        );

    public ExternalsException Gone() =>
        new(
            ErrorId.ExternalNotFound,
            $"'{Before!.Path}' is no longer defined in {Before.DefinedIn}; another process has removed it. See Get-Externals."
        );
}

/// <summary>
/// The new content of a definitions file, or of the <c>svn:externals</c> of a folder, at a path relative to its owner.
/// </summary>
public sealed record Replacement(DefinitionKind Source, string Path, byte[] Content);
