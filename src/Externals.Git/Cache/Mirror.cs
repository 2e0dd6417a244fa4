using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Platform;

namespace Externals.Git;

/// <summary>
/// One bare repository in the cache. git never runs in it: its objects and refs are copied out and back in. So it does not matter who
/// owns it, and no setting or hook in it has any effect. A record lists each file with its checksum, and is written last.
/// </summary>
internal sealed partial class Mirror(string folder, CancellationToken cancellation)
{
    public const string BareConfig = "[core]\n\trepositoryformatversion = 0\n\tbare = true\n";

    private const string RecordName = "externals-mirror";
    private const string Version = "version 1";

    // The checksum of each file that has been found whole, by its path.
    private Dictionary<string, string> whole = [];

    public string Folder => folder;

    /// <summary>The name is short and valid on any disk, and holds no user name or password.</summary>
    public static Mirror Of(string cache, string url, CancellationToken cancellation)
    {
        var name = string.Concat(RepositoryUrl.Name(url).Where(char.IsAsciiLetterOrDigit).Take(24)).ToLowerInvariant();
        var hash = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(RepositoryUrl.Identity(url))), 0, 8).ToLowerInvariant();
        return new Mirror(Path.Join(cache, "git-1", $"{name}-{hash}.git"), cancellation);
    }

    /// <summary>Makes others wait instead of downloading the same. Null if it cannot be had; the mirror is then only read.</summary>
    public FileLock? TryLock()
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder) ?? folder);
            return FileLock.Take(Transient.Lock(folder), cancellation);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return null;
        }
    }

    /// <summary>False if the mirror is missing or damaged; some files may have been copied by then.</summary>
    public bool TryCopyTo(string gitFolder)
    {
        try
        {
            var record = ReadRecord();
            foreach (var (path, sum) in record)
            {
                var found = CheckedCopy.Make(Path.Join(folder, path), Path.Join(gitFolder, path), cancellation);
                if (found != sum)
                {
                    return false;
                }
            }

            whole = record.ContainsKey("HEAD") && record.ContainsKey("packed-refs") ? record : [];
            return whole.Count > 0;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return false;
        }
    }

    /// <summary>Makes the mirror hold what a repository with packed refs does. The caller has the lock.</summary>
    public void Store(string gitFolder)
    {
        if (whole.Count == 0)
        {
            Folders.Delete(folder);
        }

        // The objects go first, so that the old record stays true for as long as possible.
        var paths = FilesIn(gitFolder).Where(path => StoredPath().IsMatch(path)).OrderByDescending(IsObject);
        var record = paths.ToDictionary(path => path, path => StoreFile(gitFolder, path));
        Directory.CreateDirectory(Path.Join(folder, "refs"));
        TextFile.Write(Path.Join(folder, "config"), BareConfig);
        var lines = record.Select(file => $"{file.Value} {file.Key}\n");
        TextFile.Write(Path.Join(folder, RecordName), $"{Version}\n{string.Concat(lines)}");
        foreach (var path in FilesIn(folder).Except([.. record.Keys, "config", RecordName]))
        {
            Folders.TryDelete(Path.Join(folder, path));
        }
    }

    private static bool IsObject(string path) => path.StartsWith("objects/", StringComparison.Ordinal);

    private static List<string> FilesIn(string top)
    {
        var withoutLinks = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        return [.. Directory.EnumerateFiles(top, "*", withoutLinks).Select(file => RelativePath.Between(top, file))];
    }

    /// <summary>Empty if it is not a record, or names any file but an object's or the refs'.</summary>
    private Dictionary<string, string> ReadRecord()
    {
        if (File.ReadAllLines(Path.Join(folder, RecordName)) is not [Version, .. var lines])
        {
            return [];
        }

        var entries = lines.Select(line => line.Split(' ')).DistinctBy(fields => fields[^1]).ToList();
        var isValid = entries.TrueForAll(fields => fields is [_, var path] && StoredPath().IsMatch(path));
        return isValid ? entries.ToDictionary(fields => fields[1], fields => fields[0]) : [];
    }

    private string StoreFile(string gitFolder, string path)
    {
        // The name of an object's file stands for its content.
        if (IsObject(path) && whole.TryGetValue(path, out var known))
        {
            return known;
        }

        var target = Path.Join(folder, path);
        var temporary = Transient.Beside(target);
        try
        {
            var sum = CheckedCopy.Make(Path.Join(gitFolder, path), temporary, cancellation);
            Folders.Move(temporary, target, cancellation);
            return sum;
        }
        finally
        {
            Folders.TryDelete(temporary);
        }
    }

    [GeneratedRegex(@"^(HEAD|packed-refs|objects/pack/pack-[0-9a-f]{40}\.(pack|idx)|objects/[0-9a-f]{2}/[0-9a-f]{38})\z")]
    private static partial Regex StoredPath();
}
