using Externals.Platform;

namespace Externals.Providers;

/// <summary>A harmless option of an SCM's program.</summary>
/// <param name="Name">The long form.</param>
/// <param name="Commands">The subcommands that take it; it is left out of the others.</param>
public sealed record OptionRule(string Name, params string[] Commands)
{
    public string? Alias { get; init; }

    public bool TakesValue { get; init; }

    public string? Warning { get; init; }
}

/// <summary>The options that a definition from somebody else's repository may pass to a program.</summary>
public sealed class OptionTable(string program, params OptionRule[] rules)
{
    /// <summary>
    /// The words that apply to <paramref name="command"/>, a known option with its value joined into one.
    /// Any other word is refused, or with <paramref name="trust"/> passed on.
    /// </summary>
    public IReadOnlyList<string> Select(IReadOnlyList<string> words, string command, bool trust, Action<string> warn)
    {
        var selected = new List<string>();
        for (var at = 0; at < words.Count; at++)
        {
            var parts = words[at].Split('=', 2);
            var name = parts[0];
            var value = parts.Length == 2 ? parts[1] : null;
            var rule = rules.FirstOrDefault(rule => (rule.Name == name || rule.Alias == name) && (rule.TakesValue || value is null));
            if (rule is null)
            {
                if (!trust)
                {
                    throw new ExternalsException(
                        ErrorId.UnsafeOption,
                        $"The {program} option '{name}' is not on the list of harmless ones. "
                            + "Remove it from the .externals file, or pass -TrustOptions if you trust it."
                    );
                }

                selected.Add(words[at]);
                continue;
            }

            if (rule.TakesValue && value is null)
            {
                at++;
                if (at == words.Count)
                {
                    throw new ExternalsException(
                        ErrorId.InvalidManifest,
                        $"The {program} option '{rule.Name}' needs a value. Add one in the .externals file."
                    );
                }

                value = words[at];
            }

            if (rule.Warning is not null)
            {
                warn($"{rule.Name} {rule.Warning}");
            }

            if (rule.Commands.Contains(command))
            {
                selected.Add(value is null ? rule.Name : $"{rule.Name}={value}");
            }
        }

        return selected;
    }

    public IReadOnlyList<string> Select(IReadOnlyList<string> words, string command, Run run) =>
        Select(words, command, run.TrustOptions, run.Reporter.Warn);
}
