using System.Text.RegularExpressions;
using Externals.Platform;
using Externals.Servers;

namespace Externals.Git;

/// <summary>Turns what git says into an error with an id, git's own words and a next step.</summary>
internal static partial class GitErrors
{
    private const int MostLines = 12;

    // git says nothing when it is ended by writing to a connection that has gone.
    private const int BrokenPipe = 128 + 13;

    private static readonly string FileAdvice = OperatingSystem.IsWindows()
        ? "Close any program that has the file open, check the permissions and the free space, then run the command again."
        : "Check the permissions and the free space, then run the command again.";

    // The first match wins: git ends most failures to connect with the same vague lines.
    private static readonly (ErrorId Id, string? NextStep, string[] Words)[] Rules =
    [
        (
            ErrorId.HostKeyUnknown,
            null,
            ["Host key verification failed", "host key is not cached", "POTENTIAL SECURITY BREACH", "Cannot confirm a host key"]
        ),
        (
            ErrorId.CertificateUntrusted,
            null,
            [
                "certificate verification failed",
                "SSL certificate problem",
                "certificate subject name",
                "SSL certificate OpenSSL verify result",

                // curl's own words, where it has schannel check against http.sslCAInfo.
                "schannel: the certificate ",
                "schannel: this certificate or one of",
                "schannel: the revocation status is unknown",

                // Windows translates schannel's sentences, but not these names and numbers.
                "SEC_E_UNTRUSTED_ROOT",
                "SEC_E_WRONG_PRINCIPAL",
                "SEC_E_CERT_EXPIRED",
                "CERT_E_CN_NO_MATCH",
                "CERT_TRUST_",
                "CRYPT_E_NO_REVOCATION_CHECK",
                "CRYPT_E_REVOCATION_OFFLINE",
                "0x80092012",
                "0x80092013",
            ]
        ),
        (
            ErrorId.AuthenticationFailed,
            null,
            [
                "Authentication failed",
                "could not read Username",
                "could not read Password",
                "unable to get password from user",
                "Permission denied (",
                "Permission denied, please",
                "No supported authentication methods",
                "Cannot answer interactive prompts",
                "returned error: 401",
                "returned error: 403",
            ]
        ),
        (
            ErrorId.FileAccessFailed,
            "Put the project into a folder with a shorter path, then run the command again.",
            ["Filename too long", "File name too long", "'$GIT_DIR' too big"]
        ),
        (
            ErrorId.ScmFailed,
            "The repository has a name that Windows cannot hold, or that git forbids. Rename it there, or choose another revision.",
            ["error: invalid path '"]
        ),
        (
            ErrorId.FileAccessFailed,
            "If you trust that folder, run that git command, then run this one again.",
            ["detected dubious ownership", "unsafe repository ("]
        ),
        (
            ErrorId.FileAccessFailed,
            FileAdvice,
            [
                "No space left on device",
                "Disk quota exceeded",
                "Read-only file system",
                ": Permission denied",
                "File too large",
                "unable to write file",
                "unable to create file",
                "unable to unlink old",
                "Out of diskspace",
            ]
        ),
        (ErrorId.ConnectionDropped, "Run the command again.", ["Connection reset", "Connection was reset"]),
        (
            ErrorId.ServerUnreachable,
            "Check the address and the network, then run the command again.",
            [
                "Could not resolve",
                "unable to look up",
                "unable to connect to",
                "Failed to connect",
                "Connection refused",
                "ssh: connect to host",
                "Network error: Connection timed out",
                "Host does not exist",
            ]
        ),
        (
            ErrorId.BranchNotFound,
            "Check the branch's name.",
            ["not found in upstream", "Could not find remote branch", "couldn't find remote ref"]
        ),
        (
            ErrorId.RepositoryNotFound,
            "Check the address.",
            [
                "does not appear to be a git repository",
                "' does not exist",
                "' not found",
                "epository not found",
                "repository not exported",
                "is this a git repository",
            ]
        ),
        (
            ErrorId.ScmFailed,
            "Switch that worktree to another branch, then run the command again.",
            ["is already checked out at", "is already used by worktree at"]
        ),
        (
            ErrorId.ScmFailed,
            "git forbids this protocol here. If you trust the address, see protocol.allow in 'git help config'.",
            ["' not allowed"]
        ),
        (ErrorId.Locked, "If no other git is at work there, delete that file.", [".lock': File exists"]),
        (
            ErrorId.WorkWouldBeLost,
            "Commit, stash or move those files, then run the command again.",
            [
                "would be overwritten",
                "would be removed",
                "would lose untracked",
                "You have unstaged changes",
                "contains uncommitted changes",
            ]
        ),
        (
            ErrorId.Conflict,
            "Resolve the conflict, then run the command again.",
            ["unmerged", "resolve your current index", "CONFLICT ("]
        ),
        (ErrorId.OutOfDate, "Run Update-Externals -Rebase, then push again.", ["(fetch first)", "(non-fast-forward)"]),
        (
            ErrorId.ConnectionDropped,
            "Run the command again.",
            [
                "hung up unexpectedly",
                "early EOF",
                "unexpected disconnect",
                "Empty reply from server",
                "Broken pipe",
                "Connection closed by",
                "kex_exchange_identification",
                "returned error: 429",
                "returned error: 502",
                "returned error: 503",
                "returned error: 504",
                "Could not read from remote repository",
                "Recv failure",
                "Send failure",
                "transfer closed with",
                "RPC failed; curl",
                "SSL_ERROR_SYSCALL",
                "Error in the pull function",
                "Error in the push function",
                "non-properly terminated",
                "unexpected eof while reading",
                "schannel: failed to receive handshake",
                "schannel: server closed abruptly",
                "Connection was aborted",
            ]
        ),
    ];

    /// <summary>git checkout says so and still ends with success.</summary>
    public static bool LeftFilesUnwritten(CommandResult result) => Unwritten().IsMatch(result.Error);

    public static ExternalsException From(CommandResult result)
    {
        var said = TerminalCode().Replace(result.Error.Trim().Length > 0 ? result.Error : result.Text, "");
        var (id, nextStep) = Classify(said, result.ExitCode);
        if (id == ErrorId.CertificateUntrusted)
        {
            nextStep = ServerCertificate.Describe(QuotedUrl().Match(said).Groups[1].Value);
        }

        var shown = Summarize(said);
        if (shown.Length == 0)
        {
            shown = $"git ended with exit code {result.ExitCode}";
        }

        return new ExternalsException(id, $"{shown.TrimEnd('.')}. {nextStep}".TrimEnd());
    }

    private static (ErrorId Id, string? NextStep) Classify(string said, int exitCode)
    {
        foreach (var rule in Rules)
        {
            if (rule.Words.Any(words => said.Contains(words, StringComparison.Ordinal)))
            {
                return (rule.Id, rule.NextStep);
            }
        }

        return exitCode == BrokenPipe
            ? (ErrorId.ConnectionDropped, "Run the command again.")
            : (ErrorId.ScmFailed, "Mend that, then run the command again.");
    }

    /// <summary>git's words on one line, without progress and hints, and without the middle if they are many.</summary>
    private static string Summarize(string said)
    {
        var lines = said.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(line => !Noise().IsMatch(line))
            .Distinct()
            .ToList();
        if (lines.Count > MostLines)
        {
            lines = [.. lines.Take(MostLines / 2), "...", .. lines.TakeLast(MostLines / 2)];
        }

        return string.Join(' ', lines);
    }

    [GeneratedRegex("^error: unable to (write file|create file|unlink old) ", RegexOptions.Multiline)]
    private static partial Regex Unwritten();

    [GeneratedRegex("'(https://[^']+)'")]
    private static partial Regex QuotedUrl();

    [GeneratedRegex(
        @"^(hint:|Cloning into|Aborting|Please (make sure|commit|move)|and the repository exists|error: unable to read askpass"
            + @"|(remote: )?(Total \d|[A-Z][a-z]+( out)? (objects|deltas|files|content|connectivity|index flags): )"
            + @"|Rebasing \(|Auto-merging |Delta compression |Updating [0-9a-f]+\.\.|From \S+$|done\.$"
            + @"|[*+-] +(\[|branch |[0-9a-f]+\.\.)|[0-9a-f]+\.\.[0-9a-f]+ )"
    )]
    private static partial Regex Noise();

    [GeneratedRegex(@"\e\[[0-9;]*[A-Za-z]")]
    private static partial Regex TerminalCode();
}
