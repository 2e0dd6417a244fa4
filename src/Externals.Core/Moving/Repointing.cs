using Externals.Definitions;
using Externals.Files;
using Externals.GitModules;
using Externals.Manifests;
using Externals.Running;
using Externals.SvnExternals;
using Externals.Urls;

namespace Externals.Moving;

/// <summary>What a move does to the text of each kind of definition, on disk or in a repository.</summary>
/// <param name="rewrite">Null when URLs are only made relative.</param>
/// <param name="makesRelative">Whether properties get <c>^/</c> for URLs in their own repository.</param>
/// <param name="reporter">Is asked, and told.</param>
internal sealed class Repointing(UrlRewrite? rewrite, bool makesRelative, IReporter reporter)
{
    /// <summary>The new address; null if the move does not change it.</summary>
    public string? Moved(string? url) => url is not null && rewrite?.Apply(url) is { } moved && moved != url ? moved : null;

    public RepointedValue Property(string value, string? repositoryRoot, string definedIn)
    {
        var result = new SvnExternalsRepointer(rewrite, makesRelative && repositoryRoot is not null ? [repositoryRoot] : []).Apply(
            SvnExternalsValue.Parse(value)
        );
        result.Warnings.ToList().ForEach(warning => reporter.Warn($"{definedIn}: {RepositoryUrl.Mask(warning)}"));
        return result;
    }

    /// <summary>Changes a manifest or a <c>.gitmodules</c>, but for the externals at the paths that stay; the empty path is <c>[.]</c>.</summary>
    public List<LineChange> File(DefinitionKind kind, TextDocument document, string name, Predicate<string> stays) =>
        kind == DefinitionKind.Manifest ? OfManifest(document, name, stays) : OfSubmodules(document, name, stays);

    /// <summary>Asks leave for the changes of one place. A rehearsal gets them as objects too, since that is what it is run for.</summary>
    public bool Approve(string definedIn, IReadOnlyList<LineChange> changes)
    {
        var isApproved =
            changes.Count > 0
            && reporter.Approve(
                definedIn,
                "Change " + string.Join(", ", changes.Select(change => $"'{change.Before.Trim()}' to '{change.After.Trim()}'"))
            );
        Emit(definedIn, reporter.IsRehearsal ? changes : []);
        return isApproved;
    }

    public void Emit(string definedIn, IEnumerable<LineChange> changes, string? revision = null) =>
        changes.ToList().ForEach(change => reporter.Emit(change.ToChange(definedIn, revision)));

    private List<LineChange> OfManifest(TextDocument document, string name, Predicate<string> stays)
    {
        var (editor, changes) = (new ManifestEditor(document, name), new List<LineChange>());
        foreach (
            var section in editor
                .Manifest.Externals.Prepend(editor.Manifest.Main)
                .OfType<ManifestSection>()
                .OrderBy(section => section.Line)
        )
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
        var (file, changes) = (new GitModulesFile(document, name), new List<LineChange>());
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
