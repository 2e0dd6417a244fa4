using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Walks the submodules of a checkout, and theirs in turn.</summary>
internal sealed class GitSubmodules(GitProgram program) : ISubmodules
{
    private readonly GitProgram git = program.ForSubmodules();

    public IReadOnlyList<Submodule> List(Wanted parent)
    {
        try
        {
            return [.. SubmoduleEntry.Read(git, parent).SelectMany(WithInner)];
        }
        catch (ExternalsException error) when (error.Id is ErrorId.InvalidGitModules or ErrorId.UnsafePath or ErrorId.UnsafeValue)
        {
            git.Run.Reporter.Warn($"The submodules of '{parent.Folder}' are left out: {error.Message}");
            return [];
        }
    }

    public Definition DefinitionAt(Project parent, string path) => new(parent, DefinitionKind.GitModule, path, "") { Scm = Scm.Git };

    public IReadOnlyList<SubmoduleOutcome> Update(Wanted parent, SubmoduleOptions options) => Update(parent, options, depth: 1);

    /// <summary>Deletes the <c>.git</c> of each, the innermost first.</summary>
    public void RemoveMetadata(Wanted parent)
    {
        foreach (var submodule in List(parent).Reverse())
        {
            Folders.Delete(Path.Join(submodule.Wanted.Folder, ".git"));
        }
    }

    private IEnumerable<Submodule> WithInner(SubmoduleEntry entry)
    {
        entry.EnsureSafe();
        var wanted = new Wanted(entry.Folder, Scm.Git, null) { Revision = entry.Commit };
        var inner = entry.IsCheckedOut ? List(wanted) : [];
        return [new(entry.Path, wanted), .. inner.Select(nested => nested with { Path = $"{entry.Path}/{nested.Path}" })];
    }

    private List<SubmoduleOutcome> Update(Wanted parent, SubmoduleOptions options, int depth)
    {
        // One that has been moved in its parent leaves its old place before it takes the new.
        var dropped = new DroppedSubmodules(git, parent.Folder);
        var outcomes = dropped
            .Find()
            .Where(path => !SubmoduleEntry.IsExternal(parent, path))
            .Select(path => dropped.Remove(path, options))
            .ToList();
        var entries = ReadEntries(parent, depth);
        if (parent.IsMain)
        {
            entries.ForEach(entry => git.Trust(entry.ConfiguredUrl ?? entry.Url));
        }

        var updated = git.Run.Map(entries, entry => UpdateWithInner(entry, parent.IsExport, options, depth));
        return [.. outcomes, .. updated.SelectMany(own => own)];
    }

    private List<SubmoduleEntry> ReadEntries(Wanted parent, int depth)
    {
        try
        {
            var entries = SubmoduleEntry.Read(git, parent);
            return entries.Count > 0 && depth > Limits.Nesting
                ? throw new ExternalsException(ErrorId.LimitExceeded, $"They are nested more than {Limits.Nesting} levels deep.")
                : entries;
        }
        catch (ExternalsException error) when (error.Id is ErrorId.InvalidGitModules or ErrorId.LimitExceeded or ErrorId.UnsafePath)
        {
            git.Run.Reporter.Warn($"The submodules of '{parent.Folder}' are left out: {error.Message}");
            return [];
        }
    }

    private List<SubmoduleOutcome> UpdateWithInner(SubmoduleEntry entry, bool isExport, SubmoduleOptions options, int depth)
    {
        var outcome = new SubmoduleUpdater(git, entry, options, isExport).Update();
        if (outcome.StepResult.Action == ExternalAction.Skipped)
        {
            return [outcome];
        }

        var place = new Wanted(entry.Folder, Scm.Git, options.MapUrl(entry.ConfiguredUrl ?? entry.Url)) { IsExport = isExport };
        var inner = Update(place, options with { ParentWasAt = outcome.From }, depth + 1);
        return [outcome, .. inner.Select(nested => nested with { Path = $"{entry.Path}/{nested.Path}" })];
    }
}
