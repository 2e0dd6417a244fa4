using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;

namespace Externals.Commands;

/// <summary>One press of Tab: the word so far, and the project of -Root or of the location.</summary>
internal sealed class Completion(string word, IDictionary parameters)
{
    // The prompt is frozen while a server is asked.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly string start = word.Trim('\'', '"').Replace('\\', '/');

    /// <summary>Offers the candidates whose text, or its last segment, starts with the word. A failure offers none.</summary>
    public List<CompletionResult> Offer(Func<Workspace, Selection, IEnumerable<(string Text, string? ToolTip)>> candidates)
    {
        using var shell = PowerShell.Create(RunspaceMode.CurrentRunspace);
        var paths = shell.AddScript("$ExecutionContext.SessionState").Invoke<SessionState>()[0].Path;
        var root = parameters["Root"] is { } given ? paths.GetUnresolvedProviderPathFromPSPath($"{given}") : null;
        var location = paths.CurrentFileSystemLocation.ProviderPath;
        using var timeout = new CancellationTokenSource(Patience);
        try
        {
            using var run = new Run(new SilentReporter(), timeout.Token);
            var workspace = new ProviderRegistry(run).Workspace;
            var names = parameters["Name"] is { } name ? LanguagePrimitives.ConvertTo<string[]>(name) : null;
            var selection = new Selection(root ?? workspace.Projects.RequireRoot(location), names)
            {
                Recurse = LanguagePrimitives.IsTrue(parameters["Recurse"]),
            };
            return [.. candidates(workspace, selection).Where(candidate => Matches(candidate.Text)).Select(ResultOf)];
        }
        catch (Exception error) when (timeout.IsCancellationRequested || ExternalsException.IsExpected(error))
        {
            return [];
        }
    }

    private static CompletionResult ResultOf((string Text, string? ToolTip) candidate) =>
        new(Quoted(candidate.Text), candidate.Text, CompletionResultType.ParameterValue, candidate.ToolTip ?? candidate.Text);

    private static string Quoted(string text) =>
        char.IsAsciiLetter(text[0]) && text.All(c => char.IsLetterOrDigit(c) || c is '/' or '.' or '_' or '-')
            ? text
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'";

    private bool Matches(string text) =>
        text.StartsWith(start, StringComparison.OrdinalIgnoreCase)
        || RelativePath.LastSegment(text).StartsWith(start, StringComparison.OrdinalIgnoreCase);
}
