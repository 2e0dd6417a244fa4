using Externals.Formats;
using Externals.Model;
using Externals.Platform;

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

    public RepointedValue Property(string value, string? repositoryRoot, string definedIn)
    {
        var repointer = new SvnExternalsRepointer(rewrite, makesRelative && repositoryRoot is not null ? [repositoryRoot] : []);
        var result = repointer.Apply(SvnExternalsValue.Parse(value));
        foreach (var warning in result.Warnings)
        {
            reporter.Warn($"{definedIn}: {RepositoryUrl.Mask(warning)}");
        }

        return result;
    }

    /// <summary>
    /// Changes a manifest or a <c>.gitmodules</c>, but for the externals at the paths that stay; the empty path is <c>[.]</c>.
    /// </summary>
    public List<LineChange> File(DefinitionKind kind, TextDocument document, string name, Predicate<string> stays) =>
        kind == DefinitionKind.Manifest ? OfManifest(document, name, stays) : OfSubmodules(document, name, stays);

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

    private List<LineChange> OfManifest(TextDocument document, string name, Predicate<string> stays)
    {
        var editor = new ManifestEditor(document, name);
        var manifest = editor.Manifest;
        var sections = manifest.Externals.Prepend(manifest.Main).OfType<ManifestSection>().OrderBy(section => section.Line);
        var changes = new List<LineChange>();
        foreach (var section in sections)
        {
            if (!stays(section.Path) && Moved(section["repository"]) is { } url)
            {
                var line = section.Values["repository"].Line;
                var before = document.Lines[line - 1].Text;
                editor.Set(section, "repository", url);
                changes.Add(new LineChange(line, before, document.Lines[line - 1].Text, SvnExternalsRepointer.Moved));
            }
        }

        editor.Apply();
        return changes;
    }

    private List<LineChange> OfSubmodules(TextDocument document, string name, Predicate<string> stays)
    {
        var file = new GitModulesFile(document, name);
        var changes = new List<LineChange>();
        foreach (var section in file.Sections())
        {
            if (!stays(RelativePath.Normalize(section["path"] ?? "?")) && Moved(section["url"]) is { } url)
            {
                var before = document.Lines.ToList();
                file.Set(section.Name, "url", url);

                // A value that was continued over several lines is now on one.
                var first = before.Zip(document.Lines).TakeWhile(pair => pair.First == pair.Second).Count();
                var replaced = before.Skip(first).Take(before.Count - document.Lines.Count + 1).Select(line => line.Text);
                changes.Add(
                    new LineChange(first + 1, string.Join('\n', replaced), document.Lines[first].Text, SvnExternalsRepointer.Moved)
                );
            }
        }

        return changes;
    }
}
