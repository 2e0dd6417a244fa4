using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Puts a definition's options where git takes them.</summary>
internal static class GitOptions
{
    // Verbosity has no subcommand, as only the module reads git's output.
    private static readonly OptionTable Harmless = new(
        "git",
        new("--quiet") { Alias = "-q" },
        new("--verbose") { Alias = "-v" },
        new("--progress"),
        new("--no-progress"),
        new("--no-pager"),
        new("--no-optional-locks"),
        new("--short") { Alias = "-s" },
        new("--ff-only"),
        new("--depth", "clone") { TakesValue = true },
        new("--shallow-since", "clone") { TakesValue = true },
        new("--filter", "clone") { TakesValue = true },
        new("--single-branch", "clone"),
        new("--no-single-branch", "clone"),
        new("--sparse", "clone"),
        new("--no-hardlinks", "clone"),
        new("--no-tags", "clone", "fetch"),
        new("--tags", "fetch"),
        new("--prune", "fetch"),
        new("--ipv4", "clone", "fetch") { Alias = "-4" },
        new("--ipv6", "clone", "fetch") { Alias = "-6" },
        new("--untracked-files", "status") { TakesValue = true },
        new("--ignore-externals")
    );

    private static readonly string[] Globals =
    [
        "--config-env",
        "--exec-path",
        "--namespace",
        "--no-replace-objects",
        "--literal-pathspecs",
        "--no-lazy-fetch",
        "--no-advice",
    ];

    /// <summary>The start of a command line: the global options, the subcommand, and its options.</summary>
    public static string[] Command(string subcommand, Wanted wanted, OptionUse use, Run run)
    {
        var (before, after) = Split(subcommand, wanted, use, run);
        return [.. before, subcommand, .. after];
    }

    public static (List<string> Global, List<string> Own) Split(string subcommand, Wanted wanted, OptionUse use, Run run)
    {
        var words = Harmless.Select(wanted.Options.For(Scm.Git, use, general: use != OptionUse.Status), subcommand, run);
        var global = new List<string>();
        var own = new List<string>();
        for (var at = 0; at < words.Count; at++)
        {
            if (words[at] == "-c" && at + 1 < words.Count)
            {
                global.AddRange([words[at], words[at + 1]]);
                at++;
            }
            else if (Globals.Contains(words[at].Split('=')[0]))
            {
                global.Add(words[at]);
            }
            else
            {
                own.Add(words[at]);
            }
        }

        return (global, own);
    }
}
