using Externals.Model;
using Externals.Platform;

namespace Externals.Git;

/// <summary>All that the file says about one submodule; the line of its first header counts from 0.</summary>
public sealed record GitModuleSection(string Name, int FirstLine)
{
    public Dictionary<string, string> Values { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Null for a key that is absent or empty.</summary>
    public string? this[string key] => Values.GetValueOrDefault(key) is { Length: > 0 } text ? text : null;
}

/// <summary>Reads and edits <c>.gitmodules</c>. git's own editor would drop the spacing and comments of a line.</summary>
public sealed class GitModulesFile(TextDocument document, string file)
{
    public const string FileName = ".gitmodules";

    private const string Prefix = "submodule.";

    /// <summary>As for git, a name may have several headers, and the last value of a key counts.</summary>
    public IReadOnlyList<GitModuleSection> Sections() => [.. Blocks().GroupBy(block => block.Name).Select(SectionOf)];

    public GitModuleSection? Find(string path) =>
        Sections().FirstOrDefault(section => RelativePath.Normalize(section["path"] ?? "") == path);

    /// <summary>
    /// Adds an empty section and returns its name, which has a number if a submodule that was moved still has the plain one.
    /// </summary>
    public string Add(string name)
    {
        var taken = Sections().Select(section => section.Name).ToHashSet();
        name = Enumerable
            .Range(2, taken.Count)
            .Select(number => $"{name}-{number}")
            .Prepend(name)
            .First(candidate => !taken.Contains(candidate));
        document.Append($"[submodule \"{Escape(name)}\"]");
        return name;
    }

    /// <summary>Sets a key of the submodule with this name, or with a null value removes it.</summary>
    public void Set(string name, string key, string? value)
    {
        var blocks = Blocks().Where(block => block.Name == Prefix + name).ToList();
        var settings = blocks.SelectMany(block => block.Settings).ToList();
        var present = settings.FindAll(setting => setting.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
        if (value is null)
        {
            present.Reverse();
            foreach (var setting in present)
            {
                Cut(setting.Start, setting.End);
            }
        }
        else if (present is not [.., var last])
        {
            var sectionEnd = settings.LastOrDefault()?.End ?? blocks[^1].HeaderEnd;
            document.Insert(sectionEnd.Line + 1, $"\t{key} = {Spell(value)}");
        }
        else if (last.Value != value)
        {
            var equalsSign = last.ValueStart is null ? " = " : "";
            Splice(last.ValueStart ?? last.End, last.End, equalsSign + Spell(value));
        }
    }

    public void Remove(GitModuleSection section)
    {
        var lastFirst = Blocks().Where(block => block.Name == Prefix + section.Name).Reverse();
        foreach (var block in lastFirst)
        {
            Cut(block.Start, block.Settings.LastOrDefault()?.End ?? block.HeaderEnd);
        }
    }

    private static string Escape(string text) =>
        text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);

    private static string Spell(string value)
    {
        var escaped = Escape(value).Replace("\n", "\\n", StringComparison.Ordinal).Replace("\t", "\\t", StringComparison.Ordinal);
        return value.AsSpan().ContainsAny("#;") || value != value.Trim(' ') ? $"\"{escaped}\"" : escaped;
    }

    private GitModuleSection SectionOf(IGrouping<string, ConfigBlock> blocks)
    {
        var section = new GitModuleSection(blocks.Key[Prefix.Length..], blocks.First().Start.Line);
        var settings = blocks.SelectMany(block => block.Settings);
        foreach (var setting in settings)
        {
            if (TextDocument.HasStrayBytes(setting.Value))
            {
                throw NotText(setting.Start.Line + 1);
            }

            section.Values[setting.Key] = setting.Value;
        }

        return section;
    }

    private IEnumerable<ConfigBlock> Blocks() =>
        new GitConfigSyntax(document, file).Read().Where(block => block.Name.StartsWith(Prefix, StringComparison.Ordinal));

    /// <summary>Removes text, and its line with any comment if nothing else stands there.</summary>
    private void Cut(Position start, Position end)
    {
        Splice(start, end, "");
        if (document.Lines[start.Line].Text.TrimStart() is [] or ['#' or ';', ..])
        {
            document.Remove(start.Line);
        }
    }

    private void Splice(Position start, Position end, string text)
    {
        var last = document.Lines[end.Line];
        document.Lines[end.Line] = last with
        {
            Text = document.Lines[start.Line].Text[..start.Column] + text + last.Text[end.Column..],
        };
        document.Lines.RemoveRange(start.Line, end.Line - start.Line);
    }

    private ExternalsException NotText(int line) =>
        new(ErrorId.InvalidGitModules, $"{file}, line {line}: this is not UTF-8 text; save the file as UTF-8.") { Line = line };
}
