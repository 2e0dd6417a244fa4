using Externals.Svn.Client;
using SharpSvn;
using SvnStatus = Externals.Svn.Client.SvnStatus;

namespace Externals.Svn.Windows;

/// <summary>Reads many working copies at once, passing over the paths that are not versioned.</summary>
internal static class WorkingCopies
{
    public static List<SvnInfo> Info(IReadOnlyList<string> paths, SvnCall call) =>
        Survey<SvnInfo>("info", paths, call, (client, path, found) =>
            client.Info(new SvnPathTarget(path), new SvnInfoArgs { RetrieveActualOnly = false }, (_, node) =>
                found.Add(Results.Info(node))
            )
        );

    public static List<SvnStatus> Status(IReadOnlyList<string> paths, bool all, SvnCall call) =>
        Survey<SvnStatus?>("status", paths, call, (client, path, found) =>
            {
                var arguments = new SvnStatusArgs
                {
                    Depth = SharpSvn.SvnDepth.Infinity,
                    IgnoreExternals = true,
                    RetrieveAllEntries = all,
                };
                client.Status(path, arguments, (_, node) => found.Add(Results.Status(node)));
            })
            .OfType<SvnStatus>()
            .ToList();

    public static Dictionary<string, string> GetProperty(string name, IReadOnlyList<string> paths, bool recurse, SvnCall call) =>
        Survey<(string Path, string Value)>($"propget {name}", paths, call, (client, path, found) =>
            {
                client.GetProperty(
                    new SvnPathTarget(path),
                    name,
                    new SvnGetPropertyArgs { Depth = Arguments.Reach(recurse) },
                    out var values
                );
                found.AddRange(
                    Results.Properties(values).Select(property => (((SvnPathTarget)property.Target).FullPath, property.Value))
                );
            })
            .DistinctBy(property => property.Path)
            .ToDictionary(StringComparer.Ordinal);

    private static List<T> Survey<T>(
        string verb,
        IReadOnlyList<string> paths,
        SvnCall call,
        Action<SvnClient, string, List<T>> read
    ) => paths.Count == 0 ? [] : Operation.Local($"{verb} {string.Join(' ', paths)}", call, client =>
            {
                var found = new List<T>();
                foreach (var path in paths)
                {
                    try
                    {
                        read(client, path, found);
                    }
                    catch (SvnException error) when (SvnErrors.Unversioned.Contains(error.SubversionErrorCode))
                    {
                        // Left out.
                    }
                }

                return found;
            });
}
