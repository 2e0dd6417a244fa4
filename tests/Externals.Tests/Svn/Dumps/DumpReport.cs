using Externals.Model;
using Externals.Platform;

namespace Externals.Tests.Dumps;

/// <summary>Keeps what a repair reports.</summary>
internal sealed class DumpReport : IReporter
{
    public List<ExternalChange> Changes { get; } = [];

    public List<string> Warnings { get; } = [];

    public bool IsInteractive => false;

    public void Emit(object result) => Changes.Add((ExternalChange)result);

    public void Warn(string message) => Warnings.Add(message);

    public void Fail(ExternalsException error, object target) => throw error;

    public void Verbose(string message) { }

    public void Inform(string message) { }

    public void Show(Progress progress) { }

    public bool Approve(string target, string action) => true;

    public bool AskYesNo(string question) => false;

    public Credential AskCredential(string message, string userName) => null;
}
