using System.Text;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Compares a working copy or a file external with what was checked out.</summary>
internal sealed class SvnDiffReader(Subversion svn) : IDiffReader
{
    private const string Header = "Index: ";
    private const string PropertiesHeader = "Property changes on: ";
    private const string Missing = "It is missing. Run 'svn rm' on it to delete it.";

    public IReadOnlyList<FileDiff> Read(Wanted wanted, Checkout checkout)
    {
        if (checkout.IsFile && IsInUnversionedFolder(wanted.Folder))
        {
            return CompareWithOriginal(wanted);
        }

        var output = svn.Local((client, call) => client.Diff(wanted.Folder, call));
        var diffs = UnifiedDiff.Sections(WithHeadersOnOwnLines(output), Header).Select(Parse).ToList();

        // svn takes the file externals along, which have a diff of their own.
        diffs.RemoveAll(diff => wanted.Inner.Contains(diff.Path, RelativePath.Comparer));
        return [.. diffs, .. MissingItems(wanted, checkout)];
    }

    public byte[]? Original(Wanted wanted, string path)
    {
        try
        {
            return svn.Local((client, call) => client.CatBase(RelativePath.Under(wanted.Folder, path), call));
        }
        catch (ExternalsException error) when (error.Id is ErrorId.ScmFailed or ErrorId.RepositoryNotFound)
        {
            // Offline, svn does not give out a file that has been replaced.
            return null;
        }
    }

    private static bool IsInUnversionedFolder(string file) =>
        WorkingCopyDatabase.With(file, database => !database.IsVersioned(database.FoldersAbove(file).First()));

    /// <summary>To svn a lone CR ends a line too, so the next file's header may follow one.</summary>
    private static byte[] WithHeadersOnOwnLines(byte[] output) =>
        Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(output).Replace("\r" + Header, "\r\n" + Header, StringComparison.Ordinal));

    private static FileDiff Parse(List<string> section)
    {
        // The first segment is the name of the working copy itself.
        var shown = RawText.Decode(RawText.WithoutLineEnd(section[0][Header.Length..]));
        var path = shown.Split('/', 2).ElementAtOrDefault(1) ?? "";
        var content = section.TakeWhile(line => !line.StartsWith(PropertiesHeader, StringComparison.Ordinal)).ToList();
        var diff = UnifiedDiff.Parse(path, content);

        // Below the header of the properties is a rule. Those of a deleted file go without saying.
        var properties = diff.NewMode is null ? [] : section.Skip(content.Count + 2);
        return diff with
        {
            OldMode = ModeOf(diff.OldMode),
            NewMode = ModeOf(diff.NewMode),
            Notes = [.. properties.Where(line => line is not (['\\', ..] or ['#', '#', ..])).Select(NoteOf)],
        };
    }

    private static string NoteOf(string line) => RawText.Decode(RawText.WithoutLineEnd(line));

    // svn gives a link permissions, such as 120644.
    private static string? ModeOf(string? mode) => mode is ['1', '2', ..] ? FileDiff.LinkMode : mode;

    /// <summary>Status calls these deleted, but svn neither shows nor commits them.</summary>
    private IEnumerable<FileDiff> MissingItems(Wanted wanted, Checkout checkout)
    {
        if (checkout.Changes.All(change => change.Kind != ChangeKind.Deleted))
        {
            return [];
        }

        return svn.Local((client, call) => client.Status([wanted.Folder], all: false, call))
            .Where(item => item is { State: SvnItemState.Missing, IsFileExternal: false })
            .Select(item => new FileDiff(RelativePath.Between(wanted.Folder, item.Path)) { Notes = [Missing] });
    }

    /// <summary>svn's diff does not find a file external in an unversioned folder, so it is given two copies.</summary>
    private List<FileDiff> CompareWithOriginal(Wanted wanted)
    {
        if (!File.Exists(wanted.Folder))
        {
            return [];
        }

        using var scratch = new ScratchFolder();
        File.WriteAllBytes(scratch["old"], svn.Local((client, call) => client.CatBase(wanted.Folder, call)));
        File.WriteAllBytes(scratch["new"], SharedFile.ReadAllBytes(wanted.Folder));
        var output = svn.Local((client, call) => client.DiffFiles(scratch["old"], scratch["new"], call));
        return [UnifiedDiff.Parse("", RawText.Lines(output))];
    }
}
