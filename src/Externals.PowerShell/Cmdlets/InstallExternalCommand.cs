using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Sync;

namespace Externals.Commands;

[Cmdlet(VerbsLifecycle.Install, "External", SupportsShouldProcess = true)]
[OutputType(typeof(External))]
public sealed class InstallExternalCommand : NetworkCmdlet
{
    private readonly List<Func<string, InstallRequest>> requests = [];
    private bool isPathTyped;
    private bool isRepositoryTyped;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    public string Repository { get; set; } = "";

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    public string? Path { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public string? Branch { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public string? Revision { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public Scm? Scm { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias(nameof(External.Groups))]
    [ArgumentCompleter(typeof(GroupCompleter))]
    public string[]? Group { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias(nameof(External.IsOptional))]
    public SwitchParameter Optional { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias(nameof(External.Folders))]
    public string[]? Folder { get; set; }

    [Parameter]
    [ValidateSet(nameof(DefinitionKind.Manifest), nameof(DefinitionKind.SvnProperty))]
    public DefinitionKind Source { get; set; }

    [Parameter]
    public SwitchParameter NoCheckout { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    [Parameter(DontShow = true, ValueFromPipelineByPropertyName = true)]
    public string? Url { get; set; }

    [Parameter(DontShow = true, ValueFromPipelineByPropertyName = true)]
    public string? PegRevision { get; set; }

    protected override void BeginProcessing()
    {
        isPathTyped = IsGiven(nameof(Path));
        isRepositoryTyped = IsGiven(nameof(Repository));
    }

    protected override void ProcessRecord()
    {
        var request = new InstallRequest(Repository, RequestedPath(), string.IsNullOrEmpty(Branch) ? null : Branch, Revision, Scm)
        {
            Peg = PegRevision,
            Parts = new PartsChange(Group, Optional, Folder),
        };
        var repository = RepositoryOf(request);
        requests.Add(root => request with { Repository = repository(root) });
    }

    protected override void EndProcessing()
    {
        var findRoot = RootFrom(Root, mayBeNew: true);
        if (requests.Count > 0)
        {
            Operate(tools =>
            {
                var root = findRoot(tools.Workspace);
                var policy = new Policy { Move = new MoveOptions(Force) };
                new InstallOperation(tools.Workspace).Install(
                    root,
                    [.. requests.Select(request => request(root))],
                    Source,
                    !NoCheckout,
                    policy
                );
            });
        }
    }

    private string? RequestedPath()
    {
        if (string.IsNullOrEmpty(Path))
        {
            return null;
        }

        return isPathTyped && Root is null ? ResolvePath(Path) : Path;
    }

    /// <summary>Gives the repository to define, once the root is known.</summary>
    private Func<string, string> RepositoryOf(InstallRequest request)
    {
        // A piped definition's relative repository means nothing here, but its resolved URL does.
        if (!isRepositoryTyped && Url is { } url && !RepositoryUrl.HasScheme(Repository))
        {
            return _ => request.RepositoryIn(url);
        }

        // In svn:externals these are relative URLs, unless there is such a folder.
        var mayBeRelativeUrl = Source == DefinitionKind.SvnProperty && Repository is ['.', '.', '/', ..] or ['/', ..];
        if (mayBeRelativeUrl && !Directory.Exists(ResolvePath(Repository)))
        {
            return _ => request.Repository;
        }

        return RepositoryFrom(Repository);
    }
}
