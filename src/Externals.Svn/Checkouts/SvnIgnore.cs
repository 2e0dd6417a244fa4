using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Keeps a path's last segment in <c>svn:ignore</c> of its parent folder.</summary>
internal static partial class SvnIgnore
{
    private const string Name = "svn:ignore";

    public static bool Set(Subversion svn, string folder, string path, bool ignored)
    {
        var parent = RelativePath.Under(folder, RelativePath.Parent(path));
        var pattern = Special().Replace(RelativePath.LastSegment(path), @"\$0");
        return WorkingCopyLock.Change(svn, folder, () => svn.Local(
                (client, call) =>
                {
                    var isVersioned = parent == folder || client.Info([parent], call).Count > 0;
                    var lines = (
                        isVersioned ? client.GetProperty(Name, [parent], recurse: false, call).Values.FirstOrDefault() ?? "" : ""
                    )
                        .Split('\n')
                        .ToList();
                    if (lines.Exists(line => line.Trim() == pattern) == ignored)
                    {
                        return false;
                    }

                    if (!isVersioned)
                    {
                        Directory.CreateDirectory(parent);
                        client.AddFolder(parent, call);
                    }

                    if (ignored)
                    {
                        lines.Insert(lines[^1].Length == 0 ? lines.Count - 1 : lines.Count, pattern);
                    }
                    else
                    {
                        lines.RemoveAll(line => line.Trim() == pattern);
                    }

                    client.SetProperty(
                        Name,
                        parent,
                        lines.TrueForAll(string.IsNullOrWhiteSpace) ? null : string.Join('\n', lines),
                        call
                    );
                    return true;
                }
            ));
    }

    [GeneratedRegex(@"[*?\[\\]")]
    private static partial Regex Special();
}
