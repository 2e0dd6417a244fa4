using LibGit2Sharp;

namespace Externals.Git;

/// <summary>Offline questions about one checkout, which the library answers quickly and the program answers always.</summary>
internal interface IGitReader
{
    /// <summary>The checkout.</summary>
    string Folder { get; }

    /// <summary>The repository's own settings as written, with section and key in lower case.</summary>
    IEnumerable<(string Key, string Value)> Settings();

    /// <summary>The id of the commit that a revision names; null if there is none.</summary>
    string? Commit(string revision);

    /// <summary>The ref that a symbolic one points to; null if it is absent or direct.</summary>
    string? Target(string symbolicRef);

    (int Ahead, int Behind) Distance(string commit, string other);

    /// <summary>True only if nothing has changed; false also where that is in doubt.</summary>
    bool IsSurelyClean();
}

internal static class GitReaders
{
    /// <summary>
    /// Asks the library, and the program where that fails: on SHA-256, reftable, a sparse index or a partial clone, for some.
    /// </summary>
    public static T Read<T>(this GitProgram git, string folder, Func<IGitReader, T> question)
    {
        try
        {
            using var repository = new Repository(Path.Join(folder, ".git"));
            return question(new LibraryReader(git, folder, repository));
        }
        catch (Exception error)
            when (error is LibGit2SharpException or TypeInitializationException or DllNotFoundException or ArgumentException)
        {
            git.Run.Reporter.Verbose($"{folder}: asking git, because libgit2 says: {error.GetBaseException().Message}");
            return question(new ProgramReader(git, folder));
        }
    }
}
