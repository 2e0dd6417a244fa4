using System.Text;
using CsCheck;
using Externals.Git;
using Externals.Platform;
using Externals.Tests.Support;

namespace Externals.Tests.GitModules;

public sealed class GitModulesFileTests : IDisposable
{
    // No bare tab inside a value: git before 2.45 turns it into a space, and later ones keep it.
    private static readonly Gen<string> Value = Gen.OneOf(
            "lib",
            "a b",
            "é",
            " ",
            "\"q #; \"",
            "\"\"",
            "\\\\",
            "\\\"",
            "\\t",
            "\\n",
            "\\\n",
            "=",
            "[x]",
            " # c",
            ";c"
        )
        .Array[0, 4]
        .Select(string.Concat);

    private static readonly Gen<string> Setting = Gen.Select(
        Gen.OneOf("path", "URL", "url", "branch"),
        Gen.OneOf("=", " = ", "\t=\t"),
        Value,
        (key, sign, value) => key + sign + value
    );

    private static readonly Gen<string> Header = Gen.OneOf(
        "[submodule \"a\"]",
        "[Submodule  \"a\"] ; c",
        "[submodule \"b.c ]\"]",
        "[submodule \"q\\\"\\t\\\\\"]",
        "[submodule.Old]",
        "[core]",
        "[other \"a\"]"
    );

    private static readonly Gen<string> Line = Gen.Frequency(
        (20, Setting.Select(text => "\t" + text)),
        (6, Header),
        (3, Gen.Select(Header, Setting, (header, setting) => header + setting)),
        (4, Gen.OneOf("", "  # comment", "branch")),
        (1, Gen.OneOf("[submodule \"a\"", "[submodule a]", "path = a\\q", "url = \"open", "9 = x", "path x", "branch ; c"))
    );

    private static readonly Gen<string> Text = Gen.Select(Line.Array[1, 8], Gen.OneOf("\n", "\r\n"), (lines, end) =>
        $"[submodule \"a\"]\n{string.Join('\n', lines)}\n\n".Replace("\n", end, StringComparison.Ordinal)
    );

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Reads_and_refuses_what_git_does()
    {
        var results = Text.Seeded(300).Select(text => (Text: text, Expected: AskGit(text))).ToList();

        Assert.InRange(results.Count(result => result.Expected is null), 10, 150);
        Assert.All(results, result => Assert.Equal(result.Expected, Read(result.Text)));
    }

    [Fact]
    public void An_edit_changes_for_git_only_what_was_asked()
    {
        var values = Gen.OneOf<string?>(null, "plain", " blank ", "a#b", "C:\\x\\", "say \"x\"", "tab\there", "two\nlines");
        foreach (var (text, value) in Gen.Select(Text, values).Seeded(120).Where(sample => Read(sample.Item1) is not null))
        {
            var others = Read(text)!.Where(entry => !entry.StartsWith("submodule.a.url\n", StringComparison.Ordinal));
            var expected = others.Concat(value is null ? [] : [$"submodule.a.url\n{value}"]).Order(StringComparer.Ordinal);
            Assert.Equal(expected, AskGit(Edit(text, file => file.Set("a", "url", value))));
            Assert.Equal(
                Read(text)!.Where(entry => !entry.StartsWith("submodule.a.", StringComparison.Ordinal)),
                AskGit(Edit(text, file => file.Remove(file.Sections()[0])))
            );
        }
    }

    [Fact]
    public void An_edit_keeps_spacing_and_comments() =>
        Assert.Equal(
            "[submodule \"a\"] # ours\r\n  url\t=  new ; why\r\n",
            Edit("[submodule \"a\"] # ours\r\n  url\t=  o\\\r\nld ; why\r\n", file => file.Set("a", "url", "new"))
        );

    [Fact]
    public void A_new_submodule_does_not_take_the_name_of_one_that_was_moved() =>
        Assert.Equal(
            "[submodule \"a\"]\npath = b\n[submodule \"a-2\"]\n\tpath = a\n",
            Edit("[submodule \"a\"]\npath = b\n", file => file.Set(file.Add("a"), "path", "a"))
        );

    [Fact]
    public void A_value_that_is_no_UTF8_is_refused_with_its_line()
    {
        var file = new GitModulesFile(new TextDocument(Encoding.Latin1.GetBytes("# é\n[submodule \"a\"]\npath = é\n")), "file");
        Assert.Equal(3, Assert.Throws<ExternalsException>(file.Sections).Line);
    }

    private static string Edit(string text, Action<GitModulesFile> change)
    {
        var document = new TextDocument(Encoding.UTF8.GetBytes(text));
        change(new GitModulesFile(document, "file"));
        return document.ToString();
    }

    private static string[]? Read(string text)
    {
        try
        {
            return
            [
                .. new GitModulesFile(new TextDocument(Encoding.UTF8.GetBytes(text)), "file")
                    .Sections()
                    .SelectMany(section =>
                        section.Values.Select(pair => $"submodule.{section.Name}.{pair.Key.ToLowerInvariant()}\n{pair.Value}")
                    )
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (ExternalsException error) when (error.Id == ErrorId.InvalidGitModules)
        {
            return null;
        }
    }

    /// <summary>The last value of each submodule key; null if git refuses the text.</summary>
    private string[]? AskGit(string text)
    {
        try
        {
            return
            [
                .. Programs
                    .Git(sandbox.Path, "config", "-f", sandbox.Write("modules", text), "--list", "-z")
                    .Split('\0')
                    .Where(entry => entry.StartsWith("submodule.", StringComparison.Ordinal))
                    .GroupBy(entry => entry.Split('\n')[0], entry => entry.Contains('\n') ? entry : entry + "\n")
                    .Select(entries => entries.Last())
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (InvalidOperationException error) when (error.Message.Contains("bad config line", StringComparison.Ordinal))
        {
            return null;
        }
    }
}
