using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Puts externals on the branch that the main project has been switched to, for as long as it is on it.</summary>
internal sealed class TopicBranch(Workspace workspace, Selection selection, string branch)
{
    // By path, the overrides that were planned.
    private readonly Dictionary<string, LocalOverride> planned = [];

    /// <summary>For -WhatIf, under which the main project has stayed where it was.</summary>
    public void Rehearse(bool creates) => Plan(LocalEditing.Select(workspace, selection), whileOn: branch, creates);

    /// <summary>The definition with the override that <see cref="Rehearse"/> has left unstored.</summary>
    public Definition AsRehearsed(Definition definition) =>
        planned.TryGetValue(definition.Path, out var values) ? definition with { Local = values.Over(definition.Local) } : definition;

    /// <param name="creates">Whether a branch that an external lacks is made.</param>
    /// <param name="policy">For all the externals.</param>
    /// <param name="follow">Updates all the externals.</param>
    public void Join(bool creates, Policy policy, Func<Policy, IReadOnlyList<Outcome>> follow)
    {
        var scope = LocalEditing.Select(workspace, selection);
        var editing = new LocalEditing(workspace, scope);
        var whileOn = editing.MainBranch
            ?? throw new ExternalsException(ErrorId.BranchNotFound, $"'{branch}' is no branch, so no external can be put on it.");
        var edits = Plan(scope, whileOn, creates);
        var joining = edits.ConvertAll(edit => edit.Definition);
        var paths = joining.ConvertAll(definition => definition.Path);
        policy = policy with { ProvisionalAt = paths };
        if (creates)
        {
            // A branch is made from what is checked out.
            var missing = joining.Where(definition => Folders.IsVacant(definition.FullName));
            workspace.Reconciler.Reconcile([.. missing], scope.All, policy with { IsQuiet = true });
            policy = policy with { CreatesBranchAt = paths };
        }

        var outcomes = editing.Apply(edits, () => follow(policy));
        var followed = outcomes.Select(outcome => outcome.Definition.Path);
        foreach (var definition in joining.IntersectBy(followed, definition => definition.Path))
        {
            OverrideWarnings.AboutPlainUpdate(workspace.Reporter, definition);
        }
    }

    /// <summary>The override for an external whose branches are folders.</summary>
    private static LocalOverride InFolder(Definition definition, string folder, IFolderAddresses addresses)
    {
        var url = definition.RequireUrl();
        if (definition.Branch is not null)
        {
            var repository = (definition with { Branch = null }).RequireUrl();
            var path = addresses.Split(url) is { } byConvention ? UrlPaths.PathBelow(repository, byConvention.On(folder)) : folder;
            if (path is not null)
            {
                return new LocalOverride(Branch: path, Revision: "");
            }
        }

        // An address that is written as a relative one stays so where it can, and so outlives a move of the server.
        var written = definition.Branch is null ? addresses.Split(definition.Repository) : null;
        if ((written ?? addresses.Split(url)) is not { } layout)
        {
            throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"The URL {url} does not show which part is the branch. Use Set-External -Local -Repository."
            );
        }

        return new LocalOverride(RepositoryUrl.WithoutPassword(layout.On(folder)), Branch: "", Revision: "");
    }

    private static string DescribeCreation(Definition onBranch) =>
        onBranch.Scm.FolderAddresses() is null
            ? "If the branch is new, create it in the checkout"
            : $"If the branch is new, commit it to the server as {onBranch.Url}";

    private List<LocalEdit> Plan(Scope scope, string whileOn, bool creates)
    {
        var stored = LocalFile.Read(scope.Main);
        var name = PlainName(scope.Main);
        return new LocalEditing(workspace, scope).Plan(definition =>
        {
            if (creates && definition.IsDisabled)
            {
                // The branch of an override may have gone with the checkout.
                var commands = definition.IsOverridden ? "Reset-External and Enable-External" : "Enable-External";
                throw new ExternalsException(
                    ErrorId.NotCheckedOut,
                    $"It is disabled, so there is no checkout to make the branch from. Run {commands}, then this command again."
                );
            }

            var elsewhere = stored.ApplyTo(definition, mainBranch: null).InForce();
            var known = elsewhere with { Scm = elsewhere.Scm ?? workspace.Scms.Detect(elsewhere.RequireUrl()) };
            var values = known.Scm.FolderAddresses() is { } addresses
                ? InFolder(known, addresses.FolderOfBranch(name), addresses)
                : new LocalOverride(Branch: name, Revision: "");
            planned[definition.Path] = values;
            var text = $"Keep on {name} while the main project is on it";
            if (creates)
            {
                text += $". {DescribeCreation(values.ApplyTo(known))}";
            }

            return (text, choices => choices.SetOverride(definition.Path, whileOn, values));
        });
    }

    /// <summary>The name without the folder in which the main project's SCM keeps branches.</summary>
    private string PlainName(Project main)
    {
        var path = RelativePath.Normalize(branch);
        var rest = path.Split('/', 2)[^1];
        return main.Scm.FolderAddresses()?.FolderOfBranch(rest) == path ? rest : branch;
    }
}
