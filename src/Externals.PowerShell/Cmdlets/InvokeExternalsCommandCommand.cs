using System.Management.Automation;
using Externals.Operations;
using Externals.Platform;

namespace Externals.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "ExternalsCommand", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(PSObject))]
public sealed class InvokeExternalsCommandCommand : SelectingCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public ScriptBlock ScriptBlock { get; set; } = null!;

    [Parameter(ParameterSetName = ByName)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter SkipMain { get; set; }

    [Parameter]
    public SwitchParameter Parallel { get; set; }

    [Parameter]
    [ValidateRange(1, 256)]
    [PSDefaultValue(Value = Run.DefaultThrottleLimit)]
    public int ThrottleLimit { get; set; } = Run.DefaultThrottleLimit;

    protected override void EndProcessing()
    {
        var projects = new List<External>();
        ForEachSelection(
            (tools, selection) => projects.AddRange(ListOperation.Folders(tools.Workspace, selection with { SkipMain = SkipMain }))
        );
        var approved = projects.Distinct().Where(project => ShouldProcess(project.Path, $"Run {{{ScriptBlock}}}"));
        if (Parallel)
        {
            new ParallelBlock(this, [.. approved], Fail).Run(ScriptBlock, ThrottleLimit);
            return;
        }

        foreach (var project in approved)
        {
            WriteObject(RunIn(project), enumerateCollection: true);
        }
    }

    private void Fail(External project, Exception error) =>
        WriteError(ErrorMap.Record(new ExternalsException(ErrorId.CommandFailed, $"{project.Path}: {error.Message}", error), project));

    /// <summary>
    /// The block runs in the caller's session, one folder at a time, so that it sees the caller's variables and the terminal.
    /// </summary>
    private IEnumerable<PSObject> RunIn(External project)
    {
        const string Stack = "Externals";
        using var environment = new GitEnvironment(project);
        SessionState.Path.PushCurrentLocation(Stack);
        try
        {
            SessionState.Path.SetLocation(WildcardPattern.Escape(project.FullName));
            return ScriptBlock.InvokeWithContext(null, [new PSVariable("_", project)], project);
        }
        catch (RuntimeException error) when (error is not (PipelineStoppedException or ActionPreferenceStopException))
        {
            Fail(project, error);
            return [];
        }
        finally
        {
            SessionState.Path.PopLocation(Stack);
        }
    }
}
