using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>One project, what it should hold and what it does.</summary>
public sealed record SurveyEntry(Project Project, Wanted Wanted, Checkout Checkout)
{
    public string Path => RelativePath.Shown(Project.Path);

    /// <summary>Whether it is disabled, and has no checkout.</summary>
    public bool IsLeftOut => Project.Definition is { IsDisabled: true } && Checkout.Presence is Presence.Missing or Presence.Files;

    /// <summary>Its checkout; it fails if there is none that can be read.</summary>
    public Checkout Required =>
        Checkout switch
        {
            { Presence: Presence.Checkout } => Checkout,
            { Problem: { } problem } => throw problem,
            _ => throw new ExternalsException(ErrorId.NotCheckedOut, "It is not checked out. Run Update-Externals first."),
        };
}

/// <summary>The selected projects as they are on disk: the main one first, and each external before those nested in it.</summary>
public sealed record Survey(Scope Scope, IReadOnlyList<SurveyEntry> Entries)
{
    /// <summary>The externals that this workspace leaves out are not among the entries.</summary>
    public static Survey Take(Workspace workspace, Selection selection, CheckoutDetails details)
    {
        var survey = TakeAll(workspace, selection, details);
        return survey with { Entries = [.. survey.Entries.Where(entry => !entry.IsLeftOut)] };
    }

    public static Survey TakeAll(Workspace workspace, Selection selection, CheckoutDetails details)
    {
        var scope = workspace.Projects.Select(selection);
        return new Survey(scope, Observe(workspace, scope, selection.IncludesMain, scope.Checkouts, details));
    }

    /// <summary>A definition that cannot be followed is reported and left out.</summary>
    public static IReadOnlyList<SurveyEntry> Observe(
        Workspace workspace,
        Scope scope,
        bool includesMain,
        IEnumerable<Definition> definitions,
        CheckoutDetails details
    )
    {
        var layout = new Layout(scope.All);
        List<(Project Project, Wanted Wanted)> places = includesMain ? [(scope.Main, layout.Of(scope.Main))] : [];
        foreach (var definition in definitions)
        {
            workspace.Run.Attempt(definition, () =>
            {
                if (definition.Problem is not null)
                {
                    throw definition.Problem;
                }

                var known = definition with { Scm = definition.Scm ?? ScmFolder.KindAt(definition.FullName) };
                places.Add((known.AsProject(known.Scm), layout.Of(known)));
            });
        }

        var checkouts = workspace.Scms.Observe([.. places.Select(place => place.Wanted)], details);
        return [.. places.Zip(checkouts, (place, checkout) => new SurveyEntry(place.Project, place.Wanted, checkout))];
    }
}
