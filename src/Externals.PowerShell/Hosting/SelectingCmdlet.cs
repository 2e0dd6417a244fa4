using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;

namespace Externals.Commands;

/// <summary>
/// A cmdlet that works on externals chosen by name or from the pipeline. Piped input is gathered and acted on once for each project.
/// </summary>
public abstract class SelectingCmdlet : ExternalsCmdlet
{
    private protected const string ByName = "Name";
    private protected const string ByObject = "InputObject";

    private readonly List<(string Root, string Path)> pipedObjects = [];
    private readonly List<string> pipedNames = [];
    private readonly List<string> pipedFolders = [];

    /// <summary>Each cmdlet declares it, because its position differs.</summary>
    public abstract string[]? Name { get; set; }

    [Parameter(ParameterSetName = ByName)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(GroupCompleter))]
    public string[]? Group { get; set; }

    [Parameter(ParameterSetName = ByName)]
    [Parameter(ParameterSetName = ByObject)]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    [Parameter(ParameterSetName = ByObject, Mandatory = true, ValueFromPipeline = true)]
    [AllowEmptyCollection]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    /// <summary>The groups that choose externals. A cmdlet for which -Group means something else has none.</summary>
    private protected virtual IReadOnlyList<string> SelectedGroups => Group ?? [];

    private protected bool IsPiped => MyInvocation.ExpectingInput || ParameterSetName == ByObject;

    protected override void ProcessRecord()
    {
        foreach (var item in InputObject)
        {
            switch (item.BaseObject)
            {
                case string name:
                    pipedNames.Add(name);
                    break;
                case FileSystemInfo folder:
                    pipedFolders.Add(ResolvePath(folder.FullName));
                    break;
                case PathInfo location:
                    pipedFolders.Add(ResolvePath(location.Path));
                    break;
                default:
                    GatherObject(item);
                    break;
            }
        }
    }

    /// <summary>The selection by -Name, in a project that is yet to be named.</summary>
    private protected Selection NamedSelection() =>
        new("", Name)
        {
            Groups = SelectedGroups,
            Recurse = Recurse,
            Location = Location,
            Wildcard = Matcher,
        };

    /// <summary>Runs <paramref name="operation"/> for each project that is selected from.</summary>
    private protected void ForEachSelection(Action<ProviderRegistry, Selection> operation, bool allowsUrl = false)
    {
        if (IsPiped && pipedObjects.Count + pipedNames.Count + pipedFolders.Count == 0)
        {
            return;
        }

        var byName = SelectionByName(allowsUrl);
        var byPlace = SelectionsByPlace(allowsUrl);
        Operate(tools =>
        {
            List<Selection> selections = [.. byName(tools.Workspace), .. byPlace(tools.Workspace)];
            if (selections is [var only])
            {
                operation(tools, only);
                return;
            }

            foreach (var selection in selections)
            {
                tools.Workspace.Run.Attempt(selection.Root, RepositoryUrl.Mask(selection.Root), () => operation(tools, selection));
            }
        });
    }

    /// <summary>For the cmdlets that must not take "everything" for granted.</summary>
    private protected void RequireSelection(bool? all = null)
    {
        var isNamed = Name is not null || Group is not null;
        var isAll = all == true;
        var isBothOrNeither = isNamed == isAll;
        if (!IsPiped && isBothOrNeither)
        {
            var advice = all is null
                ? "Name an external, or pipe some in."
                : "Name an external, pipe some in, or pass -All; only one of them.";
            throw Terminate(new ExternalsException(ErrorId.SelectionRequired, advice), null);
        }
    }

    private void GatherObject(PSObject item)
    {
        var root = item.Properties["Root"]?.Value;
        var path = root is null ? "" : $"{item.Properties["Path"]?.Value}";
        if (root is string or PSObject { BaseObject: string } && path.Length > 0)
        {
            pipedObjects.Add(($"{root}", path));
            return;
        }

        var message = $"'{item}' has no Root and Path. Pipe in names, folders or the output of Get-Externals.";
        WriteError(ErrorMap.Record(new ExternalsException(ErrorId.InvalidArgument, message), item));
    }

    /// <summary>For -Name or piped names. Paths are resolved now, and the project is found by the worker.</summary>
    private Func<Workspace, Selection[]> SelectionByName(bool allowsUrl)
    {
        if (IsPiped && pipedNames.Count == 0)
        {
            return _ => [];
        }

        var findRoot = RootFrom(Root, allowsUrl);
        var typed = IsPiped ? [.. pipedNames] : Name;
        var names = typed?.Select(name => IsOnDrive(name) ? ResolvePath(name) : name).ToList();
        var named = NamedSelection() with { Names = names };
        return workspace =>
        {
            var inProject = named with { Root = findRoot(workspace) };
            var selection = Root is null ? inProject.WithDotAtLocation(workspace) : inProject;
            return [selection with { Names = selection.Names?.Select(name => FromRoot(selection.Root, name)).ToList() }];
        };
    }

    /// <summary>For piped objects and folders, each of which tells its own project.</summary>
    private Func<Workspace, IEnumerable<Selection>> SelectionsByPlace(bool allowsUrl)
    {
        var named = NamedSelection() with { IsExact = true };
        var objects = pipedObjects
            .GroupBy(item => item.Root, item => item.Path)
            .Select(paths => (FindRoot: RootFrom(paths.Key, allowsUrl), Paths: paths))
            .ToList();
        var start = Root is null || pipedFolders.Count == 0 ? Location : ResolvePath(Root);
        return workspace =>
        {
            var ofObjects = objects.SelectMany(group => group.Paths.Select(path => (Root: group.FindRoot(workspace), Path: path)));
            var ofFolders = pipedFolders.Count == 0 ? [] : PipedFolders.Locate(workspace, pipedFolders, start);
            return ofObjects
                .Concat(ofFolders)
                .GroupBy(place => place.Root, place => place.Path)
                .Select(paths => named with { Root = Watched(workspace, paths.Key), Names = [.. paths.Distinct()] });
        };
    }

    /// <summary>An absolute path inside the project becomes the path from its root.</summary>
    private static string FromRoot(string root, string name)
    {
        if (!Path.IsPathFullyQualified(name) || !Path.IsPathFullyQualified(root) || name.Contains('\0'))
        {
            return name;
        }

        var path = RelativePath.Between(root, name);
        return RelativePath.LeadsOutside(path) ? name : RelativePath.Shown(path);
    }

    internal static Predicate<string>? Matcher(string name)
    {
        try
        {
            var pattern = new WildcardPattern(name, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);

            // A malformed pattern throws only when it is first used.
            _ = pattern.IsMatch("");
            return WildcardPattern.ContainsWildcardCharacters(name) ? pattern.IsMatch : null;
        }
        catch (WildcardPatternException)
        {
            return null;
        }
    }
}

/// <summary>One that may also reach a server.</summary>
public abstract class SelectingNetworkCmdlet : SelectingCmdlet, INetworkParameters
{
    [Parameter]
    [ValidateRange(1, 256)]
    [PSDefaultValue(Value = Run.DefaultThrottleLimit)]
    public int ThrottleLimit { get; set; } = Run.DefaultThrottleLimit;

    [Parameter]
    [Credential]
    public PSCredential? Credential { get; set; }

    [Parameter]
    public SwitchParameter TrustOptions { get; set; }
}
