namespace Externals.Model;

/// <summary>
/// One external as its owner defines it, whatever the kind of definition. An override is kept apart, in <see cref="Local"/>, so that
/// no edit writes one into a shared file.
/// </summary>
/// <param name="Owner">The project whose file or property this is.</param>
/// <param name="Source">The kind of definition.</param>
/// <param name="Target">Where it goes, relative to <see cref="Folder"/>.</param>
/// <param name="Repository">As written.</param>
public sealed record Definition(Project Owner, DefinitionKind Source, string Target, string Repository)
{
    /// <summary>The folder that has the property, relative to the owner; empty for the other kinds.</summary>
    public string Folder { get; init; } = "";

    /// <summary>What a relative URL starts from. A manifest has none where that is the project's folder.</summary>
    public string? FolderUrl { get; init; }

    /// <summary>What <c>^/</c> stands for.</summary>
    public string? RepositoryRoot { get; init; }

    public int? Line { get; init; }

    /// <summary>A property's line as it is stored, with its quotes and backslashes.</summary>
    public string? Text { get; init; }

    /// <summary>A manifest's <c>name</c>, or a submodule's.</summary>
    public string? Alias { get; init; }

    public Scm? Scm { get; init; }

    public string? Branch { get; init; }

    /// <summary>Null when it floats.</summary>
    public string? Revision { get; init; }

    /// <summary>Only properties have one; null is HEAD.</summary>
    public string? PegRevision { get; init; }

    public ScmOptions Options { get; init; } = ScmOptions.None;

    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>Whether it is disabled until a workspace enables it.</summary>
    public bool IsOptional { get; init; }

    /// <inheritdoc cref="Wanted.Folders"/>
    public IReadOnlyList<string> Folders { get; init; } = [];

    /// <summary>What this workspace has in place of the repository, branch or revision.</summary>
    public LocalOverride? Local { get; init; }

    /// <summary>Whether this workspace leaves it out.</summary>
    public bool IsDisabled { get; init; }

    /// <summary>Whether it says something of its parts that no other kind of definition can.</summary>
    public bool NeedsManifest => Groups.Count > 0 || IsOptional || Folders.Count > 0;

    public bool IsOverridden => Local is not null;

    /// <summary>Why it cannot be checked out, if reading it showed that already.</summary>
    public ExternalsException? Problem { get; init; }

    /// <summary>Relative to the owner.</summary>
    public string OwnPath => RelativePath.Join(Folder, Target);

    /// <summary>Relative to the root.</summary>
    public string Path => RelativePath.Join(Owner.Path, Folder, Target);

    public string FullName => RelativePath.Under(Owner.Root, Path);

    public bool IsFrozen => Revision is not null;

    public SourceConventions Conventions => Source.Conventions();

    /// <inheritdoc cref="SourceConventions.IsProperty"/>
    public bool IsProperty => Conventions.IsProperty;

    /// <inheritdoc cref="SourceConventions.IsSubmodule"/>
    public bool IsSubmodule => Conventions.IsSubmodule;

    public string DefinedIn => RelativePath.Shown(RelativePath.Join(Owner.Path, IsProperty ? Folder : Conventions.Name));

    /// <summary>Where it is written, for messages.</summary>
    public string Place => Conventions.Describe(DefinedIn) + (Line is null ? "" : $", line {Line}");

    /// <summary>Absolute, and with the branch where that is a folder; null when it cannot be resolved.</summary>
    public string? Url => Repository.Length == 0 ? null : Conventions.UrlOf(this);

    /// <summary>The same, where it is needed: it fails if there is none.</summary>
    public string RequireUrl() => Url ?? throw Unresolved();

    public ExternalsException Unresolved() =>
        new(ErrorId.UnresolvedUrl, $"{Place}: '{Repository}' is neither a URL nor a relative one that can be resolved. Correct it.");

    /// <summary>Whether it is a manifest's, with a path such as <c>../lib.git</c> for its repository.</summary>
    public bool HasRelativePath =>
        Source == DefinitionKind.Manifest
        && Repository is [not '-', ..]
        && RepositoryUrl.IsLocalPath(Repository)
        && !System.IO.Path.IsPathRooted(Repository);

    /// <summary>Whether its URL is looked up in one revision and followed to another, where it may have had another name.</summary>
    public bool IsFollowedThroughHistory => IsProperty && Revision != PegRevision;

    /// <summary>The definition frozen at a revision that the user wrote, or floating with none.</summary>
    public Definition FrozenAt(string? written)
    {
        var revision = Revisions.Pin(written, Scm);
        if (revision is not null)
        {
            // While the SCM is unknown, the revision must hold for each that it may be.
            var candidates = KnownConventions.OfScms.Where(scm => Scm is null || scm.Kind == Scm);
            revision = candidates.Aggregate(revision, (text, scm) => scm.PortableRevision(text));
        }

        // With the revision as its peg too, the freeze outlives the deletion of its source.
        return this with { Revision = revision, PegRevision = IsProperty ? revision : null };
    }

    /// <inheritdoc cref="SourceConventions.WithAddress"/>
    public Definition WithAddress(string repository, string? branch) => Conventions.WithAddress(this, repository, branch);

    /// <summary>The definition with another repository or branch. Null leaves a value, and an empty branch removes it.</summary>
    public Definition Readdressed(string? repository, string? branch)
    {
        var newBranch = branch switch
        {
            null => Branch,
            "" => null,
            _ => branch,
        };
        if (repository is not null || !IsProperty || newBranch is null)
        {
            return WithAddress(repository ?? Repository, newBranch);
        }

        var layout = Scm.FolderAddresses()?.Split(Repository)
            ?? throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"The URL {Repository} does not show which part is the branch. Give -Repository too."
            );
        return WithAddress(layout.On(newBranch), null);
    }

    /// <summary>A manifest's definition whose relative path starts from the address of its project.</summary>
    public Definition StartingFrom(string address)
    {
        var moved = this with { FolderUrl = RepositoryUrl.WithoutPassword(address) };
        return moved with { Scm = Scm ?? ScmDetection.FromUrl(moved.Url ?? Repository) };
    }

    /// <summary>The definition that this workspace follows. It is never to be written.</summary>
    public Definition InForce() => Local?.ApplyTo(this) ?? this;

    /// <summary>The definition as everybody else has it.</summary>
    public Definition Shared() => IsOverridden ? this with { Local = null } : this;

    public bool IsInGroup(string group) => Groups.Contains(group, StringComparer.OrdinalIgnoreCase);

    /// <summary>This external as the owner of further ones.</summary>
    public Project AsProject(Scm? scm) => new(Owner.Root, scm, this);

    public bool LiesUnder(Definition other) =>
        Owner.Lineage.Any(project => project.Definition is not null && project.Path == other.Path);

    public External ToExternal() => InForce().AsWritten() with { IsOverridden = IsOverridden };

    private External AsWritten() =>
        new()
        {
            Name = Alias ?? RelativePath.LastSegment(Target),
            Path = Path,
            FullName = Owner.IsRemote || Problem?.Id == ErrorId.UnsafePath ? null : FullName,
            Root = RepositoryUrl.Mask(Owner.Root),
            Scm = Scm,
            Source = Source,
            DefinedIn = DefinedIn,
            Repository = RepositoryUrl.Mask(Repository),
            Url = Url is { } url ? RepositoryUrl.Mask(url) : null,
            Branch = Branch,
            Revision = Revision,
            PegRevision = PegRevision,
            IsFrozen = IsFrozen,
            IsDisabled = IsDisabled,
            IsOptional = IsOptional,
            Groups = Groups,
            Folders = Folders,
            Parent = Owner.Definition?.Path,
        };
}
