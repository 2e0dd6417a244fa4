using System.Text.RegularExpressions;

namespace Externals.Servers;

/// <summary>A plain call of the program <c>ssh</c>, as the user has configured it, and the server that it is to reach.</summary>
/// <param name="Program">The first word of the command.</param>
/// <param name="Options">The rest of it, as written.</param>
/// <param name="Destination"><c>host</c> or <c>user@host</c>, as written. Two aliases of one host may sign in as two people.</param>
/// <param name="Port">Empty if the address names none.</param>
public sealed partial record SshCommand(string Program, string Options, string Destination, string Port)
{
    /// <summary>Null for any other command or address, and for a command that has its own say about sharing.</summary>
    public static SshCommand? For(string command, string url)
    {
        var words = PlainCall().Match(command.Trim());
        var address = SshAddress().Match(url);
        if (!words.Success || !address.Success || SharingOption().IsMatch(command))
        {
            return null;
        }

        var (destination, port) = (address.Groups["destination"].Value, address.Groups["port"].Value);
        return new SshCommand(words.Groups["program"].Value, words.Groups["options"].Value, destination, port);
    }

    /// <summary>The command line with further options. They go first, since the user's may end in <c>--</c>.</summary>
    public string With(string options) => $"{Program} {options}{Options}";

    [GeneratedRegex(@"^(?<program>(/([\w./+-]*/)?)?ssh)(?<options> [^;&|<>()`#\n]*)?\z")]
    private static partial Regex PlainCall();

    [GeneratedRegex(@"control(master|path|persist)| -[a-z0-9]*(?-i:[SMO])", RegexOptions.IgnoreCase)]
    private static partial Regex SharingOption();

    [GeneratedRegex(
        @"^((ssh|git\+ssh|ssh\+git|svn\+ssh)://(?<destination>\w[\w.@+-]*)(:(?<port>[0-9]+))?/|(?<destination>\w[\w.@+-]+):(?!//|:))"
    )]
    private static partial Regex SshAddress();
}
