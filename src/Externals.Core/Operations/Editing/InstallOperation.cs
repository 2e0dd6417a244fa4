using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>
/// An external to add. A local <paramref name="Repository"/> and <paramref name="Path"/> are absolute or relative to the root.
/// </summary>
public sealed record InstallRequest(string Repository, string? Path, string? Branch, string? Revision, Scm? Scm)
{
    /// <summary>The peg that a piped definition had, where it differs from the revision.</summary>
    public string? Peg { get; init; }

    public PartsChange Parts { get; init; } = PartsChange.None;

    /// <summary>The repository in the resolved URL of a piped definition, which may end in the branch.</summary>
    public string RepositoryIn(string url)
    {
        var repository = Branch is null ? null : Scm.FolderAddresses()?.WithoutBranch(url, Branch);
        return repository ?? url;
    }
}

/// <summary>
/// Defines, checks out and ignores externals. The checkout comes first, so that one that fails leaves nothing behind.
/// </summary>
public sealed class InstallOperation(Workspace workspace)
{
    public void Install(string root, IReadOnlyList<InstallRequest> requests, DefinitionKind source, bool checksOut, Policy policy)
    {
        var main = workspace.Projects.Open(root);
        var reading = workspace.Sources.Read([main], recurse: false);
        var unreadable = reading.Problems.FirstOrDefault(problem => problem.Source == DefinitionKind.Manifest);
        if (source == DefinitionKind.Manifest && unreadable is not null)
        {
            throw unreadable.Error;
        }

        var manifest = Manifest.MainSectionIn(root);
        var blank = new Definition(main, source, "", "") { Options = new ScmOptions(null, manifest) };
        if (source.Conventions().IsProperty)
        {
            blank = OnRootFolder(blank);
        }

        var type = TypeOf(root, manifest);
        var layout = new Layout(reading.Definitions);
        var edits = new List<DefinitionEdit>();
        foreach (var request in requests)
        {
            workspace.Run.Attempt(request.Path ?? request.Repository, RepositoryUrl.Mask(request.Repository), () =>
            {
                var definition = request.Parts.ApplyTo(Define(blank, request, type));
                var edit = Plan(definition with { IsDisabled = definition.IsOptional && !checksOut }, layout);
                var action = checksOut ? "Define and check out" : "Define";
                if (workspace.Reporter.Approve(edit.Subject.Path, $"{action} {edit.Subject.Url}"))
                {
                    layout.Add(edit.Subject);
                    edits.Add(edit);
                }
            });
        }

        var written = new Editing(workspace).Apply(edits, reading.Definitions, checksOut ? policy with { NeedsVacancy = true } : null);
        var newPaths = written.Where(edit => edit.Before is null).Select(edit => edit.Subject.Path).ToList();
        if (newPaths.Count > 0 && File.Exists(LocalFile.PathIn(main)))
        {
            // What was chosen for an earlier external at that path does not pass to the new one.
            LocalFile.Edit(main, choices => newPaths.ForEach(choices.Forget), workspace.Run.Cancellation);
        }

        new EnableOperation(workspace).KeepEnabled(main, written.Select(edit => edit.Subject));
    }

    /// <summary>
    /// A manifest need not say the type, since ext 2.x refuses that key. With an empty one it says that there is none.
    /// </summary>
    private static string? TypeOf(string root, ManifestSection? main) =>
        main is not null && main.Values.ContainsKey("type") ? main["type"] : ProjectTypes.Detect(root);

    private DefinitionEdit Plan(Definition definition, Layout layout)
    {
        var edit = new DefinitionEdit(null, definition);
        if (layout.At(definition.Path) is { } present)
        {
            // Running an install again finishes one that was cut short, which has left no checkout or no ignore entry.
            var isSame =
                (present.Source, present.Url, present.Branch, present.Revision)
                == (definition.Source, definition.Url, definition.Branch, definition.Revision);
            var isFinished =
                workspace.Sources[present.Source].Remembered(present.Owner).Contains(present.OwnPath)
                && !Folders.IsVacant(present.FullName);
            if (!isSame || isFinished || present.IsDisabled || present.Line is null)
            {
                throw edit.AlreadyDefined();
            }

            return new DefinitionEdit(present, present);
        }

        new Editing(workspace).Check(edit);
        return edit;
    }

    private Definition Define(Definition blank, InstallRequest request, string? type)
    {
        var repository = request.Repository;
        if (repository.StartsWith("^/", StringComparison.Ordinal) && blank.Source == DefinitionKind.Manifest)
        {
            var asProperty = OnRootFolder(blank) with { Repository = repository };
            repository = asProperty.Url ?? repository;
        }

        var isProperty = blank.IsProperty;
        var address = isProperty ? repository : Addresses.Resolve(repository, null, null, blank.Owner.Root);
        workspace.Scms.Trust(address);
        var scm = request.Scm ?? DetectScm(address, blank);
        var path = request.Path is null
            ? ProjectTypes.DefaultPath(type, Addresses.NameOf(address, scm))
            : Editing.PathIn(blank.Owner, request.Path);
        var definition = (blank with { Target = path, Scm = scm }).WithAddress(repository, request.Branch);
        definition = new Freezing(workspace).FitForBranching(definition.FrozenAt(request.Revision));
        return isProperty && request.Peg is not null ? definition with { PegRevision = Revisions.Pin(request.Peg) } : definition;
    }

    /// <summary>A property's address may be relative, and then only its kind tells the SCM.</summary>
    private Scm DetectScm(string address, Definition blank) =>
        blank.Conventions.Scm is { } own ? ScmDetection.FromUrl(address) ?? own : workspace.Scms.Detect(address);

    private Definition OnRootFolder(Definition blank) =>
        workspace.Sources.All.OfType<IDefinitionProperty>().First().OnTopFolder(blank, workspace.Scms);
}
