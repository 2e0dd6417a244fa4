using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>What a move does to the text of each kind of definition, on disk or in a repository.</summary>
/// <param name="rewrite">Null when URLs are only made relative.</param>
/// <param name="makesRelative">Whether properties get <c>^/</c> for URLs in their own repository.</param>
/// <param name="reporter">Is asked, and told.</param>
internal sealed class Repointing(UrlRewrite? rewrite, bool makesRelative, IReporter reporter)
{
    /// <summary>The new address; null if the move does not change it.</summary>
    public string? Moved(string? url)
    {
        if (url is null || rewrite is null)
        {
            return null;
        }

        var moved = rewrite.Apply(url);
        return moved == url ? null : moved;
    }

    public RepointedProperty Property(IDefinitionProperty source, string value, string? repositoryRoot, string definedIn)
    {
        var result = source.Repoint(value, rewrite, makesRelative ? repositoryRoot : null);
        foreach (var warning in result.Warnings)
        {
            reporter.Warn($"{definedIn}: {RepositoryUrl.Mask(warning)}");
        }

        return result;
    }

    /// <summary>Changes a file of definitions, but for the externals at the paths that stay; the empty path is the project.</summary>
    public List<LineChange> File(IDefinitionFile source, TextDocument document, string name, Predicate<string> stays) =>
        source.Repoint(document, name, (path, address) => stays(path) ? null : Moved(address));

    /// <summary>
    /// Asks leave for the changes of one place. A rehearsal gets them as objects too, since that is what it is run for.
    /// </summary>
    public bool Approve(string definedIn, IReadOnlyList<LineChange> changes)
    {
        if (changes.Count == 0)
        {
            return false;
        }

        var descriptions = changes.Select(change => $"'{change.Before.Trim()}' to '{change.After.Trim()}'");
        var isApproved = reporter.Approve(definedIn, "Change " + string.Join(", ", descriptions));
        if (reporter.IsRehearsal)
        {
            Emit(definedIn, changes);
        }

        return isApproved;
    }

    public void Emit(string definedIn, IEnumerable<LineChange> changes, string? revision = null)
    {
        foreach (var change in changes)
        {
            reporter.Emit(change.ToChange(definedIn, revision));
        }
    }
}
