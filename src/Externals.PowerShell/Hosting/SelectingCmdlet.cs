using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;

namespace Externals.Commands;

/// <summary>A cmdlet that works on externals chosen by name or from the pipeline. Piped input is gathered and acted on once for each project.</summary>
public abstract class SelectingCmdlet : ExternalsCmdlet
{
    private protected const string ByName = "Name";
    private protected const string ByObject = "InputObject";

    private readonly List<(string Root, string Path)> piped = [];

    /// <summary>Each cmdlet declares it, because its position differs.</summary>
    public abstract string[]? Name { get; set; }

    [Parameter(ParameterSetName = ByName)]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    [Parameter(ParameterSetName = ByObject, Mandatory = true, ValueFromPipeline = true)]
    [AllowEmptyCollection]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    private protected bool IsPiped => MyInvocation.ExpectingInput || ParameterSetName == ByObject;

    protected override void ProcessRecord()
    {
        foreach (var item in InputObject)
        {
            var root = item.Properties["Root"]?.Value;
            var path = root is null ? "" : $"{item.Properties["Path"]?.Value}";
            if (root is string or PSObject { BaseObject: string } && path.Length > 0)
            {
                piped.Add(($"{root}", path));
            }
            else
            {
                var error = new ExternalsException(
                    ErrorId.InvalidArgument,
                    $"'{item}' has no Root and Path. Pipe in the output of Get-Externals, or use -Name."
                );
                WriteError(ErrorMap.Record(error, item));
            }
        }
    }

    /// <summary>The selection by -Name, in a project that is yet to be named.</summary>
    private protected Selection NamedSelection() =>
        new("", Name)
        {
            Recurse = Recurse,
            Location = Location,
            Wildcard = Matcher,
        };

    /// <summary>Runs <paramref name="operation"/> for each project that is selected from.</summary>
    private protected void ForEachSelection(Action<ProviderRegistry, Selection> operation, bool allowsUrl = false)
    {
        var projects = SelectedProjects(allowsUrl);
        if (projects.Count == 0)
        {
            return;
        }

        Operate(tools =>
        {
            foreach (var project in projects)
            {
                var selection = project.Selection with { Root = project.FindRoot(tools.Workspace) };
                if (!IsPiped && Root is null)
                {
                    selection = selection.WithDotAtLocation(tools.Workspace);
                }

                if (projects.Count == 1)
                {
                    operation(tools, selection);
                }
                else
                {
                    tools.Workspace.Run.Attempt(selection.Root, RepositoryUrl.Mask(selection.Root), () => operation(tools, selection));
                }
            }
        });
    }

    /// <summary>For the cmdlets that must not take "everything" for granted.</summary>
    private protected void RequireSelection(bool? all = null)
    {
        var isNamed = Name is not null;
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

    private List<(Func<Workspace, string> FindRoot, Selection Selection)> SelectedProjects(bool allowsUrl)
    {
        var named = NamedSelection();
        if (!IsPiped)
        {
            return [(RootFrom(Root, allowsUrl), named)];
        }

        return piped
            .GroupBy(item => item.Root, item => item.Path)
            .Select(paths => (RootFrom(paths.Key, allowsUrl), named with { Names = [.. paths.Distinct()], IsExact = true }))
            .ToList();
    }

    private static Predicate<string>? Matcher(string name)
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
