using Externals.Checkouts;
using Externals.Definitions;
using Externals.Planning;
using Externals.Urls;

namespace Externals.Operations;

/// <summary>Tags the main project with its externals frozen at what is checked out, in the tag only.</summary>
public sealed class TagOperation(Workspace workspace)
{
    public void Tag(string root, string name, string? message)
    {
        SafeValues.CheckWord("tag", name);
        var main = workspace.Projects.Require(root);
        var reading = workspace.Sources.ReadTree(main, recurse: true);
        if (
            reading
                .Problems.Select(problem => problem.Error)
                .Concat(reading.Definitions.Where(IsOwn).Select(definition => definition.Problem))
                .FirstOrDefault(error => error is not null) is
            { } broken
        )
        {
            throw broken;
        }

        // A manifest inside an external is followed only on request, so what it names need not be there.
        var scope = new Scope(main, reading.Definitions, [.. reading.Definitions.Where(definition => definition.Problem is null)]);
        var entries = Survey.Observe(
            workspace,
            scope,
            true,
            scope.Checkouts.Where(definition => definition.Problem is null),
            Look.Changes | Look.Revisions
        );
        foreach (
            var entry in entries.Where(entry =>
                entry.Project.Definition is not { } definition || IsOwn(definition) || entry.Checkout.Presence == Presence.Checkout
            )
        )
        {
            EnsureShared(entry);
        }

        foreach (var nested in scope.Checkouts.Where(definition => !IsOwn(definition) && !definition.IsFrozen))
        {
            workspace.Reporter.Warn(
                $"{nested.Path} floats, and the tag cannot freeze it: it is defined inside {nested.Owner.Path}. Check the tag out with -Historical or -AsOf."
            );
        }

        var edits = entries.Where(entry => entry.Project.Definition is { } definition && IsOwn(definition)).Select(Freeze).ToList();
        var replacements = edits
            .GroupBy(edit => edit.Subject.Source)
            .SelectMany(group => workspace.Sources[group.Key].Preview(main, [.. group]))
            .ToList();
        if (workspace.Reporter.Approve(root, $"Tag as {name}, with {edits.Count} external(s) frozen"))
        {
            workspace.Scms.Trust(entries[0].Checkout.Url ?? root);
            var request = new TagRequest(name, message ?? $"Tag {name}", MainRepository.Of(root));
            var arrival = workspace.Scms[main.Scm].Tag(entries[0].Wanted, entries[0].Checkout, request, replacements);
            workspace.Reporter.Emit(
                StepRunner.Result(root, ".", main.Scm, entries[0].Checkout.NewestRevision ?? entries[0].Checkout.Revision, arrival)
            );
        }
    }

    private static bool IsOwn(Definition definition) =>
        definition.Owner.Definition is null && definition.Source != DefinitionKind.GitModule;

    private static DefinitionEdit Freeze(SurveyEntry entry)
    {
        var definition = entry.Project.Definition!;
        var revision = entry.Checkout.NewestRevision ?? entry.Checkout.Revision;

        // A revision with no peg is looked up in HEAD, where the path may be gone one day.
        var isLasting = definition.Source == DefinitionKind.SvnProperty && definition.PegRevision is not null;
        return new DefinitionEdit(definition, (isLasting ? definition : Editing.FrozenAt(definition, revision)).Anchored());
    }

    /// <summary>Fails unless anybody could get from the servers exactly what is in this folder.</summary>
    private void EnsureShared(SurveyEntry entry)
    {
        try
        {
            var checkout = entry.Required;
            if (Mismatch.Between(entry.Wanted, checkout) is { } mismatch)
            {
                throw new ExternalsException(
                    ErrorId.NotCheckedOut,
                    $"It {mismatch.Text}. Run Update-Externals, or change its definition."
                );
            }

            var unpushed = checkout.Url is null ? 0 : workspace.Scms[checkout.Scm].FindWork(entry.Wanted).Unpushed;
            if (checkout.Changes.Count > 0 || unpushed > 0)
            {
                var work =
                    checkout.Changes.Count > 0
                        ? $"uncommitted changes: {WorkGuard.Describe(checkout.Changes)}"
                        : $"{unpushed} unpushed commit(s)";
                throw new ExternalsException(
                    ErrorId.WorkWouldBeLost,
                    $"The tag would lack its {work}. Run Submit-Externals -Push first."
                );
            }

            if (!checkout.IsWhole && !workspace.Scms[checkout.Scm].EqualsNewest(entry.Wanted, checkout))
            {
                throw new ExternalsException(
                    ErrorId.OutOfDate,
                    "It mixes revisions or branches, so no one revision has its files. Run Update-Externals first."
                );
            }
        }
        catch (ExternalsException error)
        {
            throw error.About(entry.Path == "." ? "The main project" : entry.Path);
        }
    }
}
