using Externals.Model;

namespace Externals.Platform;

/// <summary>
/// Reports while a dump takes up standard output, where PowerShell would also print objects, warnings and questions.
/// </summary>
public sealed class StandardErrorReporter(bool isVerbose) : SilentReporter
{
    private int progressWidth;

    public static string Describe(ExternalChange change)
    {
        static string OneLine(string? text) =>
            $"{text}".Replace("\r", "<CR>", StringComparison.Ordinal).Replace("\n", "<LF>", StringComparison.Ordinal);
        return $"r{change.Revision} {change.DefinedIn} ({change.Reason}): {OneLine(change.Before)} => {OneLine(change.After)}";
    }

    public override void Emit(object result) => Inform(result is ExternalChange change ? Describe(change) : $"{result}");

    public override void Fail(ExternalsException error, object? target) => Inform(error.Message);

    public override void Warn(string message) => Inform($"WARNING: {message}");

    public override void Verbose(string message)
    {
        if (isVerbose)
        {
            Inform(message);
        }
    }

    public override void Inform(string message)
    {
        Draw("");
        Console.Error.WriteLine(RepositoryUrl.Mask(message));
    }

    public override void Show(Progress progress) =>
        Draw(progress.IsDone || Console.IsErrorRedirected ? "" : $"{progress.Activity}: {progress.Status}");

    private void Draw(string status)
    {
        if (status != "" || progressWidth > 0)
        {
            Console.Error.Write($"{status.PadRight(progressWidth)}\r");
            progressWidth = status.Length;
        }
    }
}
