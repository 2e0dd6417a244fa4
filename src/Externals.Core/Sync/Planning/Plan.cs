using Externals.Model;

namespace Externals.Sync;

/// <summary>The steps for a set of folders, all decided before the first is applied.</summary>
public sealed class Plan(IEnumerable<Step> steps)
{
    private readonly Dictionary<string, Step> byFolder = steps
        .DistinctBy(step => step.Place.Folder)
        .ToDictionary(step => step.Place.Folder);

    public Step StepFor(Wanted place) => byFolder[place.Folder];
}
