using Externals.Model;
using Externals.Platform;

namespace Externals.Manifests;

/// <summary>
/// Changes a manifest's text in as few characters as it can. Edits refer to the text as it was, and take effect in
/// <see cref="Apply"/>.
/// </summary>
public sealed class ManifestEditor
{
    private readonly TextDocument document;
    private readonly List<(int Index, string Text)> insertions = [];
    private readonly HashSet<int> removals = [];
    private readonly HashSet<string> added = new(StringComparer.Ordinal);

    public ManifestEditor(TextDocument document, string file)
    {
        this.document = document;
        Manifest = new Manifest(document, file);
    }

    public Manifest Manifest { get; }

    /// <summary>Edits the manifest of a folder atomically; one that is absent starts empty.</summary>
    public static void Edit(string folder, Action<ManifestEditor> change, CancellationToken cancellation) =>
        TextFile.Edit(
            Manifest.In(folder),
            document =>
            {
                var editor = new ManifestEditor(document, Manifest.In(folder));
                change(editor);
                editor.Apply();
            },
            cancellation
        );

    /// <summary>Adds a section at the end, leaving out the keys with no value.</summary>
    public void Add(string path, IEnumerable<(string Key, string? Value)> values)
    {
        Manifest.EnsureEditable();
        var end = document.Lines.Count;
        if (added.Count > 0 || (end > 0 && !IsBlank(end - 1)))
        {
            insertions.Add((end, ""));
        }

        added.Add(path);
        insertions.Add((end, $"[{SpellName(path)}]"));
        foreach (var (key, value) in values)
        {
            if (value is not null)
            {
                insertions.Add((end, $"{key} = {ManifestLine.Spell(key, value)}"));
            }
        }
    }

    /// <summary>Sets a key, or with a null value removes it.</summary>
    public void Set(ManifestSection section, string key, string? value)
    {
        if (section.Values.TryGetValue(key, out var present))
        {
            Change(present.Line - 1, value);
        }
        else if (value is not null)
        {
            // The new line is laid out like the one above it, and goes before any section that is added at the same place.
            var last = LastLine(section);
            var above = document.Lines[last].Text;
            var isTight =
                ManifestLine.Parse(above) is ManifestLine.Setting setting
                && above[..setting.Start].EndsWith($"{setting.Key}=", StringComparison.OrdinalIgnoreCase);
            var indent = above[..(above.Length - above.TrimStart().Length)];
            var equalsSign = isTight ? "=" : " = ";
            var position = added.Count > 0 ? 0 : insertions.Count;
            insertions.Insert(position, (last + 1, $"{indent}{key}{equalsSign}{ManifestLine.Spell(key, value)}"));
        }
    }

    public void Rename(ManifestSection section, string path)
    {
        var header = (ManifestLine.Header)ManifestLine.Parse(document.Lines[section.Line - 1].Text);
        Splice(section.Line - 1, header.Start, header.Length, SpellName(path));
        if (section.Values.ContainsKey("path"))
        {
            Set(section, "path", path);
        }
    }

    /// <summary>
    /// Removes a section with the blank line that set it apart. Comments above and below it may be about others, and stay.
    /// </summary>
    public void Remove(ManifestSection section)
    {
        var first = section.Line - 1;
        var last = LastLine(section);
        if (first > 0 && IsBlank(first - 1) && !removals.Contains(first - 1))
        {
            if (last + 1 == document.Lines.Count || IsBlank(last + 1))
            {
                first--;
            }
        }
        else if (last + 1 < document.Lines.Count && IsBlank(last + 1))
        {
            last++;
        }

        removals.UnionWith(Enumerable.Range(first, last - first + 1));
    }

    public void Apply()
    {
        var inserted = insertions.ToLookup(insertion => insertion.Index, insertion => insertion.Text);
        var original = document.Lines.ToArray();
        var lacksFinalEnd = original is [.., { End: "" }];
        document.Lines.Clear();
        for (var index = 0; index <= original.Length; index++)
        {
            var end = index > 0 && original[index - 1].End.Length > 0 ? original[index - 1].End : document.NewLine;
            document.Lines.AddRange(inserted[index].Select(text => new TextLine(text, end)));
            if (index < original.Length && !removals.Contains(index))
            {
                document.Lines.Add(original[index].End.Length > 0 ? original[index] : original[index] with { End = document.NewLine });
            }
        }

        if (lacksFinalEnd && document.Lines.Count > 0)
        {
            document.Lines[^1] = document.Lines[^1] with { End = "" };
        }
    }

    private static int LastLine(ManifestSection section) =>
        section.Values.Values.Select(value => value.Line).Append(section.Line).Max() - 1;

    private static string SpellName(string path)
    {
        if (path.Length == 0)
        {
            return ".";
        }

        var readsBack = ManifestLine.Parse($"[{path}]") is ManifestLine.Header header && RelativePath.Normalize(header.Name) == path;
        if (!readsBack || path.Any(char.IsControl))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{path}' cannot be the name of a manifest section. Choose another path."
            );
        }

        return path;
    }

    private void Change(int index, string? value)
    {
        var text = document.Lines[index].Text;
        var setting = (ManifestLine.Setting)ManifestLine.Parse(text);
        if (value is null)
        {
            removals.Add(index);
        }
        else if (value != setting.Value)
        {
            var isQuoted = setting.Length > setting.Value.Length && !value.Contains(text[setting.Start]);
            var spelled = ManifestLine.Spell(setting.Key, value);
            if (isQuoted)
            {
                var quote = text[setting.Start];
                spelled = $"{quote}{value}{quote}";
            }

            var valueEnd = setting.Start + setting.Length;
            var gap = valueEnd < text.Length && text[valueEnd] == ';' ? " " : "";
            Splice(index, setting.Start, setting.Length, spelled + gap);
        }
    }

    private void Splice(int index, int start, int length, string replacement)
    {
        var line = document.Lines[index];
        document.Lines[index] = line with { Text = line.Text[..start] + replacement + line.Text[(start + length)..] };
    }

    private bool IsBlank(int index) => string.IsNullOrWhiteSpace(document.Lines[index].Text);
}
