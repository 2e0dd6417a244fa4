using System.Management.Automation;

namespace Externals.Commands;

/// <summary>
/// Runs a script block in many folders at once, through <c>ForEach-Object -Parallel</c>, which brings <c>$using:</c> and Ctrl+C.
/// All that the block wrote in one folder is passed on together, in the order of the folders.
/// </summary>
/// <param name="cmdlet">Writes the results.</param>
/// <param name="projects">The folders.</param>
/// <param name="fail">Reports a block that threw.</param>
internal sealed class ParallelBlock(PSCmdlet cmdlet, IReadOnlyList<External> projects, Action<External, Exception> fail)
{
    // $using: is bound only in the text that ForEach-Object itself is given, so the block's text goes between these two.
    private const string Opening = """
        $args[0] | ForEach-Object -ThrottleLimit $args[1] -Parallel {
            $ExternalsTurn = @{ Project = $_; Output = [Collections.Generic.List[object]]::new(); Failure = $null }
            try {
                Set-Location -LiteralPath $_.FullName -ErrorAction Stop
                & {
        """;

    private const string Closing = """
                } $_ *>&1 | ForEach-Object { $ExternalsTurn.Output.Add($_) }
            }
            catch { $ExternalsTurn.Failure = $_.Exception }
            $ExternalsTurn
        } | & { param([object] $ExternalsDeliver) process { $ExternalsDeliver.Invoke($_.Project, $_.Output, $_.Failure) } } $args[2]
        """;

    private readonly Dictionary<External, (List<object?> Output, Exception? Failure)> finished = [];
    private int delivered;

    public void Run(ScriptBlock block, int throttleLimit)
    {
        var script = cmdlet.InvokeCommand.NewScriptBlock($"{Opening}\n{block}\n{Closing}");
        foreach (var batch in GitEnvironment.Batches(projects))
        {
            using var environment = new GitEnvironment([.. batch]);
            script.InvokeWithContext(null, [], batch, throttleLimit, new Action<External, List<object?>, Exception?>(Finish));
        }
    }

    private void Finish(External project, List<object?> output, Exception? failure)
    {
        finished[project] = (output, failure);
        while (delivered < projects.Count && finished.Remove(projects[delivered], out var next))
        {
            next.Output.ForEach(Write);
            if (next.Failure is not null)
            {
                fail(projects[delivered], next.Failure);
            }

            delivered++;
        }
    }

    private void Write(object? item)
    {
        switch (item is PSObject wrapper ? wrapper.BaseObject : item)
        {
            // What a program prints on its error stream, such as git's progress, is no error of PowerShell's.
            case ErrorRecord line when line.FullyQualifiedErrorId.StartsWith("NativeCommandError", StringComparison.Ordinal):
                cmdlet.WriteInformation(new HostInformationMessage { Message = line.Exception.Message }, ["PSHOST"]);
                break;
            case ErrorRecord error:
                cmdlet.WriteError(error);
                break;
            case WarningRecord warning:
                cmdlet.WriteWarning(warning.Message);
                break;
            case VerboseRecord verbose:
                cmdlet.WriteVerbose(verbose.Message);
                break;
            case DebugRecord debug:
                cmdlet.WriteDebug(debug.Message);
                break;
            case InformationRecord information:
                cmdlet.WriteInformation(information);
                break;
            default:
                cmdlet.WriteObject(item);
                break;
        }
    }
}
