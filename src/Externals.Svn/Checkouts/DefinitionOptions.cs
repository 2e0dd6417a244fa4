using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Svn.Checkouts;

/// <summary>The options of a definition that may reach Subversion.</summary>
internal static class DefinitionOptions
{
    private const string Unchecked = "makes Subversion accept a server certificate that it cannot verify.";

    private static readonly string[] Remote = ["checkout", "update", "info"];

    // As for svn: how to sign in and how to write files holds for the externals too, and a depth does not.
    private static readonly string[] Inheritable = [.. Client.SvnOptions.SigningIn, "--quiet", "--native-eol", "--ignore-keywords"];

    private static readonly OptionTable Harmless = new(
        "svn",
        new("--quiet", "status") { Alias = "-q" },
        new("--verbose") { Alias = "-v" },
        new("--non-interactive"),
        new("--ignore-externals"),
        new("--no-ignore"),
        new("--no-auth-cache", Remote),
        new("--username", Remote) { TakesValue = true },
        new("--trust-server-cert", Remote) { Warning = Unchecked },
        new("--trust-server-cert-failures", Remote) { TakesValue = true, Warning = Unchecked },
        new("--trust-certid") { Warning = "is no option of svn, and is left out." },
        new("--depth", "checkout", "update") { TakesValue = true },
        new("--set-depth", "update") { TakesValue = true },
        new("--ignore-keywords", "export"),
        new("--native-eol", "export") { TakesValue = true }
    );

    public static IReadOnlyList<string> For(string subcommand, Wanted wanted, OptionUse use, Run run)
    {
        var words = wanted.Options.For(Scm.Svn, use, general: use != OptionUse.Status);
        if (wanted.Options.IsInherited)
        {
            var inherited = Harmless.Select(words, subcommand, trust: true, run.Reporter.Warn);
            return [.. inherited.Where(option => IsInheritable(option) || (run.TrustOptions && IsSetting(option)))];
        }

        var selected = Harmless.Select(words, subcommand, run);
        if (subcommand is "checkout" or "update")
        {
            return selected;
        }

        // Whatever else the caller trusts was written for the operation itself, not for the questions around it.
        return [.. selected.Where(option => Client.SvnOptions.IsKnown(option) || IsSetting(option))];
    }

    /// <summary>Whether an update may do other than bring everything, as with a depth or a trusted option.</summary>
    public static bool MaySteerUpdate(Wanted wanted) =>
        !wanted.Options.IsInherited && wanted.Options.For(Scm.Svn, OptionUse.Update).Any(Steers);

    public static bool HidesUnversioned(Wanted wanted, Run run) => For("status", wanted, OptionUse.Status, run).Contains("--quiet");

    private static bool Steers(string word) =>
        Client.SvnOptions.Name(word) is "--depth" or "--set-depth" || (word.StartsWith('-') && !Client.SvnOptions.IsKnown(word));

    private static bool IsInheritable(string option) => Inheritable.Contains(option.Split('=')[0]);

    private static bool IsSetting(string option) => option.StartsWith("--config-", StringComparison.Ordinal) && option.Contains('=');
}
