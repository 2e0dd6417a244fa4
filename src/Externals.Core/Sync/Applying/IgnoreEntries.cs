using Externals.Manifests;
using Externals.Model;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Hides externals from the SCMs around them. Only a manifest's need it: an SCM knows its own.</summary>
public sealed class IgnoreEntries(Scms scms, Layout layout)
{
    /// <summary>Adds or removes the entries, and says whether anything changed.</summary>
    public bool Set(Definition definition, bool ignored) => SetInOwner(definition, ignored) | SetInOuter(definition, ignored);

    /// <summary>For an external in another's folder: an entry there that leaves the outer one unchanged.</summary>
    public bool SetInOuter(Definition definition, bool ignored)
    {
        if (definition.IsSubmodule || layout.Around(definition.Path) is not { } outer)
        {
            return false;
        }

        if (ScmFolder.KindAt(outer.FullName, outer.Scm) is not { } scm)
        {
            return false;
        }

        var path = RelativePath.Between(outer.FullName, definition.FullName);
        return scms[scm].SetIgnored(outer.FullName, path, ignored, isPrivate: true);
    }

    /// <summary>A file of ignore entries is of use even before the folder becomes a checkout.</summary>
    private static Scm? FutureScmOf(Project owner)
    {
        var scm = Manifest.MainSectionIn(owner.Folder)?.Scm;
        return scm.Conventions() is { VersionsFolders: false } ? scm : null;
    }

    private bool SetInOwner(Definition definition, bool ignored)
    {
        var owner = definition.Owner;

        // An entry that is kept on a folder needs that folder to be the owner's own.
        var scm = owner.Scm ?? FutureScmOf(owner);
        var isInAnother = layout.Around(definition.Path) is { } outer && outer.Path != owner.Path;
        var isOutOfReach = isInAnother && scm.Conventions() is { VersionsFolders: true };
        if (definition.Source != DefinitionKind.Manifest || scm is null || isOutOfReach)
        {
            return false;
        }

        var users = new UsersIgnoreEntries(owner);
        if (!ignored && users.Remove(definition.Target))
        {
            return false;
        }

        var isChanged = scms[scm].SetIgnored(owner.Folder, definition.Target, ignored, isPrivate: false);
        if (ignored && isChanged)
        {
            users.Remove(definition.Target);
        }
        else if (ignored && Manifest.Load(owner.Folder)?.Find(definition.Target) is null)
        {
            users.Add(definition.Target);
        }

        return isChanged;
    }
}
