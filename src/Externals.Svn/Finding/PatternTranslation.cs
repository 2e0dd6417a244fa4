using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Externals.Svn.Finding;

/// <summary>Rewrites a Python pattern for .NET. A mistake is a <see cref="FormatException"/> with the cause as a clause.</summary>
internal sealed partial class PatternTranslation
{
    private const string AsciiWord = "[a-zA-Z0-9_]";
    private readonly StringBuilder text = new();
    private readonly Stack<(int Start, string Flags)> openGroups = new();
    private string flags = "";
    private int lastAtom = -1;

    public PatternTranslation(string pattern)
    {
        for (var at = 0; at < pattern.Length;)
        {
            if (flags.Contains('x') && Ignorable().Match(pattern, at) is { Success: true } blank)
            {
                at += blank.Length;
                continue;
            }

            var token = Token().Match(pattern, at);
            at += token.Length;
            Add(token);
        }

        if (openGroups.Count > 0)
        {
            throw new FormatException("a '(' is never closed");
        }

        Text = text.ToString();
    }

    public string Text { get; }

    public RegexOptions Options =>
        (flags.Contains('i') ? RegexOptions.IgnoreCase : 0)
        | (flags.Contains('m') ? RegexOptions.Multiline : 0)
        | (flags.Contains('s') ? RegexOptions.Singleline : 0);

    /// <summary>.NET numbers named groups after all the others, so each becomes a plain group and its name is kept here.</summary>
    public Dictionary<string, int> Names { get; } = [];

    public int GroupCount { get; private set; }

    private static bool Has(Match token, string part) => token.Groups[part].Success;

    private static string Part(Match token, string part) => token.Groups[part].Value;

    private void Add(Match token)
    {
        if (Has(token, "global"))
        {
            flags += Part(token, "global");
        }
        else if (Has(token, "repeat"))
        {
            Repeat(Part(token, "repeat").Replace("{,", "{0,", StringComparison.Ordinal), Part(token, "manner"));
        }
        else if (Has(token, "open"))
        {
            openGroups.Push((text.Length, flags));
            text.Append(GroupStart(token));
            lastAtom = -1;
        }
        else if (token.Value == ")")
        {
            CloseGroup();
        }
        else if (!Has(token, "comment"))
        {
            lastAtom = token.Value == "|" ? -1 : text.Length;
            text.Append(Atom(token));
        }
    }

    private string GroupStart(Match token)
    {
        if (Has(token, "on"))
        {
            return Scoped(Part(token, "on"), Part(token, "off"));
        }

        if (Has(token, "condition"))
        {
            return $"(?({GroupNumber(Part(token, "condition"))})";
        }

        if (Has(token, "name") || token.Value == "(")
        {
            return Capturing(Part(token, "name"));
        }

        return token.Value;
    }

    private void CloseGroup()
    {
        if (!openGroups.TryPop(out var group))
        {
            throw new FormatException("a ')' closes nothing");
        }

        lastAtom = group.Start;
        flags = group.Flags;
        text.Append(')');
    }

    private string Atom(Match token)
    {
        if (Has(token, "reference"))
        {
            return $@"\k<{GroupNumber(Part(token, "reference"))}>";
        }

        if (Has(token, "set"))
        {
            var members = token.Groups["set"].Captures.Select(member => Member(member.Value));
            return $"[{Part(token, "not")}{string.Concat(members)}]";
        }

        return token.Value switch
        {
            "(?" => throw new FormatException("a '(?' starts no known kind of group"),
            "[" => throw new FormatException("a '[' is never closed"),
            ['\\', ..] => Escape(token.Value),
            "." or "^" or "$" or "|" => token.Value,
            _ => Regex.Escape(token.Value),
        };
    }

    private void Repeat(string count, string manner)
    {
        if (lastAtom < 0)
        {
            throw new FormatException($"there is nothing for '{count}' to repeat");
        }

        if (manner == "+")
        {
            // .NET has no possessive repeat, but an atomic group means the same.
            text.Insert(lastAtom, "(?>").Append(count).Append(')');
        }
        else
        {
            text.Append(count).Append(manner);
        }

        lastAtom = -1;
    }

    private string Capturing(string name)
    {
        GroupCount++;
        if (name.Length > 0 && !Names.TryAdd(name, GroupCount))
        {
            throw new FormatException($"two groups are named '{name}'");
        }

        return "(";
    }

    private string Scoped(string on, string off)
    {
        var cleared = on.Contains('u') ? off + "a" : off;
        flags = string.Concat(flags.Concat(on).Except(cleared));
        return $"(?{string.Concat(on.Intersect("ims"))}-{string.Concat(off.Intersect("ims"))}x:";
    }

    private int GroupNumber(string group)
    {
        if (Names.TryGetValue(group, out var number))
        {
            return number;
        }

        if (int.TryParse(group, NumberStyles.None, null, out number) && number > 0 && number <= GroupCount)
        {
            return number;
        }

        throw new FormatException($"there is no group '{group}'");
    }

    private string Escape(string escape) =>
        escape switch
        {
            @"\Z" or @"\z" => @"\z",
            @"\b" when flags.Contains('a') => $"(?:(?<={AsciiWord})(?!{AsciiWord})|(?<!{AsciiWord})(?={AsciiWord}))",
            @"\B" when flags.Contains('a') => $"(?!{Escape(@"\b")})",
            @"\A" or @"\b" or @"\B" => escape,
            [_, 'U', _, ..] => $"(?:{Regex.Escape(PythonEscapes.Character(escape))})",
            _ => $"[{Member(escape)}]",
        };

    private string Member(string member) =>
        member switch
        {
            @"\d" or @"\D" or @"\w" or @"\W" or @"\s" or @"\S" when !flags.Contains('a') => member,
            @"\d" => "0-9",
            @"\D" => @"\x00-/:-\uFFFF",
            @"\w" => AsciiWord[1..^1],
            @"\W" => @"\x00-/:-@\[-^`{-\u012F\u0131-\u2129\u212B-\uFFFF",
            @"\s" => @"\t-\r\x20",
            @"\S" => @"\x00-\x08\x0E-\x1F!-\uFFFF",
            "-" => member,
            ['\\', ..] => UnicodeEscapes(PythonEscapes.Character(member)),
            _ => UnicodeEscapes(member),
        };

    private static string UnicodeEscapes(string characters) => string.Concat(characters.Select(unit => $@"\u{(int)unit:X4}"));

    [GeneratedRegex(@"\G(?:[ \t-\r]+|#.*)")]
    private static partial Regex Ignorable();

    [GeneratedRegex(
        $$"""
            \G(?: \(\?(?<global>[aiLmsux]+)\)
                | (?<comment>\(\?\#[^)]*\))
                | \(\?P=(?<reference>\w+)\) | \\(?![0-7]{3})(?<reference>[1-9][0-9]?)
                | (?<open> \(\?P?<(?<name>[^\W\d]\w*)> | \(\?\((?<condition>\w+)\) | \(\?(?:[:=!>]|<[=!])
                         | \(\?(?<on>[aiLmsux]*)(?:-(?<off>[imsx]+))?: | \((?!\?) )
                | (?<repeat>[*+?]|\{(?:[0-9]+|[0-9]*,[0-9]*)\})(?<manner>[?+]?)
                | \[ (?> (?<not>\^?) (?<set>{{PythonEscapes.Pattern}}|.) (?<set>{{PythonEscapes.Pattern}}|[^\]])* ) \]
                | \(\? | {{PythonEscapes.Pattern}} | . )
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex Token();
}
