using System.Text;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Git;

/// <summary>Runs git on exactly the given checkout, in English and without prompts.</summary>
internal sealed class GitProgram(Run run, Network network)
{
    // Fixed text: the name and password reach it through the environment, which no other user can read.
    private const string CredentialHelper =
        """!f() { test "$1" != get || printf 'username=%s\npassword=%s\n' "$EXTERNALS_GIT_USERNAME" "$EXTERNALS_GIT_PASSWORD"; }; f""";

    private const int Killed = 128 + 9;

    // These take locks in the repository, which a kill would leave behind.
    private static readonly string[] Locking = ["config", "update-ref", "branch", "remote", "commit", "tag", "submodule"];

    private readonly Lazy<string> program = new(() =>
        Processes.Find("git")
        ?? throw new ExternalsException(
            ErrorId.ScmNotInstalled,
            "The git program is not on PATH. Install git, then run the command again."
        )
    );

    public Run Run => run;

    public Network Network => network;

    /// <summary>The settings that apply outside any repository. git is asked once a run.</summary>
    public UserSettings UserSettings => run.Shared(() => new UserSettings(this));

    /// <summary>The folders that it is given are what <c>.git</c> usually is, and have no files checked out.</summary>
    private bool RunsInGitFolders { get; init; }

    /// <summary>
    /// The addresses come from <c>.gitmodules</c>, so git allows them only the protocols that it allows a submodule.
    /// </summary>
    private bool FetchesSubmodules { get; init; }

    public GitProgram InGitFolders() => new(run, network) { RunsInGitFolders = true, FetchesSubmodules = FetchesSubmodules };

    public GitProgram ForSubmodules() => new(run, network) { FetchesSubmodules = true };

    /// <inheritdoc cref="Network.Trust"/>
    public void Trust(string url) => network.Trust(url);

    /// <summary>The lines of the output.</summary>
    public string[] Lines(string folder, params string[] arguments) =>
        Local(folder, arguments).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The same for a command that reads lines.</summary>
    public string[] Lines(string folder, string[] arguments, IEnumerable<string> input)
    {
        var bytes = Encoding.UTF8.GetBytes(string.Concat(input.Select(line => line + "\n")));
        return Local(folder, arguments, bytes).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The fields of the output of a command that was given <c>-z</c>.</summary>
    public string[] Fields(string? folder, params string[] arguments) =>
        Succeed(Prepare(folder, arguments)).Text.Split('\0', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The output without its final line end; a failure is thrown.</summary>
    public string Local(string folder, params string[] arguments) => Checked(Prepare(folder, arguments));

    /// <summary>The same, with null for a failure, for the commands that answer with their exit code.</summary>
    public string? Ask(string folder, params string[] arguments)
    {
        var result = run.Execute(Prepare(folder, arguments));
        return result.Succeeded ? result.Text.TrimEnd('\n') : null;
    }

    /// <summary>What a command that succeeds has to say on its error stream.</summary>
    public string Warnings(string folder, params string[] arguments) => Succeed(Prepare(folder, arguments)).Error;

    public byte[] Bytes(string folder, params string[] arguments) => Succeed(Prepare(folder, arguments)).Output;

    public string Local(string folder, string[] arguments, byte[]? input, string? indexFile = null) =>
        Checked(Prepare(folder, arguments, new() { ["GIT_INDEX_FILE"] = indexFile }) with { Input = input });

    /// <summary>
    /// For a command that writes files: in a partial clone it fetches their content from <paramref name="url"/> on the way.
    /// </summary>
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
    public string Remote(string url, string? folder, string[] arguments, Action? beforeAttempt = null)
    {
        string Attempt(Access access)
        {
            beforeAttempt?.Invoke();
            return Checked(PrepareRemote(url, folder, arguments, access));
        }

        return network.Request(url, Attempt, GitSsh.CommandFor(this, url, folder, isPush: arguments.Contains("push")));
    }

    /// <summary>Runs <c>git credential</c> so that neither git nor a helper that heeds it asks anything; null if it fails.</summary>
    public string? Credential(string? folder, string action, string description)
    {
        string[] arguments = ["-c", "core.askPass=", "-c", "credential.interactive=false", "credential", action];
        var command = Prepare(folder, arguments, new() { ["GIT_ASKPASS"] = null, ["GCM_INTERACTIVE"] = "never" });
        var result = run.Execute(command with { Input = Encoding.UTF8.GetBytes(description), CanStall = true });
        return result.Succeeded ? result.Text : null;
    }

    private Command PrepareRemote(string url, string? folder, string[] arguments, Access access)
    {
        var variables = access.SshEnvironment();
        var server = RepositoryUrl.Server(url);
        List<string> settings = [];
        if (access.Credential is { } credential)
        {
            // The empty helper keeps the user's own from storing the password; the URL keeps it from any host that a redirect names.
            settings.AddRange(["-c", "credential.helper=", "-c", $"credential.{server}.helper={CredentialHelper}"]);
            variables["EXTERNALS_GIT_USERNAME"] = credential.UserName;
            variables["EXTERNALS_GIT_PASSWORD"] = credential.Password;
        }

        if (access.TrustsCertificate)
        {
            settings.AddRange(["-c", $"http.{server}.sslVerify=false"]);
        }

        // A setting among a definition's options may be core.sshCommand, which the variable would override.
        var setsSsh = arguments.Any(argument => argument.Contains("core.sshCommand", StringComparison.OrdinalIgnoreCase));
        if (access.SharedSsh is { } ssh && !setsSsh)
        {
            variables["GIT_SSH_COMMAND"] = ssh;
        }

        if (!run.Reporter.IsInteractive)
        {
            variables["GCM_INTERACTIVE"] = "never";
        }

        return Prepare(folder, [.. settings, .. arguments], variables) with { CanStall = true, OnActivity = Run.Activity };
    }

    private string Checked(Command command) => Succeed(command).Text.TrimEnd('\n');

    private CommandResult Succeed(Command command)
    {
        var isLocking = Locking.Contains(command.Arguments[0]) && !command.Arguments.Contains("--list");
        var gitFolder = isLocking ? ScmFolder.Find(command.Folder!, Scm.Git) : null;
        var result = Journal.Record(gitFolder, command.Arguments[0], () => ExecuteToEnd(command), run.Cancellation);
        if (!result.Succeeded || GitErrors.LeftFilesUnwritten(result))
        {
            throw GitErrors.From(result);
        }

        return result;
    }

    /// <summary>Throws if git was killed, so that the journal sees the command fail.</summary>
    private CommandResult ExecuteToEnd(Command command)
    {
        var result = run.Execute(command);
        if (result.ExitCode == Killed)
        {
            throw GitErrors.From(result);
        }

        return result;
    }

    private Command Prepare(string? folder, string[] arguments, Dictionary<string, string?>? variables = null)
    {
        variables ??= [];
        foreach (var name in GitVariables.Inherited)
        {
            variables.TryAdd(name, null);
        }

        // Searching upward from a broken checkout would find the main project, and from the temporary folder anybody's repository.
        if (folder is null)
        {
            var nullDevice = OperatingSystem.IsWindows() ? "NUL" : "/dev/null";
            variables["GIT_DIR"] = arguments.Contains("clone") ? null : nullDevice;
        }

        if (RunsInGitFolders)
        {
            variables["GIT_DIR"] = folder;
            variables["GIT_WORK_TREE"] = folder;
        }

        if (FetchesSubmodules)
        {
            variables["GIT_PROTOCOL_FROM_USER"] = "0";
        }

        WindowsSettings.AddTo(variables, folder);
        variables[Hook.Variable] = "1";
        variables["GIT_CEILING_DIRECTORIES"] = Path.GetDirectoryName(folder);
        variables["GIT_TERMINAL_PROMPT"] = "0";
        variables["LANGUAGE"] = "en";
        variables["GIT_EDITOR"] = ":";
        return new Command(program.Value, arguments) { Folder = folder, Environment = variables };
    }
}
