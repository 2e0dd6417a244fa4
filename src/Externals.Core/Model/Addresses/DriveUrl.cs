using System.Text.RegularExpressions;

namespace Externals.Model;

/// <summary>A <c>file:</c> URL with a drive letter, which people make by pasting a Windows path behind <c>file://</c>.</summary>
public static partial class DriveUrl
{
    /// <summary>Turns <c>file://C:/a</c> and <c>file:///C:\a</c> into <c>file:///C:/a</c>. Any other address stays as it is.</summary>
    public static string Mend(string address)
    {
        var match = Pasted().Match(address);
        return match.Success ? "file:///" + match.Groups["path"].Value.Replace('\\', '/') : address;
    }

    [GeneratedRegex(@"^(?i:file):///?(?<path>[A-Za-z]:[/\\].*)$")]
    private static partial Regex Pasted();
}
