using System.Management.Automation;
using System.Management.Automation.Runspaces;

// PowerShell 7 for Windows, as far as a test needs it: runs a script with arguments, and prints what it writes.
var state = InitialSessionState.CreateDefault2();
state.ExecutionPolicy = Microsoft.PowerShell.ExecutionPolicy.Bypass;
using var shell = PowerShell.Create(state);
shell.Streams.Information.DataAdding += (_, added) =>
    Console.Write(
        ((InformationRecord)added.ItemAdded).MessageData switch
        {
            HostInformationMessage { NoNewLine: true } words => words.Message,
            var line => $"{line}\n",
        }
    );
shell.Streams.Error.DataAdding += (_, added) => Console.WriteLine(added.ItemAdded);
try
{
    shell.AddCommand(args[0]).AddParameters(args[1..]).Invoke().ToList().ForEach(Console.WriteLine);
    return 0;
}
catch (RuntimeException error)
{
    Console.WriteLine($"{error.Message}\n{error.ErrorRecord.ScriptStackTrace}");
    return 1;
}
