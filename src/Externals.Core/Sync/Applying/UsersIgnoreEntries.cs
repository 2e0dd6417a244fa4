using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>
/// The paths that a project ignored before an external was installed there, one a line in its SCM folder.
/// Their entries are the user's, and stay when the external goes.
/// </summary>
internal sealed class UsersIgnoreEntries(Project owner)
{
    private const string Header = "version 1";

    private readonly string? file = ScmFolder.Find(owner.Folder, owner.Scm) is { } folder
        ? Path.Join(folder, "externals-own-ignores")
        : null;

    public void Add(string path)
    {
        if (Read() is { } paths && !paths.Contains(path))
        {
            Write([.. paths, path]);
        }
    }

    /// <summary>Whether the path was listed.</summary>
    public bool Remove(string path)
    {
        if (Read() is not { } paths || !paths.Remove(path))
        {
            return false;
        }

        Write(paths);
        return true;
    }

    /// <summary>Null where no list can be kept, or the one that is there has another version.</summary>
    private List<string>? Read()
    {
        if (file is null)
        {
            return null;
        }

        var lines = File.Exists(file) ? File.ReadAllLines(file) : [Header];
        return lines is [Header, .. var paths] ? [.. paths] : null;
    }

    private void Write(List<string> paths)
    {
        if (file is not null)
        {
            TextFile.WriteRecorded(file, string.Join('\n', paths.Prepend(Header)) + '\n');
        }
    }
}
