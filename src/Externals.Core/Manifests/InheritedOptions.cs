using Externals.Model;

namespace Externals.Manifests;

public static class InheritedOptions
{
    /// <summary>What the <c>svn:externals</c> of a project get. Only a main project on disk has a section to read.</summary>
    public static ScmOptions From(Project owner)
    {
        if (owner.Definition is { } definition)
        {
            return definition.Options.Inherited();
        }

        var section = owner.IsRemote ? null : Manifest.MainSectionIn(owner.Root);
        return section is null ? ScmOptions.None : new ScmOptions(section, section).Inherited();
    }
}
