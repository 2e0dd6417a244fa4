using System.Buffers.Binary;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// git trusts a file's size and time only if the file is older than the index, and otherwise reads it. After a checkout that goes for
/// many files, at every status, until the index is written again.
/// </summary>
internal static class IndexTime
{
    // Reading fewer takes about as long as writing the index.
    private const int ManyFiles = 1000;

    // An entry has at least 64 bytes, and holds two times.
    private const int SmallestEntry = 64;
    private const int TimesPerEntry = 2;

    /// <summary>Whether many files have the index's own second. Plain <c>git status</c> ends that by refreshing the index.</summary>
    public static bool IsWorthRefreshing(string folder)
    {
        var index = new FileInfo(Path.Join(ScmFolder.Find(folder, Scm.Git), "index"));
        if (!index.Exists || index.Length < ManyFiles * SmallestEntry)
        {
            return false;
        }

        Span<byte> second = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(second, (uint)new DateTimeOffset(index.LastWriteTimeUtc).ToUnixTimeSeconds());

        // On Windows a reader that does not share would make a git that replaces the index fail.
        using var file = File.OpenHandle(index.FullName, share: FileShare.ReadWrite | FileShare.Delete);
        var block = new byte[64 * 1024];
        var (offset, times) = (0L, 0);
        for (int count; (count = RandomAccess.Read(file, block, offset)) > 0; offset += count)
        {
            times += block.AsSpan(0, count).Count(second);
        }

        return times >= ManyFiles * TimesPerEntry;
    }

    /// <summary>
    /// Gives the index of a new clone the disk's present time. That is as true as its own, since the clone is still hidden and
    /// only a hook could have changed a file.
    /// </summary>
    public static void Renew(GitProgram git, string staging)
    {
        var gitFolder = Path.Join(staging, ".git");
        var mayHaveHook =
            Path.Exists(Path.Join(gitFolder, "hooks", "post-checkout"))
            || git.UserSettings.Settings.All.Any(setting =>
                setting.Section is "hook" or "includeif" || setting.Key is "core.hookspath" or "init.templatedir"
            );
        if (mayHaveHook)
        {
            return;
        }

        try
        {
            // The caller has just put a file into the folder.
            File.SetLastWriteTimeUtc(Path.Join(gitFolder, "index"), Directory.GetLastWriteTimeUtc(gitFolder));
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // Status is right all the same.
        }
    }
}
