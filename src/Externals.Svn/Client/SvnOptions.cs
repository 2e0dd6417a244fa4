namespace Externals.Svn.Client;

/// <summary>Sorts the further options of a call by the subcommands they apply to, for both clients.</summary>
internal static class SvnOptions
{
    public static readonly string[] SigningIn =
    [
        "--username",
        "--no-auth-cache",
        "--trust-server-cert",
        "--trust-server-cert-failures",
    ];

    // An option with no subcommand is always in force, or would hide output that the client reads.
    private static readonly Dictionary<string, string[]> Subcommands = new(StringComparer.Ordinal)
    {
        ["--quiet"] = [],
        ["--verbose"] = [],
        ["--non-interactive"] = [],
        ["--ignore-externals"] = [],
        ["--no-ignore"] = [],
        ["--depth"] = ["checkout", "update", "switch", "export"],
        ["--set-depth"] = ["update", "switch"],
        ["--ignore-keywords"] = ["export"],
        ["--native-eol"] = ["export"],
    };

    public static string Name(string option) =>
        option.Split('=', 2)[0] switch
        {
            "-q" => "--quiet",
            "-v" => "--verbose",
            var name => name,
        };

    /// <summary>The value that the last option of that name has.</summary>
    public static string? Value(IEnumerable<string> options, string name) =>
        options.LastOrDefault(option => option.StartsWith(name + "=", StringComparison.Ordinal))?[(name.Length + 1)..];

    /// <summary>Whether the option is one of those that a definition may give without being trusted.</summary>
    public static bool IsKnown(string option) => Subcommands.ContainsKey(Name(option)) || SigningIn.Contains(Name(option));

    /// <summary>Leaves out the known options that <paramref name="subcommand"/> does not take; unknown ones stay.</summary>
    public static List<string> For(string subcommand, IEnumerable<string> options)
    {
        var kept = options.Where(option => Subcommands.GetValueOrDefault(Name(option))?.Contains(subcommand) ?? true).ToList();
        return Value(kept, "--set-depth") is null ? kept : Without(kept, "--depth");
    }

    public static List<string> Without(IEnumerable<string> options, params string[] names) =>
        [.. options.Where(option => !names.Contains(Name(option)))];
}
