using Externals.Model;

namespace Externals.Platform;

/// <summary>A reporter with nobody behind it: it shows nothing, approves everything and answers no question.</summary>
public class SilentReporter : IReporter
{
    public bool IsInteractive => false;

    public virtual bool IsRehearsal => false;

    public virtual void Emit(object result) { }

    public virtual void Fail(ExternalsException error, object? target) { }

    public virtual void Warn(string message) { }

    public virtual void Verbose(string message) { }

    public virtual void Inform(string message) { }

    public virtual void Show(Progress progress) { }

    public virtual bool Approve(string target, string action) => !IsRehearsal;

    public bool AskYesNo(string question) => false;

    public Credential? AskCredential(string message, string? userName) => null;
}
