using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Git;

public sealed partial class GitAddresses(Run run, Network network) : IAddressSettings
{
    private readonly GitProgram git = new(run, network);

    public IReadOnlyList<AddressSetting> Read(string folder) =>
        [
            .. from entry in git.Local(folder, "config", "--local", "--null", "--list").Split('\0')
            let parts = entry.Split('\n', 2)
            where parts.Length == 2 && AddressKey().IsMatch(parts[0])
            select new AddressSetting(parts[0], parts[1]),
        ];

    public void Replace(string folder, AddressSetting setting, string url) =>
        git.Local(folder, "config", "--local", "--replace-all", "--", setting.Key, url, PatternFor(setting.Url));

    /// <summary>
    /// Picks one of a key's values for <c>git config</c>. It leaves out the user, since a password must reach no argument list.
    /// </summary>
    internal static string PatternFor(string url) => $"(^|@){Special().Replace(url[(url.LastIndexOf('@') + 1)..], @"\$0")}$";

    public bool SharesHistory(string folder, string url)
    {
        var listing = git.Remote(url, folder, ["ls-remote", "--heads", "--", RepositoryUrl.WithoutPassword(url)]);
        var tips = listing.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t')[0]);
        return tips.Any(tip => git.Ask(folder, "merge-base", "HEAD", tip) is not null);
    }

    [GeneratedRegex(@"^(remote\..+\.(push)?url|submodule\..+\.url)$")]
    private static partial Regex AddressKey();

    [GeneratedRegex(@"[\\.^$*+?()\[{|]")]
    private static partial Regex Special();
}
