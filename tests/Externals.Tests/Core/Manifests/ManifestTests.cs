using System.Text;
using CsCheck;
using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Tests.Support;

namespace Externals.Tests.Manifests;

public class ManifestTests
{
    private const string Plain = "[.]\nscm = git\n\n[lib/é]\nrepository = git://example.test/lib\nbranch = edge\n";

    private static readonly Gen<string> Noise = Gen.OneOf(
            "[",
            "]",
            "=",
            "#",
            ";",
            "\"",
            "'",
            " ",
            "\t",
            "\n",
            "\r",
            "\r\n",
            "\\",
            "/",
            ".",
            "a",
            "é",
            "scm",
            "branch",
            "git"
        )
        .Array[0, 12]
        .Select(string.Concat);

    public static TheoryData<byte[]> Spellings =>
        [
            Encoding.UTF8.GetBytes(Plain),
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Plain.Replace("\n", "\r\n", StringComparison.Ordinal))],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Plain)],
            [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Plain.Replace('\n', '\r'))],
            [.. "# caf"u8, 0xE9, 0xFF, .. "\r\n"u8, .. Encoding.UTF8.GetBytes(Plain.TrimEnd())],
            Encoding.UTF8.GetBytes(
                "; top\r\n[ . ]\nSCM=Git\r[lib\\é/] # why\n\tRepository = \"git://example.test/lib\"\nBRANCH = 'edge' ; why"
            ),
            Encoding.UTF8.GetBytes(
                "[.]\nscm = git\n[./lib/é]\npath = elsewhere\nrevision =\nrepository = git://example.test/lib#why\nbranch = edge  \n"
            ),
        ];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_file_reads_the_same_however_it_was_saved(byte[] bytes)
    {
        var manifest = new Manifest(new TextDocument(bytes), "f");
        var section = Assert.Single(manifest.Externals);
        Assert.Equal(
            (Scm.Git, "lib/é", "git://example.test/lib", "edge", null),
            (manifest.Main.Scm, section.Path, section["repository"], section["branch"], section["revision"])
        );
        Assert.Empty(manifest.Warnings);
    }

    [Theory]
    [MemberData(nameof(Spellings))]
    public void An_edit_and_its_reverse_give_the_same_bytes(byte[] bytes)
    {
        var changed = Edit(bytes, editor =>
        {
            editor.Set(editor.Manifest.Find("lib/é"), "branch", "next");
            editor.Set(editor.Manifest.Find("lib/é"), "name", "a # b");
            editor.Add("other", [("repository", "x")]);
        });
        var section = new Manifest(new TextDocument(changed), "f").Find("lib/é");
        Assert.Equal(("next", "a # b"), (section["branch"], section["name"]));
        Assert.Equal(bytes, Edit(changed, editor =>
            {
                editor.Set(editor.Manifest.Find("lib/é"), "branch", "edge");
                editor.Set(editor.Manifest.Find("lib/é"), "name", null);
                editor.Remove(editor.Manifest.Find("other"));
            }));
    }

    [Theory]
    [InlineData("[a]\nnonsense", 2, "expected [path]")]
    [InlineData("scm = git", 1, "before the first section")]
    [InlineData("[a]\n[b]\n[a/]", 3, "already defined on line 1")]
    [InlineData("[a]\nbranch = x\nBranch = y", 3, "already set on line 2")]
    [InlineData("[a]\nbranch = \"x", 2, "quote is not closed")]
    [InlineData("[a", 1, "between [ and ]")]
    [InlineData("[a]\nscm = hg", 2, "git or svn")]
    [InlineData("# libs\nlib -r 5 https://example.test/lib\n[a]", 2, "svn:externals text")]
    [InlineData("{ \"lib\": 1 }", 1, "JSON")]
    [InlineData("[submodule \"a\"]", 1, ".gitmodules")]
    [InlineData("[\0a\0]\0\n\0", 1, "UTF-16")]
    public void A_fault_is_named_with_its_line(string text, int line, string cause)
    {
        var error = Assert.Throws<ExternalsException>(() => Parse(text));
        Assert.Equal((ErrorId.InvalidManifest, line), (error.Id, error.Line));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_stray_byte_in_a_value_is_refused_and_not_guessed_at() =>
        Assert.Contains(
            "line 1: this is not UTF-8",
            Assert.Throws<ExternalsException>(() => new Manifest(new TextDocument([.. "[caf"u8, 0xE9, .. "]"u8]), "f")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Any_bytes_survive_reading_and_writing() =>
        Assert.All(Gen.OneOf<byte>(0, 10, 13, 0x61, 0xC3, 0xA9, 0xED, 0xB2, 0x80, 0xF0, 0x9F, 0xFF).Array[0, 24].Seeded(3000), bytes =>
            Assert.Equal([.. "a"u8, .. bytes], new TextDocument([.. "a"u8, .. bytes]).ToBytes())
        );

    [Fact]
    public void Any_text_is_read_or_refused_with_a_line() =>
        Assert.All(Noise.Seeded(3000), text =>
            Assert.True(Record.Exception(() => Parse("[a]\n" + text)) is null or ExternalsException { Line: > 1 })
        );

    [Fact]
    public void A_value_that_is_written_reads_back_the_same()
    {
        var values = Noise
            .Seeded(3000)
            .Where(value => value.Length > 0 && !value.Any(char.IsControl) && !(value.Contains('"') && value.Contains('\'')))
            .ToList();
        Assert.True(values.Count > 500);
        foreach (
            var (value, before) in values.SelectMany(
                _ => new[] { "", "name = x ; why", "name='x'#why", "name = ; why" },
                (value, before) => (value, before)
            )
        )
        {
            var bytes = Edit(Encoding.UTF8.GetBytes("[a]\n" + before), editor => editor.Set(editor.Manifest.Find("a"), "name", value));
            Assert.Equal(value, new Manifest(new TextDocument(bytes), "f").Find("a")["name"]);
        }
    }

    [Fact]
    public void Removing_a_section_keeps_the_comments_around_it() =>
        Assert.Equal(
            "[a]\nscm = git\n\n# about b\n# about c\n[c]\n",
            Encoding.UTF8.GetString(
                Edit("[a]\nscm = git\n\n# about b\n[b]\nscm = git\n\n# about c\n[c]\n"u8.ToArray(), editor =>
                    editor.Remove(editor.Manifest.Find("b"))
                )
            )
        );

    [Fact]
    public void Options_join_in_the_order_of_ext()
    {
        var manifest = Parse(
            "[.]\nscm_opts = main\nsvn_opts = d\nsvn_opts_co = c\ngit_opts = git\n[a]\nscm_opts = --username='b 1' b2\nscm_opts_co = a\nscm_opts_up = up"
        );
        var options = new ScmOptions(manifest.Find("a"), manifest.Main);
        Assert.Equal(["a", "--username=b 1", "b2", "c", "d"], options.For(Scm.Svn, OptionUse.Checkout));
        Assert.Equal(["up", "--username=b 1", "b2", "git"], options.For(Scm.Git, OptionUse.Update));
    }

    private static Manifest Parse(string text) => new(new TextDocument(Encoding.UTF8.GetBytes(text)), "f");

    private static byte[] Edit(byte[] bytes, Action<ManifestEditor> change)
    {
        var document = new TextDocument(bytes);
        var editor = new ManifestEditor(document, "f");
        change(editor);
        editor.Apply();
        return document.ToBytes();
    }
}
