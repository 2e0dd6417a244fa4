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
        var reading = Reading.Of(owner, blank.Source, blank.DefinedIn, () =>
            PropertyValues
                .Parse(value, blank)
                .Lines.Where(line => line.Entry is not null)
                .Select(line =>
                    blank with
                    {
                        Target = line.Entry!.Target,
                        Repository = line.Entry.Url,
                        Revision = line.Entry.EffectiveRevision,
                        PegRevision = line.Entry.Peg,
                        Line = line.Number,
                        Text = line.Text,
                    }
                )
        );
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
            return workingCopies[0].Definition is null
                ? new Reading([], [new DefinitionProblem(workingCopies[0], Kind, ".", error.About("The main project"))])
                : Reading.Empty;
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
                    + "Use the manifest and a whole URL."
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
        _ = edit.After is { } after ? SvnExternalsWriter.Write(PropertyValues.EntryOf(after, null)) : null;
        _ = edit.Before is null ? NewValues(edit.Subject.Owner, [edit]) : null;
    }

    public void Edit(Project owner, IReadOnlyList<DefinitionEdit> edits) => WorkingCopyLock.Change(svn, owner.Folder, () =>
        {
            foreach (var (folder, before, after) in NewValues(owner, edits).Where(value => value.After != value.Before))
            {
                svn.Local(
                    (client, call) =>
                        client.SetProperty(
                            PropertyName,
                            RelativePath.Under(owner.Folder, folder),
                            after.Trim().Length > 0 ? after : null,
                            call
                        )
                );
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

    private Reading ReadTogether(List<Project> owners)
    {
        var byFolder = owners.DistinctBy(owner => owner.Folder).ToDictionary(owner => owner.Folder, RelativePath.Comparer);
        var values = svn.Local((client, call) => client.GetProperty(PropertyName, [.. byFolder.Keys], recurse: true, call));
        var folders = svn.Describe([.. values.Keys]);
        return Reading.Join(
            values
                .InPathOrder(pair => pair.Key.Replace(Path.DirectorySeparatorChar, '/'))
                .Where(pair => folders.GetValueOrDefault(pair.Key)?.Kind == ItemKind.Directory)
                .Select(pair =>
                {
                    var top = pair.Key;
                    while (!byFolder.ContainsKey(top))
                    {
                        top = Path.GetDirectoryName(top)
                            ?? throw new ExternalsException(
                                ErrorId.ScmFailed,
                                $"Subversion reported '{pair.Key}', which is outside the project."
                            );
                    }

                    return DefinitionsOf(
                        pair.Value,
                        byFolder[top],
                        RelativePath.Between(top, pair.Key),
                        folders[pair.Key].Url,
                        folders[pair.Key].RepositoryRoot
                    );
                })
        );
    }

    private List<(string Folder, string Before, string After)> NewValues(Project owner, IReadOnlyList<DefinitionEdit> edits)
    {
        var folders = edits.GroupBy(edit => edit.Subject.Folder).ToList();
        var present = svn.Local(
            (client, call) =>
                client.GetProperty(
                    PropertyName,
                    [.. folders.Select(folder => RelativePath.Under(owner.Folder, folder.Key))],
                    recurse: false,
                    call
                )
        );
        return
        [
            .. folders.Select(folder =>
            {
                var before = present.GetValueOrDefault(RelativePath.Under(owner.Folder, folder.Key)) ?? "";
                return (
                    folder.Key,
                    before,
                    PropertyValues.Apply(PropertyValues.Parse(before, folder.First().Subject), [.. folder]).ToString()
                );
            }),
        ];
    }
}
