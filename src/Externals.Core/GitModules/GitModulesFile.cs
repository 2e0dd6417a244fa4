using System.Text;
using System.Text.RegularExpressions;
using Externals.Files;

namespace Externals.GitModules;

/// <summary>One <c>[submodule "name"]</c> section; lines count from 0.</summary>
public sealed record GitModuleSection(string Name, int FirstLine)
{
    public Dictionary<string, (string Text, int Line, int Start, int Length)> Values { get; } = new(StringComparer.OrdinalIgnoreCase);

    public string? this[string key] => Values.TryGetValue(key, out var value) && value.Text.Length > 0 ? value.Text : null;
}

/// <summary>Reads and edits <c>.gitmodules</c>, which is in git's configuration syntax. git's own editor would drop the spacing and comments of a line.</summary>
public sealed partial class GitModulesFile(TextDocument document, string file)
{
    public const string FileName = ".gitmodules";

    public IReadOnlyList<GitModuleSection> Sections()
    {
        var sections = new List<GitModuleSection>();
        GitModuleSection? current = null;
        for (var index = 0; index < document.Lines.Count; index++)
        {
            var text = document.Lines[index].Text;
            if (Header().Match(text) is { Success: true } header)
            {
                current = header.Groups["name"] is { Success: true } name ? new GitModuleSection(Decode($"\"{name.Value}\""), index) : null;
                sections.AddRange(current is null ? [] : [current]);
            }
            else if (Setting().Match(text) is { Success: true } setting)
            {
                var value = setting.Groups["value"];
                current?.Values[setting.Groups["key"].Value] = (Decode(value.Value.TrimEnd()), index, value.Index, value.Value.TrimEnd().Length);
            }
            else if (text.TrimStart() is not ([] or ['#' or ';', ..]))
            {
                throw new ExternalsException(ErrorId.InvalidGitModules, $"{file}, line {index + 1}: expected [submodule \"name\"], key = value or a comment.")
                {
                    Line = index + 1,
                };
            }
        }

        return sections;
    }

    public GitModuleSection? Find(string path) => Sections().FirstOrDefault(section => RelativePath.Normalize(section["path"] ?? "") == path);

    public void Add(string name) => document.Append($"[submodule \"{Escape(name)}\"]");

    /// <summary>Sets a key of the submodule with this name, or with a null value removes it.</summary>
    public void Set(string name, string key, string? value)
    {
        var section = Sections().First(section => section.Name == name);
        var spelled = value is null ? null : value.AsSpan().ContainsAny("#;") || value != value.Trim() ? $"\"{Escape(value)}\"" : Escape(value);
        if (!section.Values.TryGetValue(key, out var present))
        {
            if (spelled is not null)
            {
                document.Insert(LastLine(section) + 1, $"\t{key} = {spelled}");
            }
        }
        else if (spelled is null)
        {
            document.Remove(present.Line);
        }
        else if (value != present.Text)
        {
            var line = document.Lines[present.Line];
            document.Lines[present.Line] = line with { Text = line.Text[..present.Start] + spelled + line.Text[(present.Start + present.Length)..] };
        }
    }

    public void Remove(GitModuleSection section) => document.Remove(section.FirstLine, LastLine(section) - section.FirstLine + 1);

    private static int LastLine(GitModuleSection section) => section.Values.Values.Select(value => value.Line).Append(section.FirstLine).Max();

    private static string Escape(string text) => text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);

    private static string Decode(string written)
    {
        var text = new StringBuilder();
        for (var at = 0; at < written.Length; at++)
        {
            if (written[at] == '\\' && ++at < written.Length)
            {
                text.Append(written[at] switch { 'n' => '\n', 't' => '\t', var other => other });
            }
            else if (at < written.Length && written[at] != '"')
            {
                text.Append(written[at]);
            }
        }

        return text.ToString();
    }

    [GeneratedRegex("""^\s*\[(?:submodule\s+"(?<name>(?:[^"\\]|\\.)*)"|[^\]]*)\]\s*(?:[#;].*)?$""", RegexOptions.IgnoreCase)]
    private static partial Regex Header();

    [GeneratedRegex("""^\s*(?<key>[A-Za-z][A-Za-z0-9-]*)(?>\s*)(?:=(?>\s*)(?<value>(?>[^"\\#;]|\\.|"(?>[^"\\]|\\.)*")*))?(?:[#;].*)?$""")]
    private static partial Regex Setting();
}
