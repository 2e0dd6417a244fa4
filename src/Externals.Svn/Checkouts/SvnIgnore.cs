using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Platform;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Keeps a path's last segment in <c>svn:ignore</c> of its parent folder.</summary>
internal static partial class SvnIgnore
{
    private const string Name = "svn:ignore";

    public static bool Set(Subversion svn, string folder, string path, bool ignored)
    {
        // Subversion would take "src" for an unversioned folder where the disk has "Src", and add it a second time.
        var parentPath = RelativePath.Parent(path);
        var parent = parentPath.Length == 0 ? folder : DiskSpelling.Of(RelativePath.Under(folder, parentPath));
        var pattern = Special().Replace(RelativePath.LastSegment(path), @"\$0");

        bool Edit(ISvnClient client, SvnCall call)
        {
            var isVersioned = parentPath.Length == 0 || IsVersioned(client, call, parent);
            var lines = isVersioned ? ReadLines(client, call, parent) : [""];
            if (lines.Exists(line => line.Trim() == pattern) == ignored)
            {
                return false;
            }

            if (!isVersioned)
            {
                Directory.CreateDirectory(parent);
                client.AddFolder(parent, call);
            }

            client.SetProperty(Name, parent, ignored ? With(lines, pattern) : Without(lines, pattern), call);
            return true;
        }

        return WorkingCopyLock.Change(svn, folder, () => svn.Local(Edit));
    }

    private static bool IsVersioned(ISvnClient client, SvnCall call, string folder) => client.Info([folder], call).Count > 0;

    private static List<string> ReadLines(ISvnClient client, SvnCall call, string folder)
    {
        var value = client.GetProperty(Name, [folder], recurse: false, call).Values.FirstOrDefault();
        return [.. (value ?? "").Split('\n')];
    }

    /// <summary>The pattern goes last, but before a final line end.</summary>
    private static string With(List<string> lines, string pattern)
    {
        var end = lines[^1].Length == 0 ? lines.Count - 1 : lines.Count;
        return string.Join('\n', [.. lines[..end], pattern, .. lines[end..]]);
    }

    /// <summary>Null if nothing is left, which removes the property.</summary>
    private static string? Without(List<string> lines, string pattern)
    {
        var rest = lines.FindAll(line => line.Trim() != pattern);
        return rest.TrueForAll(string.IsNullOrWhiteSpace) ? null : string.Join('\n', rest);
    }

    [GeneratedRegex(@"[*?\[\\]")]
    private static partial Regex Special();
}
