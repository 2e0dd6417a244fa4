using Externals.Checkouts;
using Externals.Running;
using Externals.Urls;

namespace Externals.Git;

/// <summary>Runs git on exactly the given checkout, in English and without prompts.</summary>
internal sealed class GitProgram(Run run, Network network)
{
    // Fixed text: the name and password reach it through the environment, which no other user can read.
    private const string CredentialHelper =
        """!f() { test "$1" != get || printf 'username=%s\npassword=%s\n' "$EXTERNALS_GIT_USERNAME" "$EXTERNALS_GIT_PASSWORD"; }; f""";

    private const int Killed = 128 + 9;

    // Inside a git hook these point at the hook's repository.
    private static readonly string[] Inherited =
    [
        "GIT_DIR",
        "GIT_WORK_TREE",
        "GIT_INDEX_FILE",
        "GIT_COMMON_DIR",
        "GIT_OBJECT_DIRECTORY",
        "GIT_ALTERNATE_OBJECT_DIRECTORIES",
        "GIT_PREFIX",
    ];

    // These take locks in the repository, which a kill would leave behind.
    private static readonly string[] Locking = ["config", "update-ref", "branch", "remote", "commit", "tag"];

    private readonly Lazy<string> program = new(() =>
        Processes.Find("git")
        ?? throw new ExternalsException(
            ErrorId.ScmNotInstalled,
            "The git program is not on PATH. Install git, then run the command again."
        )
    );

    public Run Run => run;

    /// <summary>The output without its final line end; a failure is thrown.</summary>
    public string Local(string folder, params string[] arguments) => Checked(Prepare(folder, arguments));

    /// <summary>The same, with null for a failure, for the commands that answer with their exit code.</summary>
    public string? Ask(string folder, params string[] arguments) =>
        run.Execute(Prepare(folder, arguments)) is { Succeeded: true } result ? result.Text.TrimEnd('\n') : null;

    public byte[] Bytes(string folder, params string[] arguments) => Succeed(Prepare(folder, arguments)).Output;

    public string Local(string folder, string[] arguments, byte[]? input, string? indexFile = null) =>
        Checked(Prepare(folder, arguments, new() { ["GIT_INDEX_FILE"] = indexFile }) with { Input = input });

    /// <summary>For a command that writes files: in a partial clone it fetches their content from <paramref name="url"/> on the way.</summary>
    public string WriteFiles(string? url, string folder, string[] arguments)
    {
        var (isPartial, branch, commit) = this.Read(folder, reader =>
            (
                reader.Settings().Any(setting => setting.Key.Split('.')[^1] is "promisor" or "partialclone"),
                reader.Target("HEAD"),
                reader.Commit("HEAD")
            )
        );
        try
        {
            return url is not null && isPartial ? Remote(url, folder, arguments) : Local(folder, arguments);
        }
        catch (ExternalsException error)
            when (error.Id == ErrorId.FileAccessFailed && arguments.Contains("checkout") && commit is not null)
        {
            // git moves HEAD even when it could not write every file. With HEAD back, recovery takes the files back too.
            Ask(folder, branch is null ? ["update-ref", "--no-deref", "HEAD", commit] : ["symbolic-ref", "HEAD", branch]);
            throw;
        }
    }

    /// <param name="url">Whose server the command reaches.</param>
    /// <param name="folder">The checkout; null for a command that needs none.</param>
    /// <param name="arguments">Global options, the subcommand and the rest.</param>
    /// <param name="beforeAttempt">Removes what an earlier attempt left.</param>
    public string Remote(string url, string? folder, string[] arguments, Action? beforeAttempt = null) =>
        network.Request(url, access =>
        {
            beforeAttempt?.Invoke();
            var (variables, server) = (access.SshEnvironment(), RepositoryUrl.Server(url));
            List<string> settings = [];
            if (access.Credential is { } credential)
            {
                // The empty helper keeps the user's own from storing the password; the URL keeps it from any host that a redirect names.
                settings.AddRange(["-c", "credential.helper=", "-c", $"credential.{server}.helper={CredentialHelper}"]);
                (variables["EXTERNALS_GIT_USERNAME"], variables["EXTERNALS_GIT_PASSWORD"]) = (
                    credential.UserName,
                    credential.Password
                );
            }

            if (access.TrustsCertificate)
            {
                settings.AddRange(["-c", $"http.{server}.sslVerify=false"]);
            }

            if (!run.Reporter.IsInteractive)
            {
                variables["GCM_INTERACTIVE"] = "never";
            }

            return Checked(
                Prepare(folder, [.. settings, .. arguments], variables) with
                {
                    CanStall = true,
                    OnActivity = Run.Activity,
                }
            );
        });

    private string Checked(Command command) => Succeed(command).Text.TrimEnd('\n');

    private CommandResult Succeed(Command command)
    {
        var isLocking = Locking.Contains(command.Arguments[0]) && !command.Arguments.Contains("--list");
        var result = Journal.Record(
            isLocking ? ScmFolder.Find(command.Folder!, Scm.Git) : null,
            command.Arguments[0],
            () => run.Execute(command) is var ended && ended.ExitCode != Killed ? ended : throw GitErrors.From(ended),
            run.Cancellation
        );
        return result.Succeeded && !GitErrors.LeftFilesUnwritten(result) ? result : throw GitErrors.From(result);
    }

    private Command Prepare(string? folder, string[] arguments, Dictionary<string, string?>? variables = null)
    {
        variables ??= [];
        foreach (var name in Inherited)
        {
            variables.TryAdd(name, null);
        }

        // Searching upward from a broken checkout would find the main project, and from the temporary folder anybody's repository.
        if (folder is null)
        {
            variables["GIT_DIR"] =
                arguments.Contains("clone") ? null
                : OperatingSystem.IsWindows() ? "NUL"
                : "/dev/null";
        }

        variables["GIT_CEILING_DIRECTORIES"] = Path.GetDirectoryName(folder);
        (variables["GIT_TERMINAL_PROMPT"], variables["LANGUAGE"], variables["GIT_EDITOR"]) = ("0", "en", ":");
        return new Command(program.Value, arguments) { Folder = folder, Environment = variables };
    }
}
