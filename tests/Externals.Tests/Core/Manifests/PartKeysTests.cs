using System.Text;
using CsCheck;
using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Tests.Support;

namespace Externals.Tests.Manifests;

public class PartKeysTests
{
    private static readonly Gen<string> Folder = Gen.OneOf("a", "é", " ", "#", ";", "'", "[", "=", "b/c")
        .Array[1, 5]
        .Select(parts => string.Concat(parts));

    [Theory]
    [InlineData("folders = src", "src")]
    [InlineData("folders = \"api docs\"", "api docs")]
    [InlineData("Folders = src\t'api docs'  it's # not this", "src|api docs|it's")]
    [InlineData("folders = ./a\\b/ a/b", "a/b")]
    [InlineData("folders =", "")]
    public void Folders_are_words(string line, string expected) => Assert.Equal(expected, string.Join('|', Read(line).Folders));

    [Theory]
    [InlineData("optional = maybe", "optional must be true or false")]
    [InlineData("groups = docs, tests", "'docs,' is no name for a group")]
    [InlineData("groups = \"docs tests\"", "'docs tests' is no name for a group")]
    [InlineData("folders = ../up", "the folder '../up' climbs out")]
    [InlineData("folders = C:/x", "the folder 'C:/x' is absolute")]
    [InlineData("folders = a/.git", "the folder 'a/.git' has a .git or .svn segment")]
    [InlineData("folders = src/*", "the folder 'src/*' has a wildcard")]
    [InlineData("folders = a \"\"", "the folder '' is the project itself")]
    [InlineData("folders = \"a\"b", "folders must be words")]
    [InlineData("folders = \"a", "a quote is not closed")]
    public void A_bad_value_is_an_error_with_the_file_and_line(string line, string cause)
    {
        var error = Assert.Throws<ExternalsException>(() => Read(line));
        Assert.Equal(ErrorId.InvalidManifest, error.Id);
        Assert.StartsWith($"file, line 3: {cause}", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_main_section_takes_none_of_the_keys() =>
        Assert.Equal(2, Assert.Throws<ExternalsException>(() => new Manifest(Document("[.]\nfolders = src"), "file")).Line);

    [Fact]
    public void Folders_read_back_as_they_were_written()
    {
        foreach (var folders in Folder.Array[1, 4].Seeded(300))
        {
            var document = Document("[lib]\nrepository = git://example.test/lib\nfolders = old # why\n");
            var editor = new ManifestEditor(document, "file");
            var written = PartKeys.ValuesOf(Read("") with { Folders = folders }).Single(value => value.Key == PartKeys.FoldersKey);
            editor.Set(editor.Manifest.Externals.Single(), written.Key, written.Value);
            editor.Apply();
            Assert.Equal(folders.Distinct(), DefinitionIn(document).Folders);
            Assert.EndsWith(" # why\n", document.ToString(), StringComparison.Ordinal);
        }
    }

    private static TextDocument Document(string text) => new(Encoding.UTF8.GetBytes(text));

    private static Definition Read(string line) => DefinitionIn(Document($"[lib]\nrepository = git://example.test/lib\n{line}\n"));

    private static Definition DefinitionIn(TextDocument document) =>
        ManifestSource.DefinitionsOf(new Manifest(document, "file"), new Project(Path.GetTempPath(), null)).Single();
}
