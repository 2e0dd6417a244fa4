using System.Text.RegularExpressions;
using Externals.Model;

namespace Externals.Git;

/// <summary>
/// What git's credential helpers have for an address. They are asked, and told that it worked, through <c>git credential</c>.
/// </summary>
internal sealed partial class StoredCredential(GitProgram git, string? folder, string description, Credential credential)
{
    private int approvals;

    public Credential Credential => credential;

    /// <summary>Equal for the addresses that the helpers cannot tell apart, so that they are asked once for all of them.</summary>
    public static string Scope(string url, string? folder, GitSettings settings)
    {
        var own = settings.In("credential").ToList();
        var dependsOnPath = own.Exists(setting =>
            setting.Name == "usehttppath" || (setting.Subsection is { } pattern && PlainUrl.Parse(pattern) is not { Path: "" })
        );
        string?[] parts =
        [
            dependsOnPath ? url : url[..^RepositoryUrl.PathOf(url).Length],
            own.Exists(setting => setting.IsOwn || setting.MayDependOnFolder || IsUnknownHelper(setting)) ? folder : null,
            .. own.Select(setting => $"{setting.Key}={setting.Value}"),
        ];
        return string.Join('\0', parts);
    }

    /// <summary>Null if no helper has one.</summary>
    public static StoredCredential? Find(GitProgram git, string url, string? folder, IEnumerable<string> challenges)
    {
        var question = $"url={url}\n" + string.Concat(challenges.Select(challenge => $"wwwauth[]={challenge}\n"));
        if (git.Credential(folder, "fill", question) is not { } answer)
        {
            return null;
        }

        var lines = answer.Split('\n');
        string? Value(string key) => Array.Find(lines, line => line.StartsWith(key, StringComparison.Ordinal))?[key.Length..];
        return (Value("username="), Value("password=")) is ({ } user, { } password)
            ? new StoredCredential(git, folder, answer, new Credential(user, password))
            : null;
    }

    /// <summary>A helper that only stores, such as <c>cache</c>, learns the password in this way.</summary>
    public void Approve()
    {
        if (Interlocked.Increment(ref approvals) == 1)
        {
            git.Credential(folder, "approve", description);
        }
    }

    /// <summary>A helper runs in the checkout, so any but the usual ones may answer by what it finds there.</summary>
    private static bool IsUnknownHelper(GitSetting setting) =>
        setting is { Name: "helper", Value.Length: > 0 } && !UsualHelper().IsMatch(setting.Value);

    [GeneratedRegex(@"^([^!].*git-credential-)?(store|cache|manager|manager-core|wincred|osxkeychain|libsecret)(\.exe)?( [^;&|]*)?\z")]
    private static partial Regex UsualHelper();
}
