using Externals.Model;
using Externals.Platform;

namespace Externals.Svn.Finding;

/// <summary>Emits the folders that the rules include, depth first in listing order, while the next listings are fetched in parallel.</summary>
internal sealed class FolderWalk(Run run, string root, FolderRules rules, FolderLister lister, int depth)
{
    // More folders in a round than workers, so that one slow listing does not leave the others idle.
    private const int FoldersPerWorker = 4;

    public void Emit()
    {
        // The rest of the output, in order. Each folder that is yet to be listed holds the place of what lies in it.
        var rest = new LinkedList<Step>(Steps(Fetch("")));
        while (rest.First is { } first)
        {
            if (first.Value.IsFound)
            {
                run.Reporter.Emit(Found(first.Value.Path));
                rest.RemoveFirst();
                continue;
            }

            run.Reporter.Show(new Progress(0, $"Searching {root}", first.Value.Path));
            var round = From(first).Where(node => !node.Value.IsFound).Take(FoldersPerWorker * run.ThrottleLimit).ToList();
            var listings = run.Map(round, node => FetchOrReport(node.Value.Path));
            foreach (var (node, children) in round.Zip(listings))
            {
                foreach (var step in Steps(children))
                {
                    rest.AddBefore(node, step);
                }

                rest.Remove(node);
            }
        }
    }

    private static IEnumerable<LinkedListNode<Step>> From(LinkedListNode<Step>? node)
    {
        for (; node is not null; node = node.Next)
        {
            yield return node;
        }
    }

    private static int DepthOf(string path) => path.Length == 0 ? 0 : path.Count(c => c == '/') + 1;

    private static string Describe(Verdict verdict, string url) =>
        verdict switch
        {
            Verdict.Included => $"Found {url}",
            Verdict.Enter => $"Entering {url}",
            Verdict.Known => $"Skipping {url}, which is known",
            Verdict.Excluded => $"Skipping {url}, which is excluded",
            _ => $"Skipping {url}, which is too deep",
        };

    private string[] Fetch(string path) => lister.Fetch(path, wantsTree: DepthOf(path) + 1 < depth);

    private string[] FetchOrReport(string path)
    {
        string[] children = [];
        run.Attempt(path, UrlPaths.Append(root, path), () => children = Fetch(path));
        return children;
    }

    private List<Step> Steps(string[] folders)
    {
        var steps = new List<Step>();
        foreach (var path in folders)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var url = UrlPaths.Append(root, path);
            var verdict = rules.Judge(url, DepthOf(path));
            run.Reporter.Verbose(Describe(verdict, url));
            if (verdict == Verdict.Included)
            {
                steps.Add(new Step(path, IsFound: true));
            }
            else if (verdict == Verdict.Enter)
            {
                var children = lister.Recall(path);
                if (children is null)
                {
                    steps.Add(new Step(path, IsFound: false));
                }
                else
                {
                    steps.AddRange(Steps(children));
                }
            }
        }

        return steps;
    }

    private External Found(string path)
    {
        var url = UrlPaths.Append(root, path);
        var name = Addresses.NameOf(url, Scm.Svn);
        return new()
        {
            Name = name,
            Path = path,
            Root = root,
            Scm = Scm.Svn,
            Source = DefinitionKind.SvnProperty,
            Repository = url,
            Url = url,
        };
    }

    private sealed record Step(string Path, bool IsFound);
}
