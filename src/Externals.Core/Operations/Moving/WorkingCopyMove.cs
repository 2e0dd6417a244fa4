using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>
/// Relocates the checkouts of a tree and then re-points its definitions. The definition of a checkout that could not be relocated
/// stays, so that the same command, or a corrected one, finishes the job.
/// </summary>
internal sealed class WorkingCopyMove(Workspace workspace, Repointing repointing, Relocation relocation)
{
    public void Apply(string root, bool recurse)
    {
        var main = workspace.Projects.Require(root);
        var reading = ReadAll(main);
        bool IsEdited(Project owner, DefinitionKind kind) =>
            recurse || owner.Definition is null || kind.Conventions().IsProperty;
        var relevant = reading with { Problems = [.. reading.Problems.Where(problem => IsEdited(problem.Owner, problem.Source))] };
        relevant.ReportProblems(workspace.Reporter);

        List<Project> projects = [main, .. reading.Definitions.Where(IsOnDisk).Select(DefinitionSources.OnDisk)];
        var failed = relocation.Apply([.. projects.Where(project => project.Scm is not null)]);
        var properties = reading
            .Definitions.Where(definition => definition.IsProperty)
            .ToLookup(definition => definition.Owner);
        var unreadable = reading.Problems.Select(problem => (problem.Owner, problem.Source)).ToHashSet();
        foreach (var project in projects)
        {
            foreach (var source in workspace.Sources.Files)
            {
                if (!unreadable.Contains((project, source.Kind)))
                {
                    workspace.Run.Attempt(project, () => EditFile(project, source, failed, IsEdited(project, source.Kind)));
                }
            }

            var folders = properties[project].GroupBy(definition => definition.Folder);
            foreach (var folder in folders)
            {
                workspace.Run.Attempt(project, () => EditProperty([.. folder], failed));
            }
        }

        workspace.Run.Attempt(main, () => EditOverrides(main, failed));
        if (workspace.Reporter.IsRehearsal)
        {
            return;
        }

        var after = ReadAll(main).Definitions;
        var sound = after.Where(definition => definition.Problem is null && !failed.Contains(definition.Path)).ToList();
        RememberProperties(sound);
        if (failed.Count == 0)
        {
            WarnOfMisdirected(reading.Definitions, sound);
        }
    }

    private static bool IsOnDisk(Definition definition) => definition.Problem is null && Directory.Exists(definition.FullName);

    /// <summary>Every checkout has to move, also one that a nested manifest defines or that lies in a submodule.</summary>
    private Reading ReadAll(Project top)
    {
        var reading = workspace.Sources.ReadTree(top, recurse: true);
        var submodules = reading.Definitions.Where(definition => definition.IsSubmodule && IsOnDisk(definition));
        return Reading.Join([reading, .. submodules.Select(DefinitionSources.OnDisk).Select(ReadAll)]);
    }

    private void EditFile(Project owner, IDefinitionFile source, HashSet<string> failed, bool isEdited)
    {
        var name = source.Kind.Conventions().Name;
        var file = Path.Join(owner.Folder, name);
        var definedIn = RelativePath.Join(owner.Path, name);
        bool Stays(string target) => failed.Contains(RelativePath.Join(owner.Path, target));
        var document = TextFile.Read(file);
        var changes = document is null ? [] : repointing.File(source, document, file, Stays);
        if (changes.Count > 0 && !isEdited)
        {
            workspace.Reporter.Warn(
                $"{definedIn} belongs to an external and still names the old address. "
                    + "Update that external once it is mended, or pass -Recurse."
            );
        }
        else if (repointing.Approve(definedIn, changes))
        {
            TextFile.Edit(file, present => changes = repointing.File(source, present, file, Stays), workspace.Run.Cancellation);
            repointing.Emit(definedIn, changes);
            WarnIfFrozen(owner, definedIn);
        }
    }

    /// <summary>An override that kept the old address would take its checkout back there.</summary>
    private void EditOverrides(Project main, HashSet<string> failed)
    {
        foreach (var entry in LocalFile.Read(main).Overrides.Where(entry => !failed.Contains(entry.Path)))
        {
            if (repointing.Moved(entry.Values.Repository) is { } url && workspace.Reporter.Approve(entry.Path, $"Override with {url}"))
            {
                var values = entry.Values with { Repository = RepositoryUrl.WithoutPassword(url) };
                LocalFile.Edit(main, choices => choices.SetOverride(entry.Path, entry.WhileOn, values), workspace.Run.Cancellation);
            }
        }
    }

    private void EditProperty(List<Definition> definitions, HashSet<string> failed)
    {
        var first = definitions[0];
        var source = (IDefinitionProperty)workspace.Sources[first.Source];
        var result = repointing.Property(
            source,
            string.Join('\n', definitions.Select(definition => definition.Text)),
            first.RepositoryRoot,
            first.DefinedIn
        );
        var changes = result.Changes.Where(change => !failed.Contains(definitions[change.Line - 1].Path)).ToList();
        if (!repointing.Approve(first.DefinedIn, changes))
        {
            return;
        }

        var edits = new List<DefinitionEdit>();
        foreach (var change in changes)
        {
            var definition = definitions[change.Line - 1];
            edits.Add(new DefinitionEdit(definition, definition with { Repository = result.NewAddresses[change.Line] }));
        }

        source.Edit(first.Owner, edits);
        repointing.Emit(first.DefinedIn, changes);
        WarnIfFrozen(first.Owner, first.DefinedIn);
    }

    private void WarnIfFrozen(Project owner, string definedIn)
    {
        if (owner.Lineage.FirstOrDefault(project => project.Definition?.IsFrozen == true) is { } frozen)
        {
            workspace.Reporter.Warn(
                $"The change to {definedIn} cannot be committed, because {frozen.Path} is frozen. "
                    + "Other checkouts need -UrlMap, until Repair-ExternalsDump has mended its history."
            );
        }
    }

    /// <summary>Brings the SCM's own records up to date.</summary>
    private void RememberProperties(List<Definition> definitions)
    {
        var byOwner = definitions
            .Where(definition => definition.IsProperty && Path.Exists(definition.FullName))
            .GroupBy(definition => (definition.Owner, definition.Source));
        foreach (var group in byOwner)
        {
            var (owner, kind) = group.Key;
            workspace.Run.Attempt(owner, () => workspace.Sources[kind].Remember(owner, [.. group]));
        }
    }

    /// <summary>Points out the definitions that the move has turned to somewhere else.</summary>
    private void WarnOfMisdirected(IReadOnlyList<Definition> before, List<Definition> after)
    {
        var earlier = before
            .Where(definition => definition.Problem is null)
            .DistinctBy(definition => definition.Path)
            .ToDictionary(definition => definition.Path);
        foreach (var definition in after)
        {
            var namesOldAddress = repointing.Moved(definition.Repository) is not null;
            if (namesOldAddress || earlier.GetValueOrDefault(definition.Path)?.Url is not { } oldUrl)
            {
                continue;
            }

            var expected = repointing.Moved(oldUrl) ?? oldUrl;
            if (RepositoryUrl.Identity(expected) != RepositoryUrl.Identity(definition.RequireUrl()))
            {
                var warning = $"{definition.Place}: '{definition.Repository}' leads to {definition.Url}, not to {expected}.";
                workspace.Reporter.Warn(RepositoryUrl.Mask($"{warning} Correct it by hand."));
            }
        }
    }
}
