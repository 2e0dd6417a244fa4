using Externals.Formats;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Operations;

/// <summary>What can be seen to be wrong with a definition without asking a server.</summary>
internal sealed class DefinitionRules(Inspection inspection, IReadOnlyList<IScmAudit> audits, bool trustsOptions)
{
    private readonly ILookup<string, Definition> byPath = inspection.Reading.Definitions.ToLookup(
        definition => definition.Path,
        StringComparer.OrdinalIgnoreCase
    );

    public IEnumerable<Flaw> Check(Definition definition)
    {
        Func<Definition, Flaw?>[] rules =
        [
            Problem,
            Values,
            Options,
            Backslash,
            Collision,
            WindowsName,
            Password,
            FloatingInTag,
            MissingPeg,
            PeggedRelativeUrl,
            frozen => MovingRevision(frozen, asksServer: false),
            AbsoluteUrl,
        ];
        return rules.Select(rule => rule(definition)).OfType<Flaw>().DistinctBy(flaw => flaw.Rule);
    }

    /// <summary>For the section <c>[.]</c>, which has an address and options but no path.</summary>
    public IEnumerable<Flaw> CheckMain(Definition section) => new[] { Options(section), Password(section) }.OfType<Flaw>();

    /// <summary>A revision that looks like a freeze and is none.</summary>
    public Flaw? MovingRevision(Definition definition, bool asksServer)
    {
        var isFrozen = definition is { IsFrozen: true, Problem: null, Source: not DefinitionKind.GitModule };
        if (!isFrozen || Values(definition) is not null)
        {
            return null;
        }

        const string Fix = "Check it out and run Lock-External, which writes a revision that lasts.";
        if (MovingDates.AreIn(definition))
        {
            return new(Rule.MovingRevision, "Its date means another moment in another time zone, or on another day.", Fix);
        }

        var folder = definition.Owner.IsRemote ? "" : definition.FullName;
        var wanted = new Wanted(folder, definition.Scm, definition.Url) { Branch = definition.Branch, Revision = definition.Revision };
        var scm = definition.Scm;
        if (scm is null && folder.Length > 0)
        {
            scm = ScmFolder.KindAt(folder);
        }

        bool isMoving;
        try
        {
            isMoving = audits.Any(audit => audit.Kind == scm && audit.IsMovingName(wanted, asksServer));
        }
        catch (ExternalsException error)
        {
            return Flaw.Of(error);
        }

        return isMoving
            ? new(Rule.MovingRevision, $"The revision '{definition.Revision}' moves, so later checkouts get other files.", Fix)
            : null;
    }

    private static Flaw? Failure(Action check)
    {
        try
        {
            check();
            return null;
        }
        catch (ExternalsException error)
        {
            return Flaw.Of(error);
        }
    }

    // Which two paths count as one depends on the machine there, and must not in a finding.
    private static Flaw? Problem(Definition definition) =>
        definition.Problem is { Id: not ErrorId.AlreadyDefined } problem ? Flaw.Of(problem, definition) : null;

    private static Flaw? Backslash(Definition definition) =>
        definition switch
        {
            { Source: DefinitionKind.SvnProperty, Text: { } line } when PathBackslashes.Replace(line) != line => new(
                Rule.BackslashInPath,
                "Subversion takes a backslash for an escape and not for a separator, "
                    + $"so it fetches {definition.Url} to '{definition.Target}'.",
                "Write / instead. Repair-ExternalsDump does so through all history."
            ),
            { Source: DefinitionKind.GitModule, Text: { } path } when path.Contains('\\') => new(
                Rule.BackslashInPath,
                $"git does not take the backslash in '{path}' for a separator.",
                "Write / instead."
            ),
            _ => null,
        };

    private static Flaw? WindowsName(Definition definition) =>
        definition.Problem?.Id != ErrorId.UnsafePath && SafePath.Objection(definition.Target, onWindows: true) is { } objection
            ? new(Rule.WindowsName, $"The path '{definition.Target}' {objection}.", "Choose another with Set-External -NewPath.")
            : null;

    private static Flaw? Password(Definition definition) =>
        definition.Url is { } url && RepositoryUrl.CredentialIn(url) is not null
            ? new(
                Rule.PasswordInUrl,
                $"Whoever can read the project can read the password in {url}.",
                "Take it out, and change it, since history keeps it."
            )
            : null;

    private static Flaw? MissingPeg(Definition definition) =>
        definition is { Source: DefinitionKind.SvnProperty, Revision: { } revision, PegRevision: null }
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
        if (definition is not { Source: DefinitionKind.SvnProperty, RepositoryRoot: { } root, Url: { } url })
        {
            return null;
        }

        if (!SvnUrl.IsAbsolute(definition.Repository) || RepositoryUrl.Server(root) != RepositoryUrl.Server(url))
        {
            return null;
        }

        var path = SvnUrl.PathBelow("file://" + RepositoryUrl.PathOf(root), "file://" + RepositoryUrl.PathOf(url));
        if (string.IsNullOrEmpty(path))
        {
            return null;
        }

        return new(
            Rule.AbsoluteUrl,
            $"{url} is in the same repository, and breaks when that moves.",
            $"Write ^/{SvnUrl.Escape(path)}, or run Update-ExternalsUrl -Relative."
        );
    }

    /// <summary>The first of the conventional folders decides, so that a source folder called "tags" in a trunk is none.</summary>
    private static bool IsInTag(string url, string? repositoryRoot)
    {
        var pathInRepository = repositoryRoot is null ? null : SvnUrl.PathBelow(repositoryRoot, url);
        var segments = (pathInRepository ?? RepositoryUrl.PathOf(url)).Split('/');
        return segments.FirstOrDefault(segment => segment is "trunk" or "branches" or "tags") == "tags";
    }

    private Flaw? Values(Definition definition) => Failure(() => CheckValues(definition));

    private void CheckValues(Definition definition)
    {
        SafeValues.Check(definition.Url ?? definition.Repository, definition.Branch, definition.Revision, trustsOptions);
        if (definition.Scm != Scm.Svn)
        {
            return;
        }

        var revisions = new[] { definition.Revision, definition.PegRevision }.OfType<string>();
        foreach (var revision in revisions)
        {
            // Fails for what is no revision.
            Revisions.ForSvn(revision);
        }
    }

    /// <summary>Where only the server knows the SCM, an option that either of them takes will do.</summary>
    private Flaw? Options(Definition definition)
    {
        var wanted = new Wanted("", definition.Scm, null) { Options = definition.Options };
        var flaws = audits
            .Where(audit => definition.Scm is null || audit.Kind == definition.Scm)
            .Select(audit => Failure(() => audit.CheckOptions(wanted)))
            .ToList();
        return flaws.Contains(null) ? null : flaws[0];
    }

    private Flaw? Collision(Definition definition)
    {
        var earlier = byPath[definition.Path].TakeWhile(other => !ReferenceEquals(other, definition));
        if (earlier.FirstOrDefault(other => other.Path == definition.Path) is { } same)
        {
            return new(Rule.DuplicateTarget, $"'{same.Path}' is already defined ({same.Place}).", "Remove one of the two.");
        }

        if (earlier.FirstOrDefault() is { } alike)
        {
            return new(
                Rule.CaseCollision,
                $"On Windows and macOS this is the same folder as '{alike.Path}' ({alike.Place}).",
                "Give one of the two another path."
            );
        }

        return null;
    }

    /// <summary>What floats inside a frozen external of a tag makes the tag float too.</summary>
    private Flaw? FloatingInTag(Definition definition)
    {
        var steps = definition.Owner.Lineage.Select(project => project.Definition).OfType<Definition>().Prepend(definition);
        if (!steps.Any(IsDefinedInTag) || definition.IsFrozen)
        {
            return null;
        }

        return new(
            Rule.FloatingInTag,
            $"It is in a tag and follows the tip of {definition.Url}, so the tag changes.",
            "Give it a revision. New-ExternalsTag freezes the externals of a new tag."
        );
    }

    private bool IsDefinedInTag(Definition definition)
    {
        if (definition.Source == DefinitionKind.SvnProperty)
        {
            return definition.FolderUrl is { } folderUrl && IsInTag(folderUrl, definition.RepositoryRoot);
        }

        return definition.Owner.Definition is null
            && inspection.Source is { Scm: Scm.Svn, Url: { } url } main
            && IsInTag(url, main.RepositoryRoot);
    }
}
