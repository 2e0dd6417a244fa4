using System.Collections;
using System.Management.Automation;
using Externals.Svn;

namespace Externals.Commands;

[Cmdlet(VerbsData.ConvertTo, "SvnExternals")]
[OutputType(typeof(string))]
public sealed class ConvertToSvnExternalsCommand : ExternalsCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [AllowEmptyCollection]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    public SvnExternalsFormat Format { get; set; }

    protected override void ProcessRecord()
    {
        foreach (var item in InputObject)
        {
            try
            {
                WriteObject(ObjectLines.Write(name => Property(item, name), Format));
            }
            catch (ExternalsException error)
            {
                WriteError(ErrorMap.Record(error, item));
            }
        }
    }

    private static string? Property(PSObject item, string name)
    {
        var value = item.BaseObject is IDictionary table ? table[name] : item.Properties[name]?.Value;
        return value is null ? null : LanguagePrimitives.ConvertTo<string>(value);
    }
}
