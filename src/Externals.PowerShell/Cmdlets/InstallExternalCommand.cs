using System.Management.Automation;
using Externals.Checkouts;
using Externals.Operations;
using Externals.Planning;
using Externals.Urls;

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

    protected override void BeginProcessing() =>
        (isPathTyped, isRepositoryTyped) = (IsGiven(nameof(Path)), IsGiven(nameof(Repository)));

    protected override void ProcessRecord()
    {
        var path =
            string.IsNullOrEmpty(Path) ? null
            : isPathTyped && Root is null ? ResolvePath(Path)
            : Path;
        var request = new InstallRequest(Repository, path, string.IsNullOrEmpty(Branch) ? null : Branch, Revision, Scm)
        {
            Peg = PegRevision,
        };

        // A piped definition's relative repository means nothing here, but its resolved URL does.
        var repository =
            !isRepositoryTyped && Url is { } url && !RepositoryUrl.HasScheme(Repository) ? _ => request.RepositoryIn(url)
            : Source == DefinitionKind.SvnProperty
            && Repository is ['.', '.', '/', ..] or ['/', ..]
            && !Directory.Exists(ResolvePath(Repository))
                ? _ => request.Repository
            : RepositoryFrom(Repository);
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
}
