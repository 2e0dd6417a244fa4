using System.Text.RegularExpressions;
using Externals.Servers;

namespace Externals.Svn.Client;

/// <summary>Turns what Subversion says into an <see cref="ExternalsException"/>, for both clients.</summary>
internal static partial class SvnErrors
{
    /// <summary>The codes for a local path that Subversion does not know: no working copy, no such node, not versioned.</summary>
    public static readonly int[] Unversioned = [155007, 155010, 150000, 200005];

    private const int HookRefused = 165001;

    // The first match wins: Subversion wraps a cause in vaguer errors, such as E170013 around every failure to connect.
    private static readonly Rule[] Rules =
    [
        new(
            ErrorId.HostKeyUnknown,
            [],
            ["Host key verification failed", "host key is not cached", "POTENTIAL SECURITY BREACH", "SSH server not trusted"]
        ),
        new(ErrorId.CertificateUntrusted, [230001], []),
        new(
            ErrorId.AuthenticationFailed,
            [170001, 175013, 215004, 120190, 120191, 220000, 220001, 220004],
            [
                "Permission denied (",
                "Permission denied, please",
                "Too many authentication failures",
                "No supported authentication methods",
                "Cannot answer interactive prompts",

                // SharpSvn's own ssh client says no more than this.
                "E170012: Authentication failed",
            ]
        ),
        new(ErrorId.ConnectionDropped, [], ["Connection reset"]),
        new(
            ErrorId.ServerUnreachable,
            [111, 113, 670002, 670003, 670005, 670008, 730061, 731001],
            ["Can't connect to host", "Unknown hostname", "ssh: connect to host", "Could not resolve hostname"]
        ),
        new(ErrorId.ServerStalled, [175012, 70007], []),
        new(ErrorId.ConnectionDropped, [210002, 32, 54, 104, 120106, 120108, 730053, 730054], []),
        new(ErrorId.Locked, [155004, 155037, 200033], []),
        new(ErrorId.OutOfDate, [155011, 160024, 160028, 170004], []),
        new(ErrorId.Conflict, [155015], ["remains in conflict"]),
        new(ErrorId.RevisionNotFound, [160006], []),
        new(ErrorId.NotSupported, [], ["refers to a file, not a directory"]),
        new(ErrorId.FileAccessFailed, [13, 27, 28, 30, 36, 122, 200031, 720005, 720032, 720112], []),
        new(
            ErrorId.RepositoryNotFound,
            [160013, 170000, 175003, 180001, 210005],
            ["Unable to find repository location", "does not exist in revision", "Target path '"]
        ),
        new(ErrorId.ServerUnreachable, [170013], []),
    ];

    /// <param name="output">Lines such as <c>svn: E170000: words</c>, with those of ssh or a hook between them.</param>
    /// <param name="isCommit">A commit may have landed although its answer was lost, so it must not be tried again.</param>
    public static ExternalsException From(string output, bool isCommit = false, Exception? inner = null)
    {
        var words = Summarize(output);
        var id = Classify(Codes(output), words);
        if (isCommit && id == ErrorId.ConnectionDropped)
        {
            const string Doubt = "The commit may have arrived: look at the repository's log before running the command again.";
            return new(ErrorId.ScmFailed, $"{words} {Doubt}", inner);
        }

        return new(id, $"{words} {NextStep(id, words)}".TrimEnd(), inner);
    }

    /// <summary>The numbers of the errors and warnings in <paramref name="output"/>.</summary>
    public static HashSet<int> Codes(string output) =>
        [.. Code().Matches(output).Select(match => int.Parse(match.Groups[1].ValueSpan, provider: null))];

    public static ExternalsException NotInstalled(string program) =>
        new(ErrorId.ScmNotInstalled, $"The {program} program is not on PATH. {HowToInstall()}");

    public static ExternalsException TooManyEntries(SvnLocation location, SvnCall call) =>
        new(ErrorId.LimitExceeded, $"{location.Url} has more than {call.EntryLimit} entries. List a folder further down.");

    private static string HowToInstall()
    {
        if (OperatingSystem.IsWindows())
        {
            return "Install Subversion's command-line tools: an option of TortoiseSVN's installer, "
                + "or 'winget install Slik.Subversion'.";
        }

        if (OperatingSystem.IsMacOS())
        {
            return "Install it with 'brew install subversion'.";
        }

        return "Install the subversion package, for example with 'apt-get install subversion' "
            + "or 'dnf install subversion subversion-tools'.";
    }

    /// <summary>Subversion's lines as sentences on one line.</summary>
    private static string Summarize(string output)
    {
        var sentences = output
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => Prefix().Replace(line, ""))
            .Where(line => !line.Contains("remove the -q option", StringComparison.Ordinal))
            .Distinct(StringComparer.Ordinal)
            .Select(WithFullStop);
        var words = string.Join(' ', sentences);
        return words.Length > 0 ? words : "Subversion failed and gave no reason.";
    }

    private static string WithFullStop(string line)
    {
        var endsInWord = char.IsLetterOrDigit(line.LastOrDefault()) || line.EndsWith('\'');
        return endsInWord ? line + "." : line;
    }

    private static ErrorId Classify(HashSet<int> codes, string words)
    {
        // A hook may print anything, including the words of the rules.
        if (codes.Contains(HookRefused))
        {
            return ErrorId.ScmFailed;
        }

        return Array.Find(Rules, rule => rule.Matches(codes, words))?.Id ?? ErrorId.ScmFailed;
    }

    private static string? NextStep(ErrorId id, string words) =>
        id switch
        {
            ErrorId.CertificateUntrusted => ServerCertificate.Describe(QuotedUrl().Match(words).Groups[1].Value),
            ErrorId.RepositoryNotFound => "Check the URL, and that it exists at that revision.",
            ErrorId.RevisionNotFound => "Check the revision against the repository's log.",
            ErrorId.ServerUnreachable => "Check the address and the network, then run the command again.",
            ErrorId.ServerStalled or ErrorId.ConnectionDropped => "Run the command again.",
            ErrorId.OutOfDate =>
                "It has changed in the repository, if only by a commit of your own: update, then run the command again.",
            ErrorId.Conflict => "Resolve the conflict, then run the command again.",
            ErrorId.Locked => "If no other Subversion client is at work there, run 'svn cleanup' in the working copy.",
            ErrorId.FileAccessFailed when OperatingSystem.IsWindows() =>
                "Close any program that has the file open, check the permissions and the free space, then run the command again.",
            ErrorId.FileAccessFailed => "Check the permissions and the free space, then run the command again.",
            _ => null,
        };

    [GeneratedRegex("^svn(mucc)?: (warning: )?")]
    private static partial Regex Prefix();

    [GeneratedRegex("^(?:svn(?:mucc)?: (?:warning: )?)?[EW]([0-9]{6}): ", RegexOptions.Multiline)]
    private static partial Regex Code();

    [GeneratedRegex("'(https://[^']+)'")]
    private static partial Regex QuotedUrl();

    private sealed record Rule(ErrorId Id, int[] Codes, string[] Words)
    {
        public bool Matches(HashSet<int> codes, string text) =>
            codes.Overlaps(Codes) || Words.Any(words => text.Contains(words, StringComparison.Ordinal));
    }
}
