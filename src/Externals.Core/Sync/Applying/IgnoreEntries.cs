using Externals.Formats;
using Externals.Model;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Hides externals from the SCMs around them. Only a manifest's need it: svn and git know their own.</summary>
public sealed class IgnoreEntries(Scms scms, Layout layout)
{
    /// <summary>Adds or removes the entries, and says whether anything changed.</summary>
    public bool Set(Definition definition, bool ignored) => SetInOwner(definition, ignored) | SetInOuter(definition, ignored);

    /// <summary>For an external in another's folder: an entry there that leaves the outer one unchanged.</summary>
    public bool SetInOuter(Definition definition, bool ignored) =>
        definition.Source != DefinitionKind.GitModule
        && layout.Around(definition.Path) is { } outer
        && ScmFolder.KindAt(outer.FullName, outer.Scm) is { } scm
        && scms[scm].SetIgnored(outer.FullName, RelativePath.Below(outer.Path, definition.Path)!, ignored, isPrivate: true);

    private bool SetInOwner(Definition definition, bool ignored)
    {
        var owner = definition.Owner;

        // A .gitignore is of use before the first "git init" too; svn:ignore needs a parent folder of the owner's own.
        var scm = owner.Scm ?? (Manifest.MainSectionIn(owner.Folder)?.Scm == Scm.Git ? Scm.Git : null);
        var isOutOfReach = scm == Scm.Svn && layout.Around(definition.Path) is { } outer && outer.Path != owner.Path;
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
