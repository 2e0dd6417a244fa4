using Externals.Platform;
using Externals.Svn.Client.CommandLine;
using Externals.Svn.Client.Windows;

namespace Externals.Svn.Client;

/// <summary>
/// Picks the client for this machine: SharpSvn on Windows and the svn program elsewhere,
/// unless <c>EXTERNALS_SVN_CLIENT</c> says which.
/// </summary>
public static class SvnClients
{
    private const string Variable = "EXTERNALS_SVN_CLIENT";

    public static ISvnClient Choose() => Choose(Environment.GetEnvironmentVariable(Variable), Processes.Find("svn"));

    internal static ISvnClient Choose(string? wanted, string? program)
    {
        var commandLine = program is null ? null : new CommandLineClient(program);
        switch (wanted?.Trim().ToLowerInvariant())
        {
            case "cli":
            case null or "" when !OperatingSystem.IsWindows():
                return commandLine ?? throw SvnErrors.NotInstalled("svn");
            case "sharpsvn" when !OperatingSystem.IsWindows():
                throw new ExternalsException(
                    ErrorId.NotSupported,
                    $"SharpSvn runs only on Windows. Remove {Variable}, or set it to 'cli'."
                );
            case "sharpsvn":
                return new FallbackClient(SharpSvnContext.Client ?? throw NotLoaded(), commandLine);
            case null or "" when SharpSvnContext.Client is { } library:
                return new FallbackClient(library, commandLine);
            case null or "":
                return commandLine
                    ?? throw NotLoaded().Advise($"The svn program would serve too. {SvnErrors.NotInstalled("svn").Message}");
            default:
                throw new ExternalsException(
                    ErrorId.InvalidArgument,
                    $"{Variable} is '{wanted}'. Set it to 'cli' or 'sharpsvn', or remove it."
                );
        }
    }

    private static ExternalsException NotLoaded() =>
        new(
            ErrorId.ScmNotInstalled,
            $"SharpSvn cannot be loaded: {SharpSvnContext.Failure} "
                + "It needs the Microsoft Visual C++ Redistributable for this processor: install that."
        );
}
