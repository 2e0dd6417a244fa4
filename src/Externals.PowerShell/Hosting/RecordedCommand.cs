using System.Management.Automation;
using Externals.Model;

namespace Externals.Commands;

/// <summary>Which commands the history records, and how it shows them.</summary>
internal static class RecordedCommand
{
    /// <summary>The command with its arguments, and without any secret; null for one that is not recorded.</summary>
    public static string? TextOf(PSCmdlet cmdlet)
    {
        // A commit is on the server for good. The other two also change git's index and settings, and are their own way back.
        if (cmdlet is SubmitExternalsCommand or ConvertExternalsCommand or UpdateExternalsUrlCommand)
        {
            return null;
        }

        var arguments = cmdlet
            .MyInvocation.BoundParameters.Where(pair => pair.Key != "Root" && !Cmdlet.CommonParameters.Contains(pair.Key))
            .Select(pair => Argument(pair.Key, pair.Value))
            .OfType<string>();
        return string.Join(' ', arguments.Prepend(cmdlet.MyInvocation.MyCommand.Name));
    }

    private static string? Argument(string name, object? value) =>
        value switch
        {
            SwitchParameter given => given.IsPresent && name != "Confirm" ? $"-{name}" : null,
            string or Enum or int => $"-{name} {Quoted($"{value}")}",
            string[] words => $"-{name} {string.Join(',', words.Select(Quoted))}",
            DateTime or DateTimeOffset => $"-{name} {value:s}",
            _ => null,
        };

    private static string Quoted(string text)
    {
        var masked = RepositoryUrl.Mask(text);
        var isPlain = masked.Length > 0 && masked.All(character => char.IsLetterOrDigit(character) || @"/\.:_-*".Contains(character));
        return isPlain ? masked : $"'{masked.Replace("'", "''")}'";
    }
}
