using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Platform;

namespace Externals.Manifests;

/// <summary>What an <c>.externals</c> file says.</summary>
public sealed partial class Manifest
{
    public const string FileName = DefinitionFiles.Manifest;

    private const int MostWarnings = 100;

    private readonly Dictionary<string, ManifestSection> byPath = new(StringComparer.Ordinal);
    private readonly List<ManifestSection> sections = [];
    private readonly List<string> warnings = [];
    private readonly string file;

    /// <param name="document">The content.</param>
    /// <param name="file">What to call it in messages.</param>
    public Manifest(TextDocument document, string file)
    {
        this.file = file;
        IsPropertyCopy = OtherFormats.IsPropertyCopy(document);
        if (IsPropertyCopy)
        {
            return;
        }

        for (var index = 0; index < document.Lines.Count; index++)
        {
            var text = document.Lines[index].Text;
            var number = index + 1;
            switch (ManifestLine.Parse(text))
            {
                case ManifestLine.Header header:
                    AddSection(Readable(header.Name, number), number);
                    break;
                case ManifestLine.Setting setting:
                    AddValue(Readable(setting.Key, number), Readable(setting.Value, number), number);
                    break;
                case ManifestLine.Bad bad:
                    var otherFormat = sections.Count == 0 ? OtherFormats.Describe(text) : null;
                    throw Invalid(number, otherFormat ?? bad.Cause);
            }
        }
    }

    /// <summary>
    /// Some projects keep the text of their <c>svn:externals</c> under this name. It defines nothing, and is never edited.
    /// </summary>
    public bool IsPropertyCopy { get; }

    /// <summary>The section <c>[.]</c>.</summary>
    public ManifestSection? Main => Find("");

    public IEnumerable<ManifestSection> Externals => sections.Where(section => section.Path.Length > 0);

    public IReadOnlyList<string> Warnings => warnings;

    public static string In(string folder) => Path.Join(folder, FileName);

    /// <summary>Null when the folder has no manifest.</summary>
    public static Manifest? Load(string folder) =>
        TextFile.Read(In(folder)) is { } document ? new Manifest(document, In(folder)) : null;

    /// <summary>Whether the folder has a file that is meant as a manifest, even if it cannot be read.</summary>
    public static bool ExistsIn(string folder) => File.Exists(In(folder)) && TryLoad(folder)?.IsPropertyCopy != true;

    /// <summary>The section <c>[.]</c>; null also for a manifest that cannot be read, which reading its definitions reports.</summary>
    public static ManifestSection? MainSectionIn(string folder) => TryLoad(folder)?.Main;

    /// <summary>Fails if the folder has another kind of file where a manifest would be written.</summary>
    public static void EnsureRoomIn(string folder) => TryLoad(folder)?.EnsureEditable();

    public ManifestSection? Find(string path) => byPath.GetValueOrDefault(path);

    public void EnsureEditable()
    {
        if (IsPropertyCopy)
        {
            throw new ExternalsException(
                ErrorId.InvalidManifest,
                $"'{file}' holds svn:externals text, so no manifest can be written there. "
                    + "Rename that file, or define the external in the property with -Source SvnProperty."
            );
        }
    }

    private static Manifest? TryLoad(string folder)
    {
        try
        {
            return Load(folder);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return null;
        }
    }

    private void AddSection(string name, int line)
    {
        if (name.StartsWith("submodule \"", StringComparison.Ordinal))
        {
            throw Invalid(line, "this is a .gitmodules file, not a manifest; rename it, then run Convert-Externals -To Manifest");
        }

        if (sections.Count == Limits.Sections)
        {
            throw Invalid(line, $"there are more sections than the limit of {Limits.Sections}", ErrorId.LimitExceeded);
        }

        var section = new ManifestSection(RelativePath.Normalize(name), line);
        if (!byPath.TryAdd(section.Path, section))
        {
            throw Invalid(line, $"[{name}] is already defined on line {byPath[section.Path].Line}; remove one of the two");
        }

        sections.Add(section);
    }

    private void AddValue(string key, string value, int line)
    {
        var section = sections.LastOrDefault()
            ?? throw Invalid(line, $"'{key}' stands before the first section; put [.] or [path] above it");
        if (!section.Values.TryAdd(key, new ManifestValue(value, line)))
        {
            throw Invalid(line, $"'{key}' is already set on line {section.Values[key].Line}; remove one of the two");
        }

        if (key == "scm" && value.Length > 0 && ScmNames.Parse(value) is null)
        {
            var hint = ProjectTypes.Names.Contains(value, StringComparer.OrdinalIgnoreCase)
                ? $"; a project type is written 'type = {value}'"
                : "";
            throw Invalid(line, $"scm must be git or svn, not '{value}'{hint}");
        }

        if (section.Path.Length == 0 && PartKeys.All.Contains(key))
        {
            throw Invalid(line, $"'{key}' belongs in the section of an external, not under [.]");
        }

        if (PartKeys.Objection(key, value) is { } objection)
        {
            throw Invalid(line, objection);
        }

        if (warnings.Count == MostWarnings)
        {
            return;
        }

        if (!KnownKey().IsMatch(key))
        {
            warnings.Add($"{file}, line {line}: the key '{key}' is unknown and has no effect.");
        }
        else if (key == "type" && value.Length > 0 && !ProjectTypes.Names.Contains(value, StringComparer.OrdinalIgnoreCase))
        {
            warnings.Add(
                $"{file}, line {line}: the type '{value}' is unknown and has no effect. "
                    + $"Known types: {string.Join(", ", ProjectTypes.Names)}."
            );
        }
    }

    private string Readable(string text, int line)
    {
        if (text.Length > Limits.ValueLength)
        {
            throw Invalid(line, $"this is longer than the limit of {Limits.ValueLength} characters", ErrorId.LimitExceeded);
        }

        if (TextDocument.HasStrayBytes(text))
        {
            throw Invalid(line, "this is not UTF-8 text; save the file as UTF-8");
        }

        if (text.Contains('\0'))
        {
            throw Invalid(line, OtherFormats.Binary);
        }

        return text;
    }

    private ExternalsException Invalid(int line, string cause, ErrorId id = ErrorId.InvalidManifest) =>
        new(id, $"{file}, line {line}: {cause}.") { Line = line };

    [GeneratedRegex("^(name|path|repository|scm|branch|revision|type|groups|optional|folders|(scm|git|svn)_opts(_(co|ex|st|up))?)$")]
    private static partial Regex KnownKey();
}
