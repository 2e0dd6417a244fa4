using System.Management.Automation;
using System.Management.Automation.Host;

namespace Externals.Commands;

/// <summary>What <c>Externals.Format.ps1xml</c> calls. It takes plain strings, so that it serves deserialized objects too.</summary>
public static class Views
{
    private const int WidthWithoutTerminal = 120;
    private const int WideTerminal = 110;

    private const string Bold = "\u001b[1m";
    private const string Red = "\u001b[31m";
    private const string Green = "\u001b[32m";
    private const string Yellow = "\u001b[33m";
    private const string Cyan = "\u001b[36m";
    private const string Reset = "\u001b[0m";

    /// <summary>
    /// A table that sizes itself drops its last columns when an earlier one is too wide. So a text that takes more than its
    /// <paramref name="share"/> of the terminal loses its start.
    /// </summary>
    public static string Fit(string text, PSHost host, double share)
    {
        var columns = ColumnsOf(host);
        var width = Math.Max(8, (int)(share * (columns > 0 ? columns : WidthWithoutTerminal)));
        return text.Length <= width ? text : "…" + text[^(width - 1)..];
    }

    public static string FirstLine(string text) => Printable(text.TrimStart().Split('\n')[0]);

    public static List<string> PatchLines(string patch, bool isColoured)
    {
        var lines = new List<string>();
        var isInHeader = false;
        foreach (var line in patch.TrimEnd('\n').Split('\n'))
        {
            isInHeader = line.StartsWith("diff ", StringComparison.Ordinal) || (isInHeader && line is not ['@', ..]);
            var colour = isColoured ? ColourOf(line, isInHeader) : null;
            lines.Add(colour is null ? Printable(line) : colour + Printable(line) + Reset);
        }

        return lines;
    }

    /// <summary>Results appear as they come, so their table cannot size itself. In a wide terminal they get a wider one.</summary>
    internal static object ForTerminal(object item, PSHost host)
    {
        if (item is not ExternalResult || ColumnsOf(host) < WideTerminal)
        {
            return item;
        }

        var wrapper = PSObject.AsPSObject(item);
        wrapper.TypeNames.Insert(0, $"{typeof(ExternalResult).FullName}#Wide");
        return wrapper;
    }

    /// <summary>0 if there is no terminal.</summary>
    private static int ColumnsOf(PSHost host) =>
        host.Name == "ConsoleHost" && !Console.IsOutputRedirected ? host.UI.RawUI.WindowSize.Width : 0;

    private static string? ColourOf(string line, bool isInHeader) =>
        line switch
        {
            ['#', ..] => Yellow,
            _ when isInHeader => Bold,
            ['@', ..] => Cyan,
            ['-', ..] => Red,
            ['+', ..] => Green,
            _ => null,
        };

    // The text comes from somebody else's repository, and an escape in it would be an order to the terminal.
    private static string Printable(string line) =>
        string.Concat(line.TrimEnd('\r').Select(character => char.IsControl(character) && character != '\t' ? '\ufffd' : character));
}
