using System.Text;

namespace Externals.Tests.Support;

/// <summary>A real bare git repository whose default branch is <c>main</c>.</summary>
public sealed class GitOrigin
{
    private int commits;

    internal GitOrigin(string path)
    {
        Path = Directory.CreateDirectory(path).FullName;
        Git("init", "--quiet", "--bare");
    }

    public string Path { get; }

    public string Url => new Uri(Path).AbsoluteUri;

    public string Git(params string[] arguments) => Programs.Git(Path, arguments);

    public string Commit(params (string Path, string Text)[] files) => Commit(files, "main");

    /// <summary>Commits the files (a null text deletes one) and returns the id. A new branch starts from <c>main</c>.</summary>
    public string Commit(IEnumerable<(string Path, string Text)> files, string branch = "main", DateTimeOffset? date = null)
    {
        var branches = Git("for-each-ref", "--format=%(refname:lstrip=2)", "refs/heads").Split('\n');
        var parent = new[] { branch, "main" }.FirstOrDefault(branches.Contains);
        string[] stream =
        [
            $"commit refs/heads/{branch}\nmark :1\n",
            $"committer Tester <tester@example.test> {(date ?? DateTimeOffset.UtcNow).ToUnixTimeSeconds()} +0000\n",
            Data($"Commit {++commits}"),
            parent is null ? "" : $"from refs/heads/{parent}^0\n",
            .. files.Select(file => file.Text is null ? $"D {file.Path}\n" : $"M 100644 inline {file.Path}\n{Data(file.Text)}"),
            "\nget-mark :1\n",
        ];
        return Programs.Run("git", Path, ["fast-import", "--quiet"], string.Concat(stream));
    }

    public void Tag(string name, string revision = "main") => Git("tag", "--annotate", "--message", name, name, revision);

    /// <summary>Clones with the git program and returns <paramref name="destination"/>.</summary>
    public string Clone(string destination, params string[] options)
    {
        Git(["clone", "--quiet", .. options, Url, destination]);
        return destination;
    }

    private static string Data(string text) => $"data {Encoding.UTF8.GetByteCount(text)}\n{text}\n";
}
