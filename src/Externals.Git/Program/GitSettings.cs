using System.Text.RegularExpressions;

namespace Externals.Git;

/// <summary>One line of git's configuration, such as <c>http.https://example.com/.sslverify</c>.</summary>
/// <param name="Key">With the section and the name in lower case.</param>
/// <param name="Value">Empty for a key that stands alone.</param>
/// <param name="IsOwn">Whether it is in the checkout's own file.</param>
internal sealed partial record GitSetting(string Key, string Value, bool IsOwn = false)
{
    public string Section => Key.Split('.')[0];

    public string Name => Key[(Key.LastIndexOf('.') + 1)..];

    /// <summary>Null if there is none.</summary>
    public string? Subsection => Key.Length > Section.Length + Name.Length + 1 ? Key[(Section.Length + 1)..^(Name.Length + 1)] : null;

    /// <summary>Whether a command names a key or a file of passwords by a relative path, or asks where it runs.</summary>
    public bool MayDependOnFolder => RelativeToFolder().IsMatch(Value);

    /// <summary>From an entry of <c>git config --list -z</c>.</summary>
    public static GitSetting Parse(string entry)
    {
        var parts = entry.Split('\n', 2);
        return new GitSetting(parts[0], parts.ElementAtOrDefault(1) ?? "");
    }

    // The value may be a secret.
    public override string ToString() => Key;

    [GeneratedRegex("""( -i| --file|IdentityFile)[ ="']*(?![A-Za-z]:)[\w.]|\$\(|`|\$\{?PWD""")]
    private static partial Regex RelativeToFolder();
}

/// <summary>Settings in the order in which git reads them.</summary>
internal sealed class GitSettings(IReadOnlyList<GitSetting> all)
{
    public IReadOnlyList<GitSetting> All => all;

    public IEnumerable<string> Keys => all.Select(setting => setting.Key);

    /// <summary>The one that counts; null if the key is not set.</summary>
    public GitSetting? this[string key] => all.LastOrDefault(setting => setting.Key == key);

    public IEnumerable<GitSetting> In(string section) => all.Where(setting => setting.Section == section);

    /// <summary>
    /// The address after <c>insteadOf</c>. The longest match wins, and of equal ones that of the base that was named first.
    /// </summary>
    public string Rewrite(string url)
    {
        var rule = In("url")
            .GroupBy(setting => setting.Subsection)
            .SelectMany(rules => rules)
            .Where(setting => setting is { Name: "insteadof", Subsection: not null })
            .Where(setting => url.StartsWith(setting.Value, StringComparison.Ordinal))
            .MaxBy(setting => setting.Value.Length);
        return rule is null ? url : rule.Subsection + url[rule.Value.Length..];
    }
}
