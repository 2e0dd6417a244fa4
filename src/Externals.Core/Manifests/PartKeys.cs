using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Platform;

namespace Externals.Manifests;

/// <summary>
/// The keys that choose parts of a project. Two of them hold a list: words set apart by blanks, and quoted where needed.
/// </summary>
public static partial class PartKeys
{
    public const string GroupsKey = "groups";
    public const string OptionalKey = "optional";
    public const string FoldersKey = "folders";

    public static IReadOnlyList<string> All { get; } = [GroupsKey, OptionalKey, FoldersKey];

    public static bool IsList(string key) => key is GroupsKey or FoldersKey;

    /// <summary>Why a value cannot be used; null if it can, or the key is none of these.</summary>
    public static string? Objection(string key, string value) =>
        key switch
        {
            _ when value.Length == 0 => null,
            _ when IsList(key) && !ListSyntax().IsMatch(value) => $"{key} must be words set apart by blanks",
            GroupsKey => Words(value).Select(GroupObjection).FirstOrDefault(objection => objection is not null),
            FoldersKey => Words(value).Select(FolderObjection).FirstOrDefault(objection => objection is not null),
            OptionalKey when !bool.TryParse(value, out _) => $"optional must be true or false, not '{value}'",
            _ => null,
        };

    public static string? GroupObjection(string group) =>
        GroupSyntax().IsMatch(group) ? null : $"'{group}' is no name for a group, which has only letters, digits, '.', '_' and '-'";

    public static string? FolderObjection(string folder)
    {
        if (folder.AsSpan().ContainsAny('*', '?'))
        {
            return $"the folder '{folder}' has a wildcard; name each folder in full";
        }

        var objection = SafePath.Objection(RelativePath.Normalize(folder), onWindows: false);
        return objection is null ? null : $"the folder '{folder}' {objection}; name a folder inside the external";
    }

    /// <summary>The definition with what its section says of these keys.</summary>
    public static Definition Read(ManifestSection section, Definition definition) =>
        definition with
        {
            Groups = Words(section[GroupsKey] ?? ""),
            IsOptional = bool.TryParse(section[OptionalKey], out var isOptional) && isOptional,
            Folders = [.. Words(section[FoldersKey] ?? "").Select(RelativePath.Normalize).Distinct()],
        };

    /// <summary>What to write; null for a key that is not needed.</summary>
    public static (string Key, string? Value)[] ValuesOf(Definition definition) =>
        [
            (GroupsKey, Spell(definition.Groups)),
            (OptionalKey, definition.IsOptional ? "true" : null),
            (FoldersKey, Spell(definition.Folders)),
        ];

    private static string[] Words(string value) => [.. ListSyntax().Match(value).Groups["word"].Captures.Select(word => word.Value)];

    private static string? Spell(IReadOnlyList<string> words) => words.Count == 0 ? null : string.Join(' ', words.Select(Quoted));

    private static string Quoted(string word)
    {
        if (!word.Any(character => char.IsWhiteSpace(character) || character is '#' or ';' or '"' or '\''))
        {
            return word;
        }

        if (word.Contains('"') && word.Contains('\''))
        {
            throw new ExternalsException(ErrorId.InvalidArgument, $"'{word}' cannot be written to a manifest.");
        }

        return word.Contains('"') ? $"'{word}'" : $"\"{word}\"";
    }

    [GeneratedRegex("""^(?>("(?<word>[^"]*)"|'(?<word>[^']*)'|(?<word>[^\s"']\S*))(\s+|$))*$""")]
    private static partial Regex ListSyntax();

    [GeneratedRegex(@"^\w[\w.-]*\z")]
    private static partial Regex GroupSyntax();
}
