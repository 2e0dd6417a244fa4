using System.Text;

namespace Externals.Platform;

/// <summary>A program to run, with no shell in between.</summary>
public sealed record Command(string Program, IReadOnlyList<string> Arguments)
{
    public string? Folder { get; init; }

    /// <summary>Variables to set, or with a null value to remove.</summary>
    public IReadOnlyDictionary<string, string?> Environment { get; init; } = new Dictionary<string, string?>();

    public byte[]? Input { get; init; }

    /// <summary>Whether it talks to a server, and so is ended after <see cref="Limits.Stall"/> without a sign of life.</summary>
    public bool CanStall { get; init; }

    /// <summary>Called with the latest line that it prints on either stream, for a progress bar.</summary>
    public Action<string>? OnActivity { get; init; }

    /// <summary>The most output to accept; past it the program is ended with <see cref="ErrorId.LimitExceeded"/>.</summary>
    public int OutputLimit { get; init; } = 1 << 30;

    public override string ToString() =>
        string.Join(' ', Arguments.Select(a => a.Contains(' ') ? $"'{a}'" : a).Prepend(Path.GetFileNameWithoutExtension(Program)));
}

public sealed record CommandResult(int ExitCode, byte[] Output, string Error)
{
    public bool Succeeded => ExitCode == 0;

    public string Text => Encoding.UTF8.GetString(Output);
}
