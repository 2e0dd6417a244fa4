using System.Globalization;
using Externals.Platform;

namespace Externals.Tests.Support;

/// <summary>A real Subversion repository, empty at first.</summary>
public sealed class SvnOrigin
{
    internal SvnOrigin(string path)
    {
        Path = Directory.CreateDirectory(path).FullName;
        Programs.Run("svnadmin", Path, ["create", Path]);
    }

    public string Path { get; }

    public string Url => new Uri(Path).AbsoluteUri;

    public long Commit(params (string Path, string Text)[] files) => Commit(files, []);

    /// <summary>Makes one revision and returns its number. Folders are made as needed; a path that ends in <c>/</c> is one, and a null text deletes.</summary>
    public long Commit(IEnumerable<(string Path, string Text)> files, IEnumerable<(string Path, string Name, string Value)> properties)
    {
        using var scratch = new ScratchFolder();
        var existing = Programs
            .Svn(Path, "list", "--recursive", Url)
            .Split('\n')
            .Select(line => line.TrimEnd('\r', '/'))
            .Append("")
            .ToHashSet();
        List<string> actions = [];

        void Need(string path)
        {
            if (existing.Add(path))
            {
                Need(Parent(path));
                actions.AddRange(["mkdir", path]);
            }
        }

        string Save(string text)
        {
            var file = scratch[$"{actions.Count}"];
            File.WriteAllText(file, text);
            return file;
        }

        foreach (var (path, text) in files)
        {
            Need(Parent(path));
            if (!path.EndsWith('/'))
            {
                existing.Add(path);
                actions.AddRange(text is null ? ["rm", path] : ["put", Save(text), path]);
            }
        }

        foreach (var (path, name, value) in properties)
        {
            Need(path == "." ? "" : path);
            var target = path is "" or "." ? Url : path;
            actions.AddRange(value is null ? ["propdel", name, target] : ["propsetf", name, Save(value), target]);
        }

        return Mucc([.. actions]);
    }

    public long SetExternals(string folder, string value) => Commit([], [(folder, "svn:externals", value)]);

    /// <summary>Commits svnmucc's own actions, such as <c>"cp", "HEAD", "trunk", "tags/1.0"</c>, and returns the revision.</summary>
    public long Mucc(params string[] actions)
    {
        var output = Programs.Run(
            "svnmucc",
            Path,
            ["--non-interactive", "--username", "tester", "--root-url", Url, "--message", "Change", "--", .. actions]
        );
        return long.Parse(output.Split(' ')[0].TrimStart('r'), CultureInfo.InvariantCulture);
    }

    public void SetDate(long revision, DateTimeOffset date)
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(scratch["date"], date.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.ffffffZ", CultureInfo.InvariantCulture));
        Programs.Run("svnadmin", Path, ["setrevprop", Path, $"-r{revision}", "svn:date", scratch["date"]]);
    }

    /// <summary>Checks a folder of the repository out with the svn program and returns <paramref name="destination"/>.</summary>
    public string Checkout(string folder, string destination, params string[] options)
    {
        Programs.Svn(Path, ["checkout", "--quiet", .. options, $"{Url}/{folder}", destination]);
        return destination;
    }

    private static string Parent(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];
}
