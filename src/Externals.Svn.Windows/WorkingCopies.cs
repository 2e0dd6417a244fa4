using Externals.Svn.Client;
using SharpSvn;
using SvnStatus = Externals.Svn.Client.SvnStatus;

namespace Externals.Svn.Windows;

/// <summary>Reads many working copies at once, passing over the paths that are not versioned.</summary>
internal static class WorkingCopies
{
    public static List<SvnInfo> Info(IReadOnlyList<string> paths, SvnCall call)
    {
        var found = new List<SvnInfo>();
        ForEachVersioned("info", paths, call, (client, path) =>
        {
            var arguments = new SvnInfoArgs { RetrieveActualOnly = false };
            client.Info(new SvnPathTarget(path), arguments, (_, node) => found.Add(Results.Info(node)));
        });
        return found;
    }

    public static List<SvnStatus> Status(IReadOnlyList<string> paths, bool all, SvnCall call)
    {
        var found = new List<SvnStatus?>();
        ForEachVersioned("status", paths, call, (client, path) =>
        {
            var arguments = new SvnStatusArgs
            {
                Depth = SharpSvn.SvnDepth.Infinity,
                IgnoreExternals = true,
                RetrieveAllEntries = all,
            };
            client.Status(path, arguments, (_, node) => found.Add(Results.Status(node)));
        });
        return [.. found.OfType<SvnStatus>()];
    }

    public static Dictionary<string, string> GetProperty(string name, IReadOnlyList<string> paths, bool recurse, SvnCall call)
    {
        var found = new Dictionary<string, string>(StringComparer.Ordinal);
        ForEachVersioned($"propget {name}", paths, call, (client, path) =>
        {
            var arguments = new SvnGetPropertyArgs { Depth = Arguments.Reach(recurse) };
            client.GetProperty(new SvnPathTarget(path), name, arguments, out var values);
            foreach (var (target, value) in Results.Properties(values))
            {
                found.TryAdd(((SvnPathTarget)target).FullPath, value);
            }
        });
        return found;
    }

    private static void ForEachVersioned(string verb, IReadOnlyList<string> paths, SvnCall call, Action<SvnClient, string> read)
    {
        if (paths.Count == 0)
        {
            return;
        }

        Operation.Local($"{verb} {string.Join(' ', paths)}", call, client =>
        {
            foreach (var path in paths)
            {
                try
                {
                    read(client, path);
                }
                catch (SvnException error) when (SvnErrors.Unversioned.Contains(error.SubversionErrorCode))
                {
                    // Left out.
                }
            }

            return true;
        });
    }
}
