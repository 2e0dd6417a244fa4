using System.Text;
using Externals.Tests.Support;
using static Externals.Tests.Dumps.DumpText;

namespace Externals.Tests.Dumps;

/// <summary>Dumps that no dumper writes. The real svnadmin says which of them can be loaded, and what they hold.</summary>
public sealed class IrregularDumpTests : IDisposable
{
    private const string Before = "^/lib a\\\\b\n";
    private const string After = "^/lib a/b\n";

    private readonly Sandbox sandbox = new();
    private int repositories;

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Whatever_svnadmin_loads_is_repaired_and_loads_to_the_same_repository()
    {
        var rounds = int.Parse(Environment.GetEnvironmentVariable("EXTERNALS_DUMP_ROUNDS") ?? "60", provider: null);
        var (loaded, repaired) = (0, 0);
        foreach (var seed in Enumerable.Range(1, rounds))
        {
            var dump = Generate(new Random(seed));
            if (Load(dump) is not { } original)
            {
                continue;
            }

            var result = Repair(dump);
            Assert.True(Load(result) == Repair(original), $"Seed {seed}:\n{dump}");
            Assert.DoesNotContain(Before, Repair(original));
            Assert.Equal(dump, Repair(dump, new() { KeepBackslash = true }));
            loaded++;
            repaired += result == dump ? 0 : 1;
        }

        Assert.True(loaded > rounds / 2 && repaired > rounds / 2, $"Of {rounds}, {loaded} were loaded and {repaired} repaired");
    }

    [Fact]
    public void A_wrong_length_is_set_right_with_the_repair_and_draws_a_warning()
    {
        // The repair takes a byte out of the first property, which then ends where the header says that all of them do.
        var block = Property("svn:externals", Before) + Property("kept", "yes") + "PROPS-END\n";
        var wrong = Property("svn:externals", After).Length;
        var dump = $"{Start}{Revision(1)}Node-path: a\nNode-kind: dir\nNode-action: add\nProp-content-length: {wrong}\n\n{block}";
        var report = new DumpReport();

        var result = Load(Repair(dump, report: report));

        Assert.Contains(Property("kept", "yes"), result);
        Assert.Contains(Property("svn:externals", After), result);
        Assert.Contains($"in revision 1: Prop-content-length is {wrong}", Assert.Single(report.Warnings));
    }

    private static string Generate(Random random)
    {
        string[] versions = [": 2\n\n", ": 2\n\n", ":3\n", ":  2\n\n"];
        var dump = "SVN-fs-dump-format-version" + versions[random.Next(versions.Length)] + Revision(1);
        for (var index = 0; index < 3; index++)
        {
            dump += Node(random, $"n{index}", isFile: index == 1);
        }

        return dump + (random.Next(2) == 0 ? "Node-path: last\nNode-kind: dir\nNode-action: add\n" : "");
    }

    private static string Node(Random random, string path, bool isFile)
    {
        bool Sometimes() => random.Next(5) == 0;
        string OneOf(params string[] choices) => Sometimes() ? choices[random.Next(choices.Length)] : "";
        string Header(string name, int number) =>
            OneOf($"{name}: 7\n", $"{name}: -1\n")
            + $"{name}:{(Sometimes() ? '\t' : ' ')}{OneOf(" ", "\t", "+", "00")}{number}{OneOf(" ", "\r", "x")}\n";

        var own = isFile ? "" : $"K {OneOf(" ", "+")}13\nsvn:externals\nV {OneOf(" ", "0")}{Before.Length}\n{Before}\n";
        var hasEnd = !Sometimes();
        var block = own + Property("note", "PROPS-END\n") + (hasEnd ? "PROPS-END\n" : "");
        var (text, padding) = (isFile ? "text\n" : "", OneOf("\n", "junk"));
        var length = block.Length + (hasEnd && random.Next(2) == 0 ? random.Next(-12, 13) : 0);
        return OneOf("Node-path: other\n")
            + $"Node-path: {path}\nNode-kind: {(isFile ? "file" : "dir")}\nNode-action: add\n"
            + Header("Prop-content-length", length)
            + (isFile ? Header("Text-content-length", text.Length) : "")
            + Header("Content-length", length + text.Length + padding.Length)
            + $"\n{block}{text}{padding}{OneOf("\n", "\n\n", " filler\n")}";
    }

    /// <summary>The nodes of the loaded repository as svnadmin dumps them; null if it refuses the dump.</summary>
    private string Load(string dump)
    {
        var (repository, file) = (sandbox[$"loaded{++repositories}"], sandbox["in.dump"]);
        File.WriteAllText(file, dump, Encoding.Latin1);
        Programs.Run("svnadmin", sandbox.Path, ["create", repository]);
        try
        {
            Programs.Run("svnadmin", sandbox.Path, ["load", "--quiet", "--no-flush-to-disk", "--file", file, repository]);
        }
        catch (InvalidOperationException)
        {
            return null;
        }

        var whole = Programs.Run("svnadmin", sandbox.Path, ["dump", "--quiet", repository]);
        return Start + Revision(1) + whole[whole.IndexOf("Node-path: ", StringComparison.Ordinal)..] + "\n\n";
    }
}
