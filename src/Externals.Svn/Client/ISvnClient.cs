namespace Externals.Svn.Client;

/// <summary>
/// The Subversion primitives that everything else is built from. Only one member follows <c>svn:externals</c>, and none prompts or
/// stores a password. Paths are absolute and native, in arguments and results; URLs are canonical. Members are safe to call from
/// several threads, and fail with an <see cref="ExternalsException"/> that has Subversion's own words and error codes.
/// </summary>
public interface ISvnClient
{
    // Working copies, offline.

    /// <summary>Describes each of <paramref name="paths"/> that is versioned; the others are left out.</summary>
    IReadOnlyList<SvnInfo> Info(IReadOnlyList<string> paths, SvnCall call);

    /// <summary>
    /// The changed and unversioned items in and below <paramref name="paths"/>, or with <paramref name="all"/> the unchanged ones too.
    /// Ignored items are left out, and so is a path that is no working copy.
    /// </summary>
    IReadOnlyList<SvnStatus> Status(IReadOnlyList<string> paths, bool all, SvnCall call);

    /// <summary>The working values of a property, by path; nodes without it are left out.</summary>
    IReadOnlyDictionary<string, string> GetProperty(string name, IReadOnlyList<string> paths, bool recurse, SvnCall call);

    /// <summary>Sets a property, or with a null value deletes it.</summary>
    void SetProperty(string name, string path, string? value, SvnCall call);

    /// <summary>Schedules an existing folder and its unversioned parents for addition, without their contents.</summary>
    void AddFolder(string path, SvnCall call);

    /// <summary>Schedules files and folders for addition, with their parents and with all in them that is not ignored.</summary>
    void Add(IReadOnlyList<string> paths, SvnCall call);

    /// <summary>
    /// The local changes in and below a path, as <c>svn diff --git</c> prints them whatever the user's settings. A copy is shown as a
    /// new file. Each <c>Index:</c> line has the path in UTF-8, relative to the folder that holds <paramref name="path"/>.
    /// </summary>
    byte[] Diff(string path, SvnCall call);

    /// <summary>The unified diff of two files that are in no working copy.</summary>
    byte[] DiffFiles(string oldFile, string newFile, SvnCall call);

    /// <summary>A file as it was checked out: with its keywords expanded, and with the line ends that it has on disk.</summary>
    byte[] CatBase(string path, SvnCall call);

    /// <summary>Takes back what is scheduled for one folder, not for what is in it. An added folder stays on the disk.</summary>
    void Revert(string path, SvnCall call);

    /// <summary>Takes an item out of the working copy, and keeps updates from bringing it back.</summary>
    void Exclude(string path, SvnCall call);

    /// <summary>Breaks stale locks and finishes interrupted work.</summary>
    void Cleanup(string path, SvnCall call);

    /// <summary>Copies the versioned files of a working copy to a new folder.</summary>
    void ExportWorkingCopy(string path, string destination, SvnCall call);

    // Reading a repository. A path that does not exist is RepositoryNotFound; a revision that does not is RevisionNotFound.

    SvnInfo Info(SvnLocation location, SvnCall call);

    /// <summary>The entries below a folder, without the folder itself; for a file, that file under its name.</summary>
    IReadOnlyList<SvnEntry> List(SvnLocation location, bool recurse, SvnCall call);

    /// <summary>The values of a property by path relative to <paramref name="location"/>, which itself is the empty path.</summary>
    IReadOnlyDictionary<string, string> GetProperty(string name, SvnLocation location, bool recurse, SvnCall call);

    /// <summary>The content of a file, with its keywords unexpanded.</summary>
    byte[] Cat(SvnLocation location, SvnCall call);

    /// <summary>
    /// The revisions from <paramref name="first"/> to <paramref name="last"/> that changed the location, with their times.
    /// </summary>
    IReadOnlyList<SvnLogEntry> Log(SvnLocation location, long first, long last, SvnCall call);

    /// <summary>The same revisions, with their authors and messages.</summary>
    IReadOnlyList<SvnLogMessage> LogMessages(SvnLocation location, long first, long last, SvnCall call);

    // Changing a working copy. Each returns the revision it arrived at, and leaves conflicts for the user.

    /// <summary>Checks a folder out; a URL that is a file is <see cref="ErrorId.NotSupported"/>.</summary>
    long Checkout(SvnLocation location, string path, SvnDepth depth, SvnCall call);

    /// <summary>Updates a folder or a file, which may be absent from a sparse folder, to a revision or else to HEAD.</summary>
    SvnUpdate Update(string path, string? revision, SvnCall call);

    /// <summary>Updates a folder, and then fetches each external that is defined in it and removes those that no longer are.</summary>
    void UpdateWithExternals(string path, string revision, SvnCall call);

    SvnUpdate Switch(string path, SvnLocation location, bool ignoreAncestry, SvnCall call);

    /// <summary>Points a working copy at a new address of the same repository.</summary>
    void Relocate(string path, string fromPrefix, string toPrefix, SvnCall call);

    /// <summary>Writes a file or a folder to <paramref name="destination"/>, overwriting a file that is there.</summary>
    void Export(SvnLocation location, string destination, SvnCall call);

    // Changing a repository.

    /// <summary>Commits working copies of one repository as one revision; null when nothing had changed.</summary>
    long? Commit(IReadOnlyList<string> paths, string message, SvnCall call);

    /// <summary>
    /// Makes one revision of <paramref name="edits"/> with no working copy, creating the parents of a copy where they are missing.
    /// It is <see cref="ErrorId.OutOfDate"/> if something that it edits has changed since <paramref name="baseRevision"/>.
    /// </summary>
    long Commit(IReadOnlyList<SvnEdit> edits, long baseRevision, string message, SvnCall call);
}
