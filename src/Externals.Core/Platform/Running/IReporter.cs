using Externals.Model;

namespace Externals.Platform;

/// <summary>The user's end of an operation. Every member may be called from any thread.</summary>
public interface IReporter
{
    /// <summary>Whether somebody is at a terminal to answer questions.</summary>
    bool IsInteractive { get; }

    /// <summary>Whether this is <c>-WhatIf</c>, under which not even bookkeeping is written.</summary>
    bool IsRehearsal => false;

    void Emit(object result);

    /// <summary>Reports a failure that does not stop the operation.</summary>
    void Fail(ExternalsException error, object? target);

    void Warn(string message);

    void Verbose(string message);

    /// <summary>Shows text that is meant for the person and not for the pipeline.</summary>
    void Inform(string message);

    void Show(Progress progress);

    /// <summary>Asks leave for a change; false under <c>-WhatIf</c>, which prints it instead.</summary>
    bool Approve(string target, string action);

    /// <summary>Shows nothing while <paramref name="work"/> runs, because a program that it starts asks on the terminal.</summary>
    T LendTerminal<T>(Func<T> work) => work();

    bool AskYesNo(string question);

    /// <summary>Asks for a user name and password; null when the user declines.</summary>
    Credential? AskCredential(string message, string? userName);
}

/// <summary>The state of one progress bar. Bar 0 is the whole operation; the others lie under it.</summary>
public sealed record Progress(int Bar, string Activity, string Status, int Percent = -1, bool IsDone = false);
