using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;

namespace Externals.Operations;

/// <summary>One project, what it should hold and what it does.</summary>
public sealed record SurveyEntry(Project Project, Wanted Wanted, Checkout Checkout)
{
    public string Path => RelativePath.Shown(Project.Path);

    /// <summary>Its checkout; it fails if there is none that can be read.</summary>
    public Checkout Required =>
        Checkout.Presence == Presence.Checkout
            ? Checkout
            : throw Checkout.Problem
                ?? new ExternalsException(ErrorId.NotCheckedOut, "It is not checked out. Run Update-Externals first.");
}

/// <summary>The selected projects as they are on disk: the main one first, and each external before those nested in it.</summary>
public sealed record Survey(Scope Scope, IReadOnlyList<SurveyEntry> Entries)
{
    public static Survey Take(Workspace workspace, Selection selection, Look look)
    {
        var scope = workspace.Projects.Select(selection);
        return new Survey(scope, Observe(workspace, scope, selection.IncludesMain, scope.Checkouts, look));
    }

    /// <summary>A definition that cannot be followed is reported and left out.</summary>
    public static IReadOnlyList<SurveyEntry> Observe(
        Workspace workspace,
        Scope scope,
        bool includesMain,
        IEnumerable<Definition> definitions,
        Look look
    )
    {
        var layout = new Layout(scope.All);
        List<(Project Project, Wanted Wanted)> places = includesMain ? [(scope.Main, layout.Of(scope.Main))] : [];
        foreach (var definition in definitions)
        {
            workspace.Run.Attempt(definition, () =>
            {
                var known = definition.Problem is null
                    ? definition with
                    {
                        Scm = definition.Scm ?? ScmFolder.KindAt(definition.FullName),
                    }
                    : throw definition.Problem;
                places.Add((known.AsProject(known.Scm), layout.Of(known)));
            });
        }

        return
        [
            .. places.Zip(workspace.Scms.Observe([.. places.Select(place => place.Wanted)], look), (place, checkout) =>
                new SurveyEntry(place.Project, place.Wanted, checkout)
            ),
        ];
    }
}
