namespace Externals.Model;

/// <summary>What one workspace has in place of a definition's values. Null leaves a value, and an empty one removes it.</summary>
public sealed record LocalOverride(string? Repository = null, string? Branch = null, string? Revision = null)
{
    /// <summary>This override, with the values that it leaves taken from <paramref name="lower"/>.</summary>
    public LocalOverride Over(LocalOverride? lower) =>
        new(Repository ?? lower?.Repository, Branch ?? lower?.Branch, Revision ?? lower?.Revision);

    public Definition ApplyTo(Definition shared)
    {
        var result = shared with { Local = null };
        if (Repository is not null)
        {
            // A path that the user gives starts from the project's folder.
            result = result with { Repository = Repository, FolderUrl = shared.IsProperty ? shared.FolderUrl : null };
        }

        if (Branch is not null)
        {
            result = result with { Branch = Branch.Length == 0 ? null : Branch };
        }

        if (Revision is not null)
        {
            var revision = Revisions.Pin(Revision);
            result = result with { Revision = revision, PegRevision = shared.IsProperty ? revision : null };
        }

        return result;
    }
}
