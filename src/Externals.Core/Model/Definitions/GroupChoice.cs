namespace Externals.Model;

/// <summary>The groups that a checkout or an export takes although they are optional, and those that it leaves out.</summary>
public sealed record GroupChoice(IReadOnlyList<string> Added, IReadOnlyList<string> Skipped)
{
    public static GroupChoice None { get; } = new([], []);

    public IEnumerable<string> All => Added.Concat(Skipped);

    /// <summary>Whether the external is left out; null if it is in none of the groups. Skipping wins.</summary>
    public bool? LeavesOut(Definition definition)
    {
        if (Skipped.Any(definition.IsInGroup))
        {
            return true;
        }

        return Added.Any(definition.IsInGroup) ? false : null;
    }
}
