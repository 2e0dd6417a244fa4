using Externals.Model;
using Externals.Servers;

namespace Externals.Git;

/// <summary>Works out which ssh command git would run for a request, so that its connection can be shared.</summary>
internal static class GitSsh
{
    /// <summary>Null if the request does not go by ssh, or if there is any doubt.</summary>
    public static SshCommand? CommandFor(GitProgram git, string url, string? folder, bool isPush)
    {
        // An https address is often rewritten to ssh.
        var mayUseSsh = RepositoryUrl.UsesSsh(url) || (HttpShortcut.MayServe(url) && HasRewrites(git));
        if (OperatingSystem.IsWindows() || !mayUseSsh || UserSettings.ForConnection(git, folder) is not { } settings)
        {
            return null;
        }

        var variant = Variable("GIT_SSH_VARIANT") ?? settings["ssh.variant"]?.Value;
        if (variant is not (null or "ssh" or "auto") || (isPush && MayPushElsewhere(settings, folder)))
        {
            return null;
        }

        return UsersCommand(settings) is { } command ? SshCommand.For(command, settings.Rewrite(url)) : null;
    }

    private static bool HasRewrites(GitProgram git) => UserSettings.ForConnection(git, null)?.In("url").Any() ?? true;

    private static string? UsersCommand(GitSettings settings)
    {
        if (Variable("GIT_SSH_COMMAND") is { } command)
        {
            return command;
        }

        // A checkout's own command may name a key by a relative path, which is another key in each checkout.
        if (settings["core.sshcommand"] is { } setting)
        {
            return setting.IsOwn || setting.MayDependOnFolder ? null : setting.Value;
        }

        // This one is the path of a program, and no command line.
        var program = Variable("GIT_SSH") ?? "ssh";
        return program.Contains(' ') ? null : program;
    }

    /// <summary>One push can go to several addresses, and to those of submodules. Each may sign in as somebody else.</summary>
    private static bool MayPushElsewhere(GitSettings settings, string? folder)
    {
        var addresses = settings.In("remote").Where(setting => setting.Name is "url" or "pushurl");
        return addresses.GroupBy(setting => setting.Subsection).Any(remote => remote.Count() > 1)
            || settings.In("url").Any(setting => setting.Name == "pushinsteadof")
            || File.Exists(Path.Join(folder, ".gitmodules"));
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name);
}
