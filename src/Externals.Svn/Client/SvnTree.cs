namespace Externals.Svn.Client;

/// <summary>What both clients must work out about the folders of a repository.</summary>
internal static class SvnTree
{
    /// <summary>
    /// Gives the path below <paramref name="location"/> of a URL that Subversion reports there. It counts segments, since Subversion
    /// may spell the server differently, and asks where the location was if it is followed to another revision.
    /// </summary>
    public static Func<string, string> PathsBelow(ISvnClient client, SvnLocation location, bool recurse, SvnCall call)
    {
        if (!recurse)
        {
            return _ => "";
        }

        var isFollowed = location.Revision is not null && location.Revision != location.Peg;
        var top = isFollowed ? client.Info(location, call).Url : location.Url;
        var depth = top.TrimEnd('/').Split('/').Length;
        return url => Uri.UnescapeDataString(string.Join('/', url.Split('/').Skip(depth)));
    }

    /// <summary>Each edit with the folders, outermost first, that must be made before it.</summary>
    public static List<(SvnEdit Edit, List<string> Parents)> WithMissingParents(
        ISvnClient client,
        IReadOnlyList<SvnEdit> edits,
        long baseRevision,
        SvnCall call
    )
    {
        var present = new HashSet<string>(StringComparer.Ordinal);
        var copies = new List<SvnEdit.Copy>();
        var steps = new List<(SvnEdit, List<string>)>();
        foreach (var edit in edits)
        {
            if (edit is not SvnEdit.Copy copy)
            {
                steps.Add((edit, []));
                continue;
            }

            steps.Add((copy, MissingParents(copy.Url)));
            copies.Add(copy);
            present.Add(copy.Url);
        }

        return steps;

        List<string> MissingParents(string url)
        {
            var missing = new List<string>();
            for (var parent = Parent(url); parent is not null; parent = Parent(parent))
            {
                var isKnown = !present.Add(parent);
                if (isKnown)
                {
                    break;
                }

                var isOnServer = Exists(parent);
                if (isOnServer)
                {
                    break;
                }

                missing.Insert(0, parent);
            }

            return missing;
        }

        bool Exists(string url)
        {
            // Inside an earlier copy of this commit, a folder exists if the source of that copy has it.
            var outer = copies.FindLast(copy => url.StartsWith(copy.Url + "/", StringComparison.Ordinal));
            var location = outer is null
                ? new SvnLocation(url, $"{baseRevision}")
                : new(outer.FromUrl + url[outer.Url.Length..], $"{outer.FromRevision}");
            try
            {
                client.Info(location, call);
                return true;
            }
            catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
            {
                return false;
            }
        }
    }

    private static string? Parent(string url) => url.Count(c => c == '/') > 2 ? url[..url.LastIndexOf('/')] : null;
}
