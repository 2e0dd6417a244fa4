using System.Management.Automation;
using System.Text;
using Externals.Model;
using Externals.Svn;

namespace Externals.Commands;

[Cmdlet(VerbsData.ConvertFrom, "SvnExternals")]
[OutputType(typeof(SvnExternalDefinition))]
public sealed class ConvertFromSvnExternalsCommand : ExternalsCmdlet
{
    private readonly StringBuilder text = new();
    private bool needsLineEnd;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [AllowEmptyString]
    [AllowEmptyCollection]
    [AllowNull]
    public string?[]? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ParentUrl { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? RepositoryRoot { get; set; }

    protected override void BeginProcessing()
    {
        RequireUrl(ParentUrl);
        RequireUrl(RepositoryRoot);
    }

    protected override void ProcessRecord()
    {
        foreach (var piece in InputObject ?? [])
        {
            // A line end goes only between pieces, so that a single piece is measured against the limit as it is.
            if (needsLineEnd)
            {
                text.Append('\n');
            }

            text.Append(piece);
            needsLineEnd = piece is not [.., '\n'];
            if (text.Length > Limits.DefinitionBytes)
            {
                throw Terminate(SvnExternalsValue.TooLarge(), null);
            }
        }
    }

    protected override void EndProcessing()
    {
        try
        {
            var definitions = SvnExternalsValue.Parse(text.ToString()).Definitions(ParentUrl, RepositoryRoot);
            var garbled = definitions.FirstOrDefault(definition => $"{definition.Target}{definition.Url}".Contains('\uFFFD'));
            if (garbled is not null)
            {
                WriteWarning($"Line {garbled.Line} has a replacement character, so the text was probably read in the wrong encoding.");
            }

            WriteObject(definitions, enumerateCollection: true);
        }
        catch (ExternalsException error)
        {
            throw Terminate(error, ParentUrl);
        }
    }

    private void RequireUrl(string? url)
    {
        if (url is not null && !UrlPaths.IsAbsolute(url))
        {
            var error = new ExternalsException(ErrorId.InvalidArgument, $"'{url}' is not a URL. Give one that 'svn info' shows.");
            throw Terminate(error, url);
        }
    }
}
