using System.Diagnostics;
using Externals.Model;
using Externals.Svn.Client;
using SharpSvn;

namespace Externals.Svn.Windows;

/// <summary>Makes revisions, from working copies or from a list of edits.</summary>
internal static class Commits
{
    public static long? OfWorkingCopies(IReadOnlyList<string> paths, string message, SvnCall call) =>
        Operation.Remote($"commit {string.Join(' ', paths)}", call, isCommit: true, work: client =>
        {
            var arguments = new SvnCommitArgs { LogMessage = SvnInput.WithLineFeeds(message), Depth = SharpSvn.SvnDepth.Infinity };
            client.Commit([.. paths], arguments, out var result);
            return result?.Revision;
        });

    public static long OfEdits(List<(SvnEdit Edit, List<string> Parents)> steps, long baseRevision, string message, SvnCall call)
    {
        try
        {
            return AtOnce(steps, baseRevision, message, call);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.AuthenticationFailed)
        {
            // The server may refuse only the folder above all the edits, which a copy from a working copy does not need.
            var copy = EditedCopy.Of(steps.ConvertAll(step => step.Edit));
            if (copy is null)
            {
                throw;
            }

            return copy.Commit(new SharpSvnClient(), call, (folder, url) => Copy(folder, url, message, call));
        }
    }

    private static long Copy(string folder, string url, string message, SvnCall call) =>
        Operation.Remote($"copy {folder} {url}", call, isCommit: true, work: client =>
        {
            var arguments = new SvnCopyArgs { LogMessage = SvnInput.WithLineFeeds(message), CreateParents = true };
            client.RemoteCopy(new SvnPathTarget(folder), Arguments.Url(url), arguments, out var result);
            return result.Revision;
        });

    private static long AtOnce(List<(SvnEdit Edit, List<string> Parents)> steps, long baseRevision, string message, SvnCall call)
    {
        var anchor = steps.SelectMany(step => Touched(step.Edit, step.Parents)).Select(SvnInput.Url).Aggregate(CommonAncestor);

        void Build(SvnMultiCommandClient commit)
        {
            foreach (var (edit, parents) in steps)
            {
                parents.ForEach(parent => commit.CreateDirectory(Below(anchor, parent)));
                Add(commit, anchor, edit);
            }
        }

        return Operation.Remote($"commit {anchor}", call, isCommit: true, work: client =>
        {
            var arguments = new SvnRepositoryOperationArgs
            {
                BaseRevision = baseRevision,
                LogMessage = SvnInput.WithLineFeeds(message),
            };
            client.RepositoryOperation(Arguments.Url(anchor), arguments, Build, out var result);
            return result.Revision;
        });
    }

    private static void Add(SvnMultiCommandClient commit, string anchor, SvnEdit edit)
    {
        var path = Below(anchor, edit.Url);
        switch (edit)
        {
            case SvnEdit.Copy copy:
                commit.Copy(RelativePath.Shown(Below(anchor, copy.FromUrl)), copy.FromRevision, path);
                break;
            case SvnEdit.SetProperty property:
                commit.SetProperty(path, property.Name, SvnInput.PropertyValue(property.Name, property.Value));
                break;
            case SvnEdit.Put put:
                Put(commit, path, new MemoryStream(put.Content));
                break;
            default:
                throw new UnreachableException();
        }
    }

    private static void Put(SvnMultiCommandClient commit, string path, Stream content)
    {
        var kind = SvnNodeKind.Unknown;
        commit.GetNodeKind(path, ref kind);
        if (kind == SvnNodeKind.None)
        {
            commit.CreateFile(path, content);
        }
        else
        {
            commit.UpdateFile(path, content);
        }
    }

    private static string Below(string anchor, string url) =>
        UrlPaths.PathBelow(anchor, SvnInput.Url(url)) ?? throw new UnreachableException("The anchor lies above every edit.");

    /// <summary>The URLs that the commit's session must lie at or above, which must exist.</summary>
    private static string[] Touched(SvnEdit edit, List<string> parents) =>
        edit switch
        {
            SvnEdit.Copy copy => [UrlPaths.Parent(parents.FirstOrDefault() ?? copy.Url), copy.FromUrl],
            SvnEdit.Put => [UrlPaths.Parent(edit.Url)],
            _ => [edit.Url],
        };

    private static string CommonAncestor(string ancestor, string url)
    {
        if (UrlPaths.PathBelow(ancestor, url) is not null)
        {
            return ancestor;
        }

        var parent = UrlPaths.Parent(ancestor);
        if (parent == ancestor)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"{url} is on another server than {ancestor}, so one commit cannot change both."
            );
        }

        return CommonAncestor(parent, url);
    }
}
