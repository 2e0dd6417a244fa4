using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Externals.Model;
using Externals.Platform;

namespace Externals.Commands;

/// <summary>Completes the paths of the externals of -Root or the location, by their start or that of their last segment.</summary>
public sealed class ExternalNameCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        PrivateLoadContext.Register();
        using var shell = PowerShell.Create(RunspaceMode.CurrentRunspace);
        var session = shell.AddScript("$ExecutionContext.SessionState").Invoke<SessionState>()[0];
        var root = fakeBoundParameters["Root"] is { } given ? session.Path.GetUnresolvedProviderPathFromPSPath($"{given}") : null;
        var start = wordToComplete.Trim('\'', '"').Replace('\\', '/');
        var location = session.Path.CurrentFileSystemLocation.ProviderPath;
        var recurse = LanguagePrimitives.IsTrue(fakeBoundParameters["Recurse"]);
        return [.. Externals(root, location, recurse).Where(external => StartsWith(external.Path, start)).Select(Completion)];
    }

    private static bool StartsWith(string path, string start) =>
        path.StartsWith(start, StringComparison.OrdinalIgnoreCase)
        || RelativePath.LastSegment(path).StartsWith(start, StringComparison.OrdinalIgnoreCase);

    private static CompletionResult Completion(External external)
    {
        var toolTip = external.Url ?? external.Path;
        return new CompletionResult(Quoted(external.Path), external.Path, CompletionResultType.ParameterValue, toolTip);
    }

    private static string Quoted(string path) =>
        char.IsAsciiLetter(path[0]) && path.All(c => char.IsLetterOrDigit(c) || c is '/' or '.' or '_' or '-')
            ? path
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(path)}'";

    private static List<External> Externals(string? root, string location, bool recurse)
    {
        try
        {
            var workspace = new ProviderRegistry(new Run(new SilentReporter(), CancellationToken.None)).Workspace;
            var main = workspace.Projects.Open(root ?? workspace.Projects.RequireRoot(location));
            return
            [
                .. workspace
                    .Sources.ReadTree(main, recurse)
                    .Definitions.Where(definition => definition.Problem?.Id != ErrorId.UnsafePath)
                    .Select(definition => definition.ToExternal()),
            ];
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return [];
        }
    }
}
