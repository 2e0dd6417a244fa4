using Externals.Formats;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Says a definition again as another kind, or fails with what that kind cannot say. It changes nothing.</summary>
internal sealed class Translation(Workspace workspace, IGitlinks gitlinks, TreeReader treeReader, Layout layout)
{
    private static readonly string[] SubmoduleKeys = ["path", "url", "branch"];

    public static ExternalsException Refusal(string cause, string nextStep) =>
        new(ErrorId.NotSupported, $"{cause}, so the definition stays as it is. {nextStep}");

    public Definition To(DefinitionKind kind, Project owner, Definition old, Checkout checkout)
    {
        SafeValues.Check(old.Url!, old.Branch, old.Revision, workspace.Run.TrustOptions);
        var scm = old.Scm ?? workspace.Scms.Detect(old.Url!);
        old = old with { Scm = scm };
        var blank = new Definition(owner, kind, old.OwnPath, "") { Scm = scm };
        if (kind != DefinitionKind.Manifest && Enum.GetValues<OptionUse>().Any(use => old.Options.For(scm, use).Count > 0))
        {
            throw Refusal("Only a manifest can hold options", "Remove the scm_opts, git_opts or svn_opts that apply to it first.");
        }

        return kind switch
        {
            DefinitionKind.SvnProperty => AsProperty(blank, old),
            DefinitionKind.GitModule => AsSubmodule(blank, old, checkout),
            _ when old.Source == DefinitionKind.SvnProperty => FromProperty(blank, old, checkout),
            _ when old.Source == DefinitionKind.GitModule => FromSubmodule(blank, old),
            _ => blank with { Repository = WholeAddress(old), Branch = old.Branch, Revision = old.Revision },
        };
    }

    /// <summary>Each kind and each project starts a relative address from somewhere else.</summary>
    private static string WholeAddress(Definition old) => (old with { Scm = null, Branch = null }).Url ?? old.Repository;

    private Definition FromProperty(Definition blank, Definition old, Checkout checkout)
    {
        if (old.PegRevision is not null && old.PegRevision != old.Revision)
        {
            throw Refusal(
                $"A manifest has one revision, and this has -r{old.Revision} and the peg @{old.PegRevision}",
                "Give both the same value first."
            );
        }

        var isInPlace = checkout.Presence == Presence.Checkout && Mismatch.Between(layout.Of(old), checkout) is null;
        var origin = isInPlace && !old.IsFollowedThroughHistory ? null : treeReader.Probe(old);
        var isFile = origin is null ? checkout.IsFile : origin.Kind == ItemKind.File;
        if (isFile)
        {
            throw Refusal("A manifest cannot name a single file", "Name its folder instead, or copy the file into the project.");
        }

        // A manifest's revision is its peg too, and with no peg -r follows the folder back through its moves.
        if (
            origin?.Url is { } url
            && old.PegRevision != old.Revision
            && RepositoryUrl.Identity(url) != RepositoryUrl.Identity(old.Url!)
        )
        {
            throw Refusal(
                $"A manifest has no peg, and in revision {old.Revision} this was at {url}",
                "Name that URL, with the revision as its peg."
            );
        }

        var next = SvnLayout.Of(old.Url!) is { Rest: "" } parts
            ? blank with { Repository = parts.Repository, Branch = parts.Branch }
            : blank with { Repository = old.Url! };
        return Editing.FrozenAt(next, old.Revision);
    }

    private Definition FromSubmodule(Definition blank, Definition old)
    {
        if (SettingOnlySubmodulesHave(old) is { } setting)
        {
            throw Refusal(
                $"A manifest has nothing like the submodule's '{setting}'",
                $"Remove that from {GitModulesFile.FileName} first."
            );
        }

        gitlinks.EnsureOwnsPath(RequireGit(old.Owner), old.Target);
        return blank with { Repository = old.Url!, Branch = old.Branch, Revision = old.Revision };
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

    private Definition AsProperty(Definition blank, Definition old)
    {
        if (old.Scm != Scm.Svn)
        {
            throw Refusal("svn:externals cannot name a git repository", "The manifest is the place for it.");
        }

        var ownerCheckout = workspace.Scms.Observe(Wanted.ForMain(blank.Owner) with { Folder = blank.Owner.Folder });
        if (ownerCheckout is not { Scm: Scm.Svn, RepositoryRoot: { } root })
        {
            throw Refusal("Only a Subversion working copy has svn:externals", "The manifest is the place for it.");
        }

        // In its own repository a relative URL outlives a move of the server.
        var url = SvnUrl.PathBelow(root, old.Url!) is { Length: > 0 } path ? $"^/{SvnUrl.Escape(path)}" : old.Url!;
        return Editing.FrozenAt(blank with { Repository = url, FolderUrl = ownerCheckout.Url, RepositoryRoot = root }, old.Revision);
    }

    private Definition AsSubmodule(Definition blank, Definition old, Checkout checkout)
    {
        if (old.Scm != Scm.Git)
        {
            throw Refusal("A submodule cannot be a Subversion repository", "The manifest is the place for it.");
        }

        var folder = RequireGit(blank.Owner);
        if (layout.Around(old.Path) is { } outer && outer.Path != old.Owner.Path)
        {
            throw Refusal(
                $"A submodule cannot lie inside '{outer.Path}', which is another external",
                "Move it with Set-External -NewPath first."
            );
        }

        gitlinks.EnsureOwnsPath(folder, blank.Target);
        var objection = checkout.Presence switch
        {
            Presence.Unreadable => throw checkout.Problem!,
            Presence.Files => "has files but is no checkout",
            Presence.Checkout => Mismatch.Between(layout.Of(old), checkout)?.Text,
            _ => null,
        };
        if (objection is not null)
        {
            throw new ExternalsException(ErrorId.DestinationOccupied, $"Its folder {objection}. Run Update-Externals first.");
        }

        return blank with { Repository = WholeAddress(old), Branch = old.Branch, Revision = old.Revision };
    }

    private static string RequireGit(Project owner)
    {
        if (owner.Scm != Scm.Git)
        {
            throw Refusal("Only a git checkout has submodules", "Run the command in a clone of the project.");
        }

        return owner.Folder;
    }
}
