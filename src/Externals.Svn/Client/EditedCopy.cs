using Externals.Model;
using Externals.Platform;

namespace Externals.Svn.Client;

/// <summary>
/// A copy with changes inside it, such as a tag. A commit of edits must read the folder that holds both ends of the copy, often
/// the repository's root. Subversion's own copy command need not, and takes the changes from a scratch working copy.
/// </summary>
internal sealed class EditedCopy(SvnEdit.Copy copy, IReadOnlyList<(string Path, SvnEdit Edit)> changes)
{
    /// <summary>Null unless the edits are one copy followed by changes inside it.</summary>
    public static EditedCopy? Of(IReadOnlyList<SvnEdit> edits)
    {
        if (edits is not [SvnEdit.Copy copy, ..])
        {
            return null;
        }

        var changes = new List<(string Path, SvnEdit Edit)>();
        foreach (var edit in edits.Skip(1))
        {
            if (edit is SvnEdit.Copy || UrlPaths.PathBelow(copy.Url, edit.Url) is not { } path)
            {
                return null;
            }

            changes.Add((path, edit));
        }

        return new EditedCopy(copy, changes);
    }

    /// <summary>Makes the revision, and returns its number.</summary>
    /// <param name="client">Prepares the working copy.</param>
    /// <param name="call">How to reach the server.</param>
    /// <param name="send">Copies a working copy to a URL, creating the parents.</param>
    public long Commit(ISvnClient client, SvnCall call, Func<string, string, long> send)
    {
        using var scratch = new ScratchFolder();
        var top = scratch["copy"];
        var revision = $"{copy.FromRevision}";

        // Only what changes is fetched. The server copies the rest, whatever the depth here.
        client.Checkout(new SvnLocation(copy.FromUrl, revision), top, SvnDepth.Empty, call);
        var alone = call with { Options = [.. SvnOptions.Without(call.Options, "--depth", "--set-depth"), "--depth=empty"] };
        foreach (var (path, change) in changes)
        {
            var steps = RelativePath.Ancestors(path).Reverse().Append(path).Select(step => RelativePath.Under(top, step));
            foreach (var step in steps.Where(step => !Path.Exists(step)))
            {
                client.Update(step, revision, alone);
            }

            Apply(change, RelativePath.Under(top, path), client, call);
        }

        EnsureVacant(client, call);
        return send(top, SvnInput.Url(copy.Url));
    }

    private static void Apply(SvnEdit change, string path, ISvnClient client, SvnCall call)
    {
        if (change is SvnEdit.SetProperty property)
        {
            client.SetProperty(property.Name, path, property.Value, call);
            return;
        }

        // The file may be read-only, or a link that must not be written through.
        Folders.Delete(path);
        File.WriteAllBytes(path, ((SvnEdit.Put)change).Content);
    }

    /// <summary>Subversion would copy into a folder that exists.</summary>
    private void EnsureVacant(ISvnClient client, SvnCall call)
    {
        try
        {
            client.Info(new SvnLocation(copy.Url), call);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return;
        }

        throw new ExternalsException(ErrorId.OutOfDate, $"{copy.Url} already exists. Choose another name.");
    }
}
