using Externals.Model;
using Externals.Operations;
using Externals.Providers;

namespace Externals.Svn.Auditing;

/// <summary>What can be seen to be wrong with the lines of <c>svn:externals</c>.</summary>
internal static class PropertyRules
{
    public static IEnumerable<Flaw> Check(Definition definition) =>
        new[] { Backslash(definition), MissingPeg(definition), PeggedRelativeUrl(definition), AbsoluteUrl(definition) }.OfType<Flaw>();

    public static IEnumerable<ExternalFinding> BadLines(DefinitionProblem problem)
    {
        if (problem is not { Text: { } value, Error.Id: ErrorId.InvalidSvnExternals })
        {
            yield break;
        }

        foreach (var line in SvnExternalsValue.Parse(value).Lines.Where(line => line.Error is not null))
        {
            var message = $"Subversion refuses the whole property, because {line.Error}.";
            var flaw = new Flaw(Rule.Unparsable, message, "Correct the line with 'svn propedit'.");
            yield return flaw.At(null, problem.DefinedIn, line.Number);
        }
    }

    private static Flaw? Backslash(Definition definition) =>
        definition.Text is { } line && PathBackslashes.Replace(line) != line
            ? new(
                Rule.BackslashInPath,
                "Subversion takes a backslash for an escape and not for a separator, "
                    + $"so it fetches {definition.Url} to '{definition.Target}'.",
                "Write / instead. Repair-ExternalsDump does so through all history."
            )
            : null;

    private static Flaw? MissingPeg(Definition definition) =>
        definition is { Revision: { } revision, PegRevision: null }
            ? new(
                Rule.RevisionWithoutPeg,
                $"With -r{revision} and no peg the URL is looked up in HEAD, so this breaks when it is moved or deleted.",
                "Check it out and run Lock-External, which adds a peg that names the same files."
            )
            : null;

    private static Flaw? PeggedRelativeUrl(Definition definition) =>
        definition is { PegRevision: { } peg, LeadsIntoOwnBranch: true }
            ? new(
                Rule.PeggedRelativeUrl,
                $"In a new branch or tag, '{definition.Repository}' is a path that did not exist at {peg}, so it breaks there.",
                $"Write {definition.Anchored().Repository} instead, or run Lock-External."
            )
            : null;

    private static Flaw? AbsoluteUrl(Definition definition)
    {
        if (definition is not { RepositoryRoot: { } root, Url: { } url })
        {
            return null;
        }

        if (!UrlPaths.IsAbsolute(definition.Repository) || RepositoryUrl.Server(root) != RepositoryUrl.Server(url))
        {
            return null;
        }

        var path = UrlPaths.PathBelow("file://" + RepositoryUrl.PathOf(root), "file://" + RepositoryUrl.PathOf(url));
        if (string.IsNullOrEmpty(path))
        {
            return null;
        }

        return new(
            Rule.AbsoluteUrl,
            $"{url} is in the same repository, and breaks when that moves.",
            $"Write ^/{UrlPaths.Escape(path)}, or run Update-ExternalsUrl -Relative."
        );
    }
}
