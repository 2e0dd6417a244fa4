using System.Text;
using System.Text.RegularExpressions;
using Externals.Platform;

namespace Externals.Git;

/// <summary>A place in a document; both count from 0.</summary>
internal readonly record struct Position(int Line, int Column);

/// <summary>
/// A key and its value, which may go on over several lines. <paramref name="ValueStart"/> is null for a key with no <c>=</c>.
/// </summary>
internal sealed record ConfigSetting(string Key, string Value, Position Start, Position? ValueStart, Position End);

/// <summary>A header and the settings under it. The name is as git prints it, such as <c>submodule.lib</c>.</summary>
internal sealed record ConfigBlock(string Name, Position Start, Position HeaderEnd)
{
    public List<ConfigSetting> Settings { get; } = [];
}

/// <summary>Reads git's configuration syntax, and keeps the place of everything.</summary>
internal sealed partial class GitConfigSyntax(TextDocument document, string file)
{
    private int line;
    private int column;

    private string Text => document.Lines[line].Text;

    private Position Here => new(line, column);

    public List<ConfigBlock> Read()
    {
        var blocks = new List<ConfigBlock>();
        while (line < document.Lines.Count)
        {
            while (SkipBlanks() == '[')
            {
                blocks.Add(ReadHeader());
            }

            if (SkipBlanks() is not (null or '#' or ';'))
            {
                var setting = ReadSetting();
                blocks.LastOrDefault()?.Settings.Add(setting);
            }

            NextLine();
        }

        return blocks;
    }

    private void NextLine()
    {
        line++;
        column = 0;
    }

    private char? SkipBlanks()
    {
        while (column < Text.Length && Text[column] is ' ' or '\t')
        {
            column++;
        }

        return column < Text.Length ? Text[column] : null;
    }

    private ConfigBlock ReadHeader()
    {
        var start = Here;
        var header = Take(Header());
        var subsection = header.Groups["subsection"] is { Success: true } quoted ? "." + Escape().Replace(quoted.Value, "$1") : "";
        return new ConfigBlock(header.Groups["section"].Value.ToLowerInvariant() + subsection, start, Here);
    }

    private ConfigSetting ReadSetting()
    {
        var start = Here;
        var key = Take(Key()).Value;
        var keyEnd = Here;
        if (SkipBlanks() is not '=')
        {
            if (column != Text.Length)
            {
                throw Invalid("expected key = value");
            }

            return new ConfigSetting(key, "", start, null, keyEnd);
        }

        column++;
        SkipBlanks();
        var valueStart = Here;
        var (value, end) = ReadValue();
        return new ConfigSetting(key, value, start, valueStart, end);
    }

    private (string Value, Position End) ReadValue()
    {
        var value = new StringBuilder();
        var length = 0;
        var end = Here;
        var isQuoted = false;
        while (column < Text.Length && (isQuoted || Text[column] is not ('#' or ';')))
        {
            var next = Text[column++];
            if (!isQuoted && next is ' ' or '\t')
            {
                if (value.Length > 0)
                {
                    value.Append(next);
                }

                continue;
            }

            if (next == '"')
            {
                isQuoted = !isQuoted;
            }
            else if (next != '\\')
            {
                value.Append(next);
            }
            else if (column < Text.Length)
            {
                value.Append(Escaped(Text[column++]));
            }
            else if (line + 1 < document.Lines.Count)
            {
                NextLine();
            }

            length = value.Length;
            end = Here;
        }

        if (isQuoted)
        {
            throw Invalid("a quote is not closed");
        }

        return (value.ToString(0, length), end);
    }

    private char Escaped(char letter) =>
        letter switch
        {
            'n' => '\n',
            't' => '\t',
            'b' => '\b',
            '\\' or '"' => letter,
            _ => throw Invalid($"git does not know the escape '\\{letter}'; write a path with /"),
        };

    private Match Take(Regex pattern)
    {
        var match = pattern.Match(Text, column);
        if (!match.Success)
        {
            throw Invalid("expected [submodule \"name\"], key = value or a comment");
        }

        column += match.Length;
        return match;
    }

    private ExternalsException Invalid(string cause) =>
        new(ErrorId.InvalidGitModules, $"{file}, line {line + 1}: {cause}.") { Line = line + 1 };

    [GeneratedRegex("""\G\[(?<section>[A-Za-z0-9.-]+)([ \t]+"(?<subsection>(?>[^"\\]+|\\.)*)")?\]""")]
    private static partial Regex Header();

    [GeneratedRegex(@"\G[A-Za-z][A-Za-z0-9-]*")]
    private static partial Regex Key();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
