using System.Management.Automation;
using Externals.Svn.Finding;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Find, "External")]
[OutputType(typeof(External))]
public sealed class FindExternalCommand : NetworkCmdlet
{
    private readonly List<string> files = [];
    private readonly List<string> lines = [];
    private readonly List<string> urls = [];

    [Parameter(Mandatory = true, Position = 0)]
    public string Root { get; set; } = "";

    [Parameter(ValueFromPipeline = true)]
    public PSObject?[]? Previous { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string? Include { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string? Exclude { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string? MatchedTemplate { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string? ParentTemplate { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int Depth { get; set; } = 5;

    protected override void ProcessRecord()
    {
        var items = (Previous ?? []).OfType<PSObject>();
        foreach (var item in items)
        {
            if (item.BaseObject is string line && MyInvocation.ExpectingInput)
            {
                lines.Add(line);
            }
            else if (item.BaseObject is string or FileInfo or PathInfo)
            {
                files.Add(ResolvePath(item.BaseObject is FileInfo file ? file.FullName : $"{item}"));
            }
            else
            {
                urls.Add(UrlOf(item));
            }
        }
    }

    protected override void EndProcessing()
    {
        var root = ResolveRepository(Root);
        Operate(tools =>
            new FindOperation(tools.Subversion, tools.Workspace.Scms).Find(
                new FindRequest(root, Depth)
                {
                    Include = Include,
                    Exclude = Exclude,
                    MatchedTemplate = MatchedTemplate,
                    ParentTemplate = ParentTemplate,
                    PreviousFiles = files,
                    PreviousLines = lines,
                    PreviousUrls = urls,
                }
            )
        );
    }

    private string UrlOf(PSObject item)
    {
        if (item.Properties[nameof(SvnExternalDefinition.ResolvedUrl)]?.Value is { } resolvedUrl)
        {
            return $"{resolvedUrl}";
        }

        if (item.Properties[nameof(External.Url)] is { } url)
        {
            return $"{url.Value}";
        }

        var message = $"'{item}' has no Url. Give -Previous a file, or pipe in externals or svn:externals lines.";
        throw Terminate(new ExternalsException(ErrorId.InvalidArgument, message), item);
    }
}
