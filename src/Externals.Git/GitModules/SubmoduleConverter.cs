using Externals.Model;
using Externals.Operations;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Git;

/// <summary>Converts between manifest sections and submodules.</summary>
public sealed class SubmoduleConverter(Workspace workspace, IGitlinks gitlinks) : IDefinitionConverter
{
    private static readonly string[] SubmoduleKeys = ["path", "url", "branch"];

    public DefinitionKind Kind => DefinitionKind.GitModule;

    public Definition ToOwnKind(TranslationRequest request)
    {
        var (blank, old, checkout, layout) = request;
        if (old.Scm != Scm.Git)
        {
            throw TranslationRequest.Refusal("A submodule cannot be a Subversion repository", "Use the .externals file for it.");
        }

        var folder = RequireGit(blank.Owner);
        if (layout.Around(old.Path) is { } outer && outer.Path != old.Owner.Path)
        {
            throw TranslationRequest.Refusal(
                $"A submodule cannot lie inside '{outer.Path}', which is another external",
                "Move it with Set-External -NewPath first."
            );
        }

        gitlinks.EnsureOwnsPath(folder, blank.Target);
        var objection = checkout switch
        {
            { Problem: { } problem } => throw problem,
            { Presence: Presence.Files } => "has files but is no checkout",
            { Presence: Presence.Checkout } => Mismatch.Between(layout.Of(old), checkout)?.Text,
            _ => null,
        };
        if (objection is not null)
        {
            throw new ExternalsException(ErrorId.DestinationOccupied, $"Its folder {objection}. Run Update-Externals first.");
        }

        return request.WithWholeAddress();
    }

    public Definition ToManifest(TranslationRequest request)
    {
        var (blank, old, _, _) = request;
        if (SettingOnlySubmodulesHave(old) is { } setting)
        {
            throw TranslationRequest.Refusal(
                $"A manifest has nothing like the submodule's '{setting}'",
                $"Remove that from {GitModulesFile.FileName} first."
            );
        }

        gitlinks.EnsureOwnsPath(RequireGit(old.Owner), old.Target);
        return blank with { Repository = old.RequireUrl(), Branch = old.Branch, Revision = old.Revision };
    }

    public Definition Complete(Definition written, Wanted place)
    {
        var head = workspace.Scms.Observe(place).Revision;
        var isFloating = head is not null && place.Revision is null;
        var commit = isFloating ? gitlinks.SharedCommit(place) : head;
        if (commit is null)
        {
            throw TranslationRequest.Refusal(
                "A submodule needs a commit that others can fetch, and this has none",
                "Push its branch first."
            );
        }

        if (commit != head)
        {
            workspace.Reporter.Warn(
                $"{written.Path}: its newest commits are not pushed, so the submodule is pinned at {Revisions.Brief(commit)}. "
                    + "They stay in the checkout."
            );
        }

        return written with { Revision = commit };
    }

    public void Claim(Definition written)
    {
        var commit = written.Revision ?? throw new InvalidOperationException($"{nameof(Complete)} gives a submodule its commit.");
        gitlinks.Link(written.Owner.Folder, written.Target, commit);
    }

    public void Release(Definition old, Action removeDefinition)
    {
        gitlinks.Unlink(old.Owner.Folder, old.Target, old.Alias ?? old.Target);
        removeDefinition();
        gitlinks.StageFile(old.Owner.Folder);
    }

    private static string? SettingOnlySubmodulesHave(Definition submodule)
    {
        var path = Path.Join(submodule.Owner.Folder, GitModulesFile.FileName);
        var document = TextFile.Read(path) ?? new TextDocument([]);
        var section = new GitModulesFile(document, path).Find(submodule.Target);
        if (section?.Values.Keys.Except(SubmoduleKeys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } key)
        {
            return key;
        }

        return submodule.Branch == "." ? "branch = ." : null;
    }

    private static string RequireGit(Project owner)
    {
        if (owner.Scm != Scm.Git)
        {
            throw TranslationRequest.Refusal("Only a git checkout has submodules", "Run the command in a clone of the project.");
        }

        return owner.Folder;
    }
}
