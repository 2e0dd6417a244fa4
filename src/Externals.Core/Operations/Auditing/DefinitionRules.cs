using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Operations;

/// <summary>What can be seen to be wrong with a definition without asking a server.</summary>
internal sealed class DefinitionRules(Inspection inspection, IReadOnlyList<IScmAudit> audits, bool trustsOptions)
{
    private static readonly Rule[] ReportOrder =
    [
        Rule.BackslashInPath,
        Rule.DuplicateTarget,
        Rule.CaseCollision,
        Rule.WindowsName,
        Rule.PasswordInUrl,
        Rule.FloatingInTag,
        Rule.RevisionWithoutPeg,
        Rule.PeggedRelativeUrl,
        Rule.MovingRevision,
        Rule.AbsoluteUrl,
    ];

    private readonly ILookup<string, Definition> byPath = inspection.Reading.Definitions.ToLookup(
        definition => definition.Path,
        StringComparer.OrdinalIgnoreCase
    );

    public IEnumerable<Flaw> Check(Definition definition)
    {
        Flaw?[] refusals = [Problem(definition), Values(definition), Options(definition)];
        Flaw?[] others =
        [
            Collision(definition),
            WindowsName(definition),
            Password(definition),
            FloatingInTag(definition),
            MovingRevision(definition, asksServer: false),
            .. audits.SelectMany(audit => audit.Check(definition)),
        ];
        var inOrder = others.OfType<Flaw>().OrderBy(flaw => Array.IndexOf(ReportOrder, flaw.Rule));
        return refusals.OfType<Flaw>().Concat(inOrder).DistinctBy(flaw => flaw.Rule);
    }

    /// <summary>For the section <c>[.]</c>, which has an address and options but no path.</summary>
    public IEnumerable<Flaw> CheckMain(Definition section) => new[] { Options(section), Password(section) }.OfType<Flaw>();

    /// <summary>A revision that looks like a freeze and is none.</summary>
    public Flaw? MovingRevision(Definition definition, bool asksServer)
    {
        var isFrozen = definition is { IsFrozen: true, Problem: null, IsSubmodule: false };
        if (!isFrozen || Values(definition) is not null)
        {
            return null;
        }

        const string Fix = "Check it out and run Lock-External, which writes a revision that lasts.";
        if (audits.Any(audit => audit.HasMovingDate(definition)))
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

    private static Flaw? WindowsName(Definition definition)
    {
        if (definition.Problem?.Id == ErrorId.UnsafePath)
        {
            return null;
        }

        if (SafePath.Objection(definition.Target, onWindows: true) is not { } objection)
        {
            return null;
        }

        return new(Rule.WindowsName, $"The path '{definition.Target}' {objection}.", "Choose another with Set-External -NewPath.");
    }

    private static Flaw? Password(Definition definition)
    {
        if (definition.Url is not { } url || RepositoryUrl.CredentialIn(url) is null)
        {
            return null;
        }

        return new(
            Rule.PasswordInUrl,
            $"Whoever can read the project can read the password in {url}.",
            "Remove the password from the URL. Change the password too, because old revisions still show it."
        );
    }

    private Flaw? Values(Definition definition) => Failure(() => CheckValues(definition));

    private void CheckValues(Definition definition)
    {
        SafeValues.Check(definition.Url ?? definition.Repository, definition.Branch, definition.Revision, trustsOptions);

        // These fail for what is no revision.
        Revisions.Pin(definition.Revision, definition.Scm);
        Revisions.Pin(definition.PegRevision, definition.Scm);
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
        if (definition is { IsProperty: true, FolderUrl: { } folderUrl })
        {
            return definition.Scm.FolderAddresses()?.IsInTag(folderUrl, definition.RepositoryRoot) == true;
        }

        return definition is { IsProperty: false, Owner.Definition: null } && inspection.IsInTag;
    }
}
