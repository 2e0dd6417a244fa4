using System.Management.Automation;
using Externals.Platform;
using Externals.Svn.Dumps;

namespace Externals.Commands;

[Cmdlet(VerbsDiagnostic.Repair, "ExternalsDump", SupportsShouldProcess = true, DefaultParameterSetName = Files)]
[OutputType(typeof(ExternalChange))]
public sealed class RepairExternalsDumpCommand : ExternalsCmdlet
{
    private const string Files = "Path";

    // Lets a pipeline get as far as the error that explains it, where PowerShell would ask for the missing paths.
    private const string Piped = "Piped";

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = Files)]
    [Parameter(Position = 0, ParameterSetName = Piped)]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = Files)]
    [Parameter(Position = 1, ParameterSetName = Piped)]
    public string Destination { get; set; } = "";

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? From { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? To { get; set; }

    [Parameter]
    public SwitchParameter Relative { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] RepositoryRoot { get; set; } = [];

    [Parameter]
    public SwitchParameter KeepBackslash { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = Piped, DontShow = true)]
    public PSObject? InputObject { get; set; }

    protected override void BeginProcessing()
    {
        if (MyInvocation.ExpectingInput || InputObject is not null)
        {
            var launcher = System.IO.Path.Join(
                MyInvocation.MyCommand.Module?.ModuleBase,
                "module",
                "scripts",
                "repair-externals-dump"
            );
            throw Terminate(
                new(
                    ErrorId.PipedInput,
                    $"PowerShell's object pipeline would damage a dump. Give -Path, or pipe through the launcher {launcher}."
                ),
                null
            );
        }
    }

    protected override void EndProcessing()
    {
        var ends = new DumpEnds(Resolve(Path), Resolve(Destination), Force);
        var rules = new DumpRules
        {
            From = From,
            To = To,
            Relative = Relative,
            RepositoryRoots = RepositoryRoot,
            KeepBackslash = KeepBackslash,
        };
        var whatIf = IsGiven("WhatIf") ? IsOn("WhatIf") : LanguagePrimitives.IsTrue(GetVariableValue("WhatIfPreference"));
        var aside = Destination == DumpEnds.Standard ? new StandardErrorReporter(IsOn("Verbose")) : null;
        if (aside is not null && IsOn("Confirm"))
        {
            throw Terminate(
                new(ErrorId.InvalidArgument, "-Confirm would put its question into the dump on standard output. Use -WhatIf first."),
                null
            );
        }

        Execute(run => DumpRepair.Repair(aside is null ? run : new Run(aside, run.Cancellation), ends, rules, whatIf));
    }

    private string Resolve(string path) => path == DumpEnds.Standard ? path : ResolvePath(path);

    private bool IsOn(string name) => LanguagePrimitives.IsTrue(MyInvocation.BoundParameters.GetValueOrDefault(name));
}
