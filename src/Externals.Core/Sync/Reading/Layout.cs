using Externals.Manifests;
using Externals.Model;

namespace Externals.Sync;

/// <summary>Where the known externals lie in relation to each other, and so what each folder should hold.</summary>
public sealed class Layout
{
    private readonly Dictionary<string, Definition> byPath = new(RelativePath.Comparer);
    private readonly Dictionary<string, List<string>> inside = new(RelativePath.Comparer);

    public Layout(IEnumerable<Definition> definitions)
    {
        foreach (var definition in definitions)
        {
            Add(definition);
        }
    }

    public Definition? At(string path) => byPath.GetValueOrDefault(path);

    /// <summary>Adds a definition, or replaces the one at its path.</summary>
    public void Add(Definition definition)
    {
        if (definition.Problem is not null)
        {
            return;
        }

        if (At(definition.Path) is null)
        {
            var foldersAbove = RelativePath.Ancestors(definition.Path).Append("");
            foreach (var folder in foldersAbove)
            {
                if (!inside.TryGetValue(folder, out var paths))
                {
                    paths = [];
                    inside[folder] = paths;
                }

                paths.Add(definition.Path);
            }
        }

        byPath[definition.Path] = definition;
    }

    /// <summary>The external whose folder most closely holds this path.</summary>
    public Definition? Around(string path) => RelativePath.Ancestors(path).Select(At).FirstOrDefault(outer => outer is not null);

    /// <summary>The externals in a folder. Submodules are not among them, since they are part of their parent.</summary>
    public IEnumerable<Definition> Inside(string path) =>
        (inside.GetValueOrDefault(path) ?? []).Select(inner => byPath[inner]).Where(inner => !inner.IsSubmodule);

    /// <summary>The main project with its options and the externals in it.</summary>
    public Wanted Of(Project main)
    {
        var section = Manifest.MainSectionIn(main.Root);
        return Wanted.ForMain(main) with
        {
            Options = new ScmOptions(section, section),
            Inner = [.. Inside("").Select(inner => inner.Path)],
        };
    }

    /// <summary>What the folder of an external should hold in this workspace, so with its override.</summary>
    public Wanted Of(Definition definition)
    {
        var inForce = definition.InForce();
        return At(inForce.Owner.Root, inForce.Path) with
        {
            Scm = inForce.Scm,
            Url = inForce.Url,
            Branch = inForce.Branch,
            IsOwnBranch = definition.Local?.Branch is { Length: > 0 },
            Revision = inForce.IsProperty ? inForce.Revision : Revisions.Pin(inForce.Revision, inForce.Scm),
            Folders = inForce.Folders,
            Options = inForce.Options,
            Details = inForce.Conventions.DetailsOf(inForce),
        };
    }

    /// <summary>A folder of the project, whether or not anything is defined there.</summary>
    public Wanted At(string root, string path) =>
        new(RelativePath.Under(root, path), null, null)
        {
            Inner = [.. Inside(path).Select(inner => RelativePath.Below(path, inner.Path)!)],
            OthersInside =
            [
                .. Inside(path)
                    .Where(inner => inner.Owner.Lineage.All(owner => owner.Path != path))
                    .Select(inner => RelativePath.Below(path, inner.Path)!),
            ],
        };
}
