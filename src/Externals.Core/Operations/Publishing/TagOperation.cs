using Externals.Model;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Tags the main project with its externals frozen at what is checked out, in the tag only.</summary>
public sealed class TagOperation(Workspace workspace, TreeReader servers)
{
    private readonly Freezing freezing = new(workspace);

    public void Tag(string root, string name, string? message)
    {
        SafeValues.CheckWord("tag", name);
        var main = workspace.Projects.Require(root);
        var entries = Observe(main);
        var top = entries[0];
        var edits = new List<DefinitionEdit>();
        foreach (var entry in entries)
        {
            try
            {
                edits.AddRange(Examine(entry));
            }
            catch (ExternalsException error)
            {
                throw error.About(entry.Path == "." ? "The main project" : entry.Path);
            }
        }

        workspace.Scms.Trust(top.Checkout.Url ?? root);
        IReadOnlyList<Replacement> replacements =
        [
            .. edits.GroupBy(edit => edit.Subject.Source).SelectMany(group => workspace.Sources[group.Key].Preview(main, [.. group])),
        ];
        replacements = workspace.PinnerFor(main.Scm)?.PinLeftOut(main, top.Checkout, replacements) ?? replacements;
        if (workspace.Reporter.Approve(root, $"Tag as {name}, with {edits.Count} external(s) frozen"))
        {
            var request = new TagRequest(name, message ?? $"Tag {name}", MainRepository.Of(root, main.Scm));
            var result = workspace.Scms[main.Scm].Tag(top.Wanted, top.Checkout, request, replacements);
            var from = workspace.Scms[main.Scm].PartialCheckouts?.NewestRevisionOf(top.Checkout) ?? top.Checkout.Revision;
            workspace.Reporter.Emit(Results.Of(root, ".", main.Scm, from, result));
        }
    }

    private static bool IsOwn(Definition definition) => definition.Owner.Definition is null && !definition.IsSubmodule;

    /// <summary>The main project and its externals; it fails if a definition that the tag must freeze cannot be read.</summary>
    private IReadOnlyList<SurveyEntry> Observe(Project main)
    {
        var reading = workspace.Sources.ReadTree(main, recurse: true);
        var broken = reading
            .Problems.Select(problem => problem.Error)
            .Concat(reading.Definitions.Where(IsOwn).Select(definition => definition.Problem))
            .FirstOrDefault(error => error is not null);
        if (broken is not null)
        {
            throw broken;
        }

        var scope = new Scope(main, reading.Definitions, [.. reading.Definitions.Where(definition => definition.Problem is null)]);
        var followed = scope.Checkouts.Where(definition => definition.Problem is null);
        return Survey.Observe(workspace, scope, true, followed, CheckoutDetails.Changes | CheckoutDetails.Revisions);
    }

    /// <summary>
    /// Fails unless anybody could get from the servers exactly what is in this folder. Gives the edit that freezes it, if any.
    /// </summary>
    private IEnumerable<DefinitionEdit> Examine(SurveyEntry entry)
    {
        var definition = entry.Project.Definition;
        if (definition is { IsOverridden: true } && !entry.IsLeftOut)
        {
            throw OverrideWarnings.Refusal(definition);
        }

        if (definition is not null && IsOwn(definition))
        {
            return IsInSparseFolder(entry) ? [] : [Freeze(definition, entry)];
        }

        if (definition is { IsFrozen: false })
        {
            workspace.Reporter.Warn(
                $"{definition.Path} floats, and the tag cannot freeze it: it is defined inside {definition.Owner.Path}. "
                    + "To get it as it is now, check the tag out with -Historical or -AsOf."
            );
        }

        if (definition is { IsFollowedThroughHistory: true, PegRevision: null })
        {
            workspace.Reporter.Warn(
                $"{definition.Path} has no peg, so it changes if its URL is deleted or replaced, and the tag cannot add one: "
                    + $"it is defined inside {definition.Owner.Path}. Run Lock-External on it, and commit that, before the next tag."
            );
        }

        // A manifest inside an external is followed only on request, so what it names need not be there.
        if (definition is null || entry.Checkout.Presence == Presence.Checkout)
        {
            EnsureShared(entry);
            freezing.EnsureOneRevision(entry);
        }

        return [];
    }

    private DefinitionEdit Freeze(Definition definition, SurveyEntry entry)
    {
        if (!entry.IsLeftOut)
        {
            EnsureShared(entry);
        }

        var frozen = entry.IsLeftOut ? freezing.WithoutCheckout(definition, entry, servers) : freezing.AtCheckout(definition, entry);
        return new DefinitionEdit(definition, frozen.Conventions.RewriteForTag(frozen));
    }

    private bool IsInSparseFolder(SurveyEntry entry) =>
        entry is { Checkout.Presence: Presence.Missing, Wanted.Scm: { } scm }
        && workspace.Scms[scm].PartialCheckouts?.ReasonToLeaveOut(entry.Wanted) is not null;

    private void EnsureShared(SurveyEntry entry)
    {
        var checkout = entry.Required;
        var mismatch = Mismatch.Between(entry.Wanted, checkout);

        // A URL that is followed back through history may lie elsewhere, which freezing it looks into.
        var mayLieElsewhere =
            entry.Project.Definition is { IsFollowedThroughHistory: true } definition
            && IsOwn(definition)
            && checkout.IsAtRevision != false;
        if (mismatch is not null && !mayLieElsewhere)
        {
            throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"It {mismatch.Text}. Run Update-Externals, or change its definition."
            );
        }

        freezing.EnsureNoOrphans(entry);
        if (checkout.Changes.Count > 0)
        {
            throw Lacks($"uncommitted changes: {WorkGuard.Describe(checkout.Changes)}");
        }

        var unpushed = checkout.Url is null ? 0 : workspace.Scms[checkout.Scm].FindWork(entry.Wanted).Unpushed;
        if (unpushed > 0)
        {
            throw Lacks($"{unpushed} unpushed commit(s)");
        }

        static ExternalsException Lacks(string work) =>
            new(ErrorId.WorkWouldBeLost, $"The tag would lack its {work}. Run Submit-Externals -Push first.");
    }
}
