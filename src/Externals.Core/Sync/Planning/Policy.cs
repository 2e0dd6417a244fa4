using Externals.Model;

namespace Externals.Sync;

/// <summary>What makes one reconciliation differ from another.</summary>
public sealed record Policy
{
    public MoveOptions Move { get; init; } = new();

    public bool Force => Move.Force;

    /// <summary>Follow the manifests of externals too.</summary>
    public bool Recurse { get; init; }

    /// <summary>Remove checkouts that are no longer defined.</summary>
    public bool Prune { get; init; }

    public bool IsExport { get; init; }

    /// <summary>Whatever else is already at a path is an error, even if it holds no work.</summary>
    public bool NeedsVacancy { get; init; }

    /// <summary>The user has approved the whole, so single steps are neither asked about nor emitted.</summary>
    public bool IsQuiet { get; init; }

    /// <summary>A checkout with edits gives way to a fresh one. It takes <see cref="Force"/> too.</summary>
    public bool DiscardsEdits { get; init; }

    /// <summary>Groups to take or leave out, whatever the workspace has chosen.</summary>
    public GroupChoice Groups { get; init; } = GroupChoice.None;

    /// <summary>The paths of the externals whose branch is made if it does not exist.</summary>
    public IReadOnlyList<string> CreatesBranchAt { get; init; } = [];

    /// <summary>The paths of the externals whose new definition or override is kept only if the checkout can follow it.</summary>
    public IReadOnlyList<string> ProvisionalAt { get; init; } = [];

    public PointInTime? PointInTime { get; init; }

    public IReadOnlyList<UrlRewrite> UrlMap { get; init; } = [];

    public OptionUse CreateUse => IsExport ? OptionUse.Export : OptionUse.Checkout;

    public bool LeavesOut(Definition definition) => Groups.LeavesOut(definition) ?? definition.IsDisabled;

    /// <summary>The policy for the step of one external.</summary>
    public Policy For(Definition definition) =>
        CreatesBranchAt.Contains(definition.Path) ? this with { Move = Move with { CreatesBranch = true } } : this;

    public Wanted Adjust(Wanted wanted) =>
        wanted with
        {
            Url = wanted.Url is { } url ? MapUrl(url, wanted) : null,
            PointInTime = PointInTime,
            IsExport = IsExport,
        };

    /// <summary>The address to use in place of one that a definition of <paramref name="place"/> gives.</summary>
    public string MapUrl(string url, Wanted place)
    {
        var mapped = UrlMap.Select(rule => rule.Apply(url)).OfType<string>().FirstOrDefault();
        return mapped is null ? url : Addresses.Resolve(mapped, place.Scm, null, place.Folder);
    }
}
