using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>A main project, all that it defines, and the part that the caller chose.</summary>
public sealed record Scope(Project Main, IReadOnlyList<Definition> All, IReadOnlyList<Definition> Chosen)
{
    /// <summary>The chosen externals and those nested in them, without submodules, which follow their parent.</summary>
    public IReadOnlyList<Definition> Checkouts => [.. WithNested.Where(definition => !definition.IsSubmodule)];

    public IEnumerable<Definition> WithNested
    {
        get
        {
            var chosen = Chosen.ToHashSet(ReferenceEqualityComparer.Instance);
            var paths = Chosen.Select(definition => definition.Path).ToHashSet();
            return All.Where(definition =>
                chosen.Contains(definition)
                || definition.Owner.Lineage.Any(owner => owner.Definition is not null && paths.Contains(owner.Path))
            );
        }
    }
}

/// <summary>Finds main projects on disk.</summary>
public sealed class Projects(Run run, Scms scms, DefinitionSources sources)
{
    /// <summary>The project that holds <paramref name="location"/>; null if none does.</summary>
    public string? FindRoot(string location)
    {
        var candidates = Upwards(location).Where(IsTop).ToList();
        if (candidates.Count < 2 || Manifest.ExistsIn(candidates[0]))
        {
            return candidates.FirstOrDefault();
        }

        var nearest = candidates[0];
        var own = Read(nearest);
        if (own.Definitions.Count > 0 || own.Problems.Count > 0)
        {
            return nearest;
        }

        // A checkout that defines nothing belongs to the project whose external it is.
        return candidates.Skip(1).FirstOrDefault(DefinesNearest) ?? nearest;

        bool DefinesNearest(string outer) =>
            Read(outer).Definitions.Any(definition => RelativePath.Comparer.Equals(definition.FullName, nearest));

        Reading Read(string folder) => sources.Read([Open(folder)], recurse: false);
    }

    /// <summary>The nearest working copy or exported tree, even if it is another project's external.</summary>
    public static string? NearestRoot(string location) => Upwards(location).FirstOrDefault(IsTop);

    public string RequireRoot(string location) => FindRoot(location) ?? throw NoProject(location, "Run the command inside a project, or pass -Root.");

    /// <summary>The project in exactly this folder. Its SCM is null if it is no checkout.</summary>
    public Project Open(string root)
    {
        if (!Directory.Exists(root))
        {
            throw new ExternalsException(ErrorId.PathNotFound, $"The folder '{root}' does not exist. Check -Root.");
        }

        var scm = ScmFolder.KindAt(root, PreferredScm(root));
        if (scm is not null)
        {
            return new Project(root, scm);
        }

        return new Project(root, ScmThatVersions(root));
    }

    public Scope Select(Selection selection) => Select(Require(selection.Root), selection, out _);

    public Scope Select(Project main, Selection selection, out Reading reading)
    {
        reading = sources.ReadTree(main, selection.Recurse);
        var knownPaths = reading.Definitions.Select(definition => definition.Path).Append(".");
        if (selection is { IsExact: true, Recurse: false, Names: { } paths } && paths.Except(knownPaths).Any())
        {
            // Piped objects may come from a command that did recurse.
            reading = sources.ReadTree(main, recurse: true);
        }

        return new Scope(main, reading.Definitions, selection.Pick(reading, run.Reporter));
    }

    /// <summary>The project in this folder, which must be a checkout or have a manifest.</summary>
    public Project Require(string root)
    {
        var main = Open(root);
        if (main.Scm is null && !File.Exists(Manifest.In(root)))
        {
            throw NoProject(root, "Pass the project's top folder as -Root.");
        }

        return main;
    }

    private static bool IsTop(string folder) => Manifest.ExistsIn(folder) || ScmFolder.KindAt(folder) is not null;

    private static IEnumerable<string> Upwards(string start)
    {
        for (var folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    private static ExternalsException NoProject(string folder, string nextStep) =>
        new(
            ErrorId.ProjectNotFound,
            $"'{folder}' is no git or Subversion working copy, and has no {Manifest.FileName} file. {nextStep}"
        );

    /// <summary>Which SCM counts in a folder that is a checkout of both.</summary>
    private Scm? PreferredScm(string root)
    {
        if (ScmFolder.KindsAt(root).Count() < 2)
        {
            return null;
        }

        var isDelivered = scms.DeliveredScmFolders([root]).Count > 0;
        if (isDelivered)
        {
            return ScmFolder.KindsAt(root).First(scm => !scm.Conventions().SettingsRunCommands);
        }

        return Manifest.MainSectionIn(root)?.Scm;
    }

    /// <summary>Where folders are under version control, any of them can be a main project.</summary>
    private Scm? ScmThatVersions(string folder)
    {
        var nearest = Upwards(folder).Select(above => ScmFolder.KindsAt(above).ToList()).FirstOrDefault(kinds => kinds.Count > 0);
        foreach (var scm in nearest ?? [])
        {
            var isVersioned = scms.IsVersioned(folder, scm);
            if (isVersioned)
            {
                return scm;
            }
        }

        return null;
    }
}
