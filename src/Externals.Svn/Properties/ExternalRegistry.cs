using Externals.Definitions;
using Externals.Files;
using Externals.Urls;

namespace Externals.Svn.Properties;

/// <summary>Keeps a working copy's <see cref="ExternalRecords"/> in step with the externals that are checked out in it.</summary>
internal sealed class ExternalRegistry(Subversion svn)
{
    public static IReadOnlyList<string> Remembered(Project owner) =>
        owner.Scm != Scm.Svn
            ? []
            :
            [
                .. WorkingCopyDatabase
                    .With(owner.Folder, database => database.ReadExternals())
                    .Where(record => !RelativePath.LeadsOutside(RelativePath.Between(owner.Folder, record.DefiningFolder)))
                    .Select(record => RelativePath.Between(owner.Folder, record.Path)),
            ];

    public void Remember(Project owner, IReadOnlyList<Definition> checkedOut) => WorkingCopyDatabase.With(owner.Folder, database =>
        {
            var present = database.ReadExternals().ToDictionary(record => record.Path);
            var stale = checkedOut
                .Select(definition =>
                    ExternalRecord.Of(
                        definition.FullName,
                        RelativePath.Under(owner.Folder, definition.Folder),
                        definition.Url!,
                        definition.Revision,
                        definition.PegRevision
                    ) with
                    {
                        IsFile = !Directory.Exists(definition.FullName),
                    }
                )
                .Where(record => record != present.GetValueOrDefault(record.Path))
                .ToList();

            // A file external lies in the repository of the folder that defines it.
            string SourceOf(ExternalRecord record) => record.IsFile ? record.DefiningFolder : record.Path;
            var sources = svn.Describe([.. stale.Select(SourceOf).Distinct()]);

            // An svn of another of our processes gives up at once if it meets this write.
            using var held = stale.Count > 0 ? WorkingCopyLock.Take(owner.Folder, svn.Run.Cancellation) : null;
            return stale.Count > 0
                && database.Atomically(() =>
                    stale
                        .Where(record =>
                            sources.TryGetValue(SourceOf(record), out var source)
                            && (!record.IsFile || SvnUrl.PathBelow(source.RepositoryRoot, record.Url) is not null)
                        )
                        .ToList()
                        .ForEach(record => database.WriteExternal(record, sources[SourceOf(record)]))
                );
        });

    public void Forget(Project owner, string path) => WorkingCopyDatabase.With(owner.Folder, database =>
        {
            using var held = WorkingCopyLock.Take(owner.Folder, svn.Run.Cancellation);
            return database.ForgetExternal(RelativePath.Under(owner.Folder, path));
        });
}
