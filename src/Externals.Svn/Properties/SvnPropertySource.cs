using System.Text;
using Externals.Manifests;
using Externals.Model;
using Externals.Providers;
using Externals.Svn.Checkouts;

namespace Externals.Svn.Properties;

/// <summary>Definitions that are lines of <c>svn:externals</c> properties.</summary>
public sealed class SvnPropertySource(Subversion svn) : IDefinitionProperty
{
    public const string PropertyName = "svn:externals";

    public DefinitionKind Kind => DefinitionKind.SvnProperty;

    /// <summary>The definitions of one folder's value. As for svn, one bad line makes the whole value unreadable.</summary>
    /// <param name="value">The property.</param>
    /// <param name="owner">The project that the folder belongs to, on disk or in a repository.</param>
    /// <param name="folder">Relative to the owner.</param>
    /// <param name="folderUrl">The folder's URL.</param>
    /// <param name="repositoryRoot">The root of its repository.</param>
    public static Reading DefinitionsOf(string value, Project owner, string folder, string? folderUrl, string? repositoryRoot)
    {
        var blank = new Definition(owner, DefinitionKind.SvnProperty, "", "")
        {
            Folder = folder,
            FolderUrl = folderUrl,
            RepositoryRoot = repositoryRoot,
            Scm = Scm.Svn,
            Options = InheritedOptions.From(owner),
        };
        var reading = Reading.Of(owner, blank.Source, blank.DefinedIn, () => DefinitionsIn(PropertyValues.Parse(value, blank), blank));
        return reading with { Problems = [.. reading.Problems.Select(problem => problem with { Text = value })] };
    }

    public Reading Read(IReadOnlyList<Project> owners)
    {
        var workingCopies = owners.Where(owner => owner.Scm == Scm.Svn).ToList();
        try
        {
            var lacks = svn.Run.Map(
                workingCopies,
                owner => QuickLook.LacksProperty(owner.Folder, PropertyName),
                Environment.ProcessorCount
            );
            workingCopies = [.. workingCopies.Where((_, index) => !lacks[index])];
            return workingCopies.Count == 0 ? Reading.Empty : ReadTogether(workingCopies);
        }
        catch (ExternalsException error)
        {
            if (workingCopies.Count > 1 && error.Id != ErrorId.ScmNotInstalled)
            {
                return Reading.Join(workingCopies.Select(owner => Read([owner])));
            }

            // An external that cannot be read at all fails wherever it is used, which says more than a second error here.
            var failed = workingCopies[0];
            if (failed.Definition is not null)
            {
                return Reading.Empty;
            }

            return new Reading([], [new DefinitionProblem(failed, Kind, ".", error.About("The main project"))]);
        }
    }

    public Reading ReadFrom(Snapshot snapshot, string folder, Project owner) =>
        DefinitionsOf(
            snapshot.Properties[folder],
            owner,
            folder,
            UrlPaths.Append(snapshot.Origin.Url, folder),
            snapshot.Origin.Repository
        );

    public Definition OnTopFolder(Definition blank, Scms scms)
    {
        var checkout = scms.Observe(Wanted.ForMain(blank.Owner) with { Scm = Scm.Svn });
        if (checkout is not { Scm: Scm.Svn, Url: not null })
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"'{blank.Owner.Root}' is no Subversion working copy, so it has neither svn:externals nor '^/'. "
                    + "Give a full URL, and define the external in the .externals file (-Source Manifest)."
            );
        }

        return blank with { Source = Kind, FolderUrl = checkout.Url, RepositoryRoot = checkout.RepositoryRoot };
    }

    public RepointedProperty Repoint(string value, UrlRewrite? rewrite, string? repositoryRoot)
    {
        var repointer = new SvnExternalsRepointer(rewrite, repositoryRoot is null ? [] : [repositoryRoot]);
        var result = repointer.Apply(SvnExternalsValue.Parse(value));
        var lines = result.Value.Lines;
        var addresses = result.Changes.ToDictionary(change => change.Line, change => lines[change.Line - 1].Entry?.Url ?? "");
        return new RepointedProperty(result.Value.ToString(), result.Changes, addresses, result.Warnings);
    }

    public void CheckEdit(DefinitionEdit edit)
    {
        // Each of these throws if the edit cannot be made. Their results are not needed yet.
        if (edit.After is { } after)
        {
            SvnExternalsWriter.Write(PropertyValues.EntryOf(after, null));
        }

        if (edit.Before is null)
        {
            NewValues(edit.Subject.Owner, [edit]);
        }
    }

    public void Edit(Project owner, IReadOnlyList<DefinitionEdit> edits) =>
        WorkingCopyLock.Change(svn, owner.Folder, () =>
        {
            foreach (var (folder, _, after) in NewValues(owner, edits).Where(value => value.After != value.Before))
            {
                var path = RelativePath.Under(owner.Folder, folder);
                var valueOrNone = string.IsNullOrWhiteSpace(after) ? null : after;
                svn.Local((client, call) => client.SetProperty(PropertyName, path, valueOrNone, call));
            }
        });

    public IReadOnlyList<Replacement> Preview(Project owner, IReadOnlyList<DefinitionEdit> edits) =>
        [
            .. NewValues(owner, edits)
                .Where(value => value.After != value.Before)
                .Select(value => new Replacement(Kind, value.Folder, Encoding.UTF8.GetBytes(value.After))),
        ];

    public IReadOnlyList<string> Remembered(Project owner) => ExternalRegistry.Remembered(owner);

    public void Remember(Project owner, IReadOnlyList<Definition> checkedOut) => new ExternalRegistry(svn).Remember(owner, checkedOut);

    public void Forget(Project owner, string path) => new ExternalRegistry(svn).Forget(owner, path);

    private static IEnumerable<Definition> DefinitionsIn(SvnExternalsValue value, Definition blank)
    {
        foreach (var line in value.Lines)
        {
            if (line.Entry is { } entry)
            {
                yield return blank with
                {
                    Target = entry.Target,
                    Repository = entry.Url,
                    Revision = entry.EffectiveRevision,
                    PegRevision = entry.Peg,
                    Line = line.Number,
                    Text = line.Text,
                };
            }
        }
    }

    /// <summary>The innermost project that holds a folder, with the project's own folder.</summary>
    private static (string Top, Project Owner) OwnerOf(string folder, Dictionary<string, Project> ownersByFolder)
    {
        for (var top = folder; top is not null; top = Path.GetDirectoryName(top))
        {
            if (ownersByFolder.TryGetValue(top, out var owner))
            {
                return (top, owner);
            }
        }

        throw new ExternalsException(ErrorId.ScmFailed, $"Subversion reported '{folder}', which is outside the project.");
    }

    private Reading ReadTogether(List<Project> owners)
    {
        var byFolder = owners.DistinctBy(owner => owner.Folder).ToDictionary(owner => owner.Folder, RelativePath.Comparer);
        var values = svn.Local((client, call) => client.GetProperty(PropertyName, [.. byFolder.Keys], recurse: true, call));
        var nodes = svn.Describe([.. values.Keys]);
        var readings = new List<Reading>();
        foreach (var (path, value) in values.InPathOrder(pair => pair.Key.Replace(Path.DirectorySeparatorChar, '/')))
        {
            if (nodes.GetValueOrDefault(path) is { Kind: ItemKind.Directory } folder)
            {
                var (top, owner) = OwnerOf(path, byFolder);
                readings.Add(DefinitionsOf(value, owner, RelativePath.Between(top, path), folder.Url, folder.RepositoryRoot));
            }
        }

        return Reading.Join(readings);
    }

    private List<(string Folder, string Before, string After)> NewValues(Project owner, IReadOnlyList<DefinitionEdit> edits)
    {
        var editsByFolder = edits.GroupBy(edit => edit.Subject.Folder).ToList();
        var paths = editsByFolder.ConvertAll(group => RelativePath.Under(owner.Folder, group.Key));
        var present = svn.Local((client, call) => client.GetProperty(PropertyName, paths, recurse: false, call));
        var values = new List<(string Folder, string Before, string After)>();
        foreach (var (group, path) in editsByFolder.Zip(paths))
        {
            var before = present.GetValueOrDefault(path) ?? "";
            var parsed = PropertyValues.Parse(before, group.First().Subject);
            values.Add((group.Key, before, PropertyValues.Apply(parsed, [.. group]).ToString()));
        }

        return values;
    }
}
