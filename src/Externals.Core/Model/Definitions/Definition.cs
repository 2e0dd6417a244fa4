using Externals.Formats;

namespace Externals.Model;

/// <summary>One external as its owner defines it, whatever the kind of definition.</summary>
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

    /// <summary>Why it cannot be checked out, if reading it showed that already.</summary>
    public ExternalsException? Problem { get; init; }

    /// <summary>Relative to the owner.</summary>
    public string OwnPath => RelativePath.Join(Folder, Target);

    /// <summary>Relative to the root.</summary>
    public string Path => RelativePath.Join(Owner.Path, Folder, Target);

    public string FullName => RelativePath.Under(Owner.Root, Path);

    public bool IsFrozen => Revision is not null;

    public string DefinedIn =>
        RelativePath.Shown(
            RelativePath.Join(
                Owner.Path,
                Source switch
                {
                    DefinitionKind.Manifest => DefinitionFiles.Manifest,
                    DefinitionKind.GitModule => DefinitionFiles.GitModules,
                    _ => Folder,
                }
            )
        );

    /// <summary>Where it is written, for messages.</summary>
    public string Place =>
        (Source == DefinitionKind.SvnProperty ? $"svn:externals on '{DefinedIn}'" : DefinedIn)
        + (Line is null ? "" : $", line {Line}");

    /// <summary>Absolute, and for Subversion canonical and with the branch; null when it cannot be resolved.</summary>
    public string? Url =>
        Source switch
        {
            _ when Repository.Length == 0 => null,
            DefinitionKind.SvnProperty => SvnUrl.Resolve(Repository, FolderUrl, RepositoryRoot),
            DefinitionKind.GitModule when Repository is ['.', '/', ..] or ['.', '.', '/', ..] => RepositoryUrl.Combine(
                FolderUrl ?? Owner.Folder,
                Repository
            ),
            _ when HasRelativePath && FolderUrl is { } start => Addresses.Resolve(
                RepositoryUrl.Combine(start, Repository),
                Scm,
                Branch,
                Owner.Folder
            ),
            _ => Addresses.Resolve(Repository, Scm, Branch, Owner.Folder),
        };

    /// <summary>Whether it is a manifest's, with a path such as <c>../lib.git</c> for its repository.</summary>
    public bool HasRelativePath =>
        Source == DefinitionKind.Manifest
        && Repository is [not '-', ..]
        && RepositoryUrl.IsLocalPath(Repository)
        && !System.IO.Path.IsPathRooted(Repository);

    /// <summary>Whether it is a property's <c>../</c>, which leads elsewhere in a copy of the folder.</summary>
    public bool IsFolderRelative => Source == DefinitionKind.SvnProperty && Repository.StartsWith("../", StringComparison.Ordinal);

    /// <summary>Whether it is a <c>../</c> to a place in the project or its branch, which every copy of those has anew.</summary>
    public bool LeadsIntoOwnBranch
    {
        get
        {
            if (!IsFolderRelative || Url is not { } url || FolderUrl is not { } folderUrl)
            {
                return false;
            }

            var layout = SvnLayout.Of(folderUrl);
            var top = layout is null ? SvnLayout.Without(folderUrl, Folder) : SvnUrl.Append(layout.Repository, layout.Branch);
            return top is not null && top != RepositoryRoot && SvnUrl.PathBelow(top, url) is not null;
        }
    }

    /// <summary>Whether its URL is looked up in one revision and followed to another, where it may have had another name.</summary>
    public bool IsFollowedThroughHistory => Source == DefinitionKind.SvnProperty && Revision != PegRevision;

    /// <summary>The same external, written so that it means the same in a copy of its folder.</summary>
    public Definition Anchored() => IsFolderRelative && Url is { } url ? At(url) : this;

    /// <summary>A property's definition with another URL, written with <c>^/</c> where it is in the same repository.</summary>
    public Definition At(string url)
    {
        var path = RepositoryRoot is null ? null : SvnUrl.PathBelow(RepositoryRoot, url);
        return this with { Repository = string.IsNullOrEmpty(path) ? url : "^/" + SvnUrl.Escape(path) };
    }

    /// <summary>A manifest's definition whose relative path starts from the address of its project.</summary>
    public Definition StartingFrom(string address)
    {
        var moved = this with { FolderUrl = RepositoryUrl.WithoutPassword(address) };
        return moved with { Scm = Scm ?? ScmDetection.FromUrl(moved.Url ?? Repository) };
    }

    /// <summary>This external as the owner of further ones.</summary>
    public Project AsProject(Scm? scm) => new(Owner.Root, scm, this);

    public bool LiesUnder(Definition other) =>
        Owner.Lineage.Any(project => project.Definition is not null && project.Path == other.Path);

    public External ToExternal() =>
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
            Parent = Owner.Definition?.Path,
        };
}
