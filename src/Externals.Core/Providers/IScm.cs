using Externals.Model;

namespace Externals.Providers;

/// <summary>Everything that the operations need of a version control system.</summary>
public interface IScm
{
    Scm Kind { get; }

    /// <summary>Asks the server; it fails if the address is no repository of this SCM.</summary>
    void Probe(string url);

    /// <summary>Describes checkouts offline and in the same order; one that cannot be read is <see cref="Presence.Unreadable"/>.</summary>
    IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, CheckoutDetails details);

    /// <summary>Asks the server how far the checkout is from the tip of its branch.</summary>
    Checkout Compare(Wanted wanted, Checkout checkout);

    /// <summary>What exists only in this checkout, from the SCM's own program, because deleting relies on it.</summary>
    Work FindWork(Wanted wanted);

    /// <summary>The files and whole folders in a checkout that the SCM ignores, relative to it.</summary>
    IReadOnlyList<string> IgnoredFiles(Wanted wanted);

    /// <summary>The files at or below <paramref name="path"/> that the checkout in <paramref name="folder"/> has under version control.</summary>
    /// <returns>Paths relative to <paramref name="folder"/>.</returns>
    IReadOnlyList<string> TrackedFiles(string folder, string path);

    /// <summary>Makes a new checkout at <paramref name="staging"/>, which does not exist, and returns its revision.</summary>
    string? Create(Wanted wanted, string staging);

    /// <summary>Points a checkout at the wanted address if the same repository is there; false, changing nothing, if it is another.</summary>
    bool TryRelocate(Wanted wanted, Checkout checkout);

    /// <summary>Brings a checkout of the wanted repository to the wanted branch and revision, keeping local work.</summary>
    StepResult Move(Wanted wanted, Checkout checkout, MoveOptions options);

    /// <summary>Clears up after a change that was cut short, given the note that it left in its <see cref="Journal"/>.</summary>
    void Recover(string folder, string note, DateTime started);

    /// <summary>Turns a checkout made for an export into the final files.</summary>
    void FinishExport(Wanted wanted, bool keepMetadata);

    PointInTime TimeOf(Wanted wanted, Checkout checkout);

    /// <summary>Adds or removes an ignore entry, and says whether that changed anything. A private one is never committed.</summary>
    bool SetIgnored(string folder, string path, bool ignored, bool isPrivate);

    /// <summary>Schedules untracked files and folders, relative to the checkout, for the next commit.</summary>
    void Add(Wanted wanted, IReadOnlyList<string> paths);

    /// <summary>Commits the tracked changes of checkouts that share a <see cref="IFolderAddresses.RootOf"/>, or of one that has none.</summary>
    /// <returns>The new revision; null when there was nothing to commit.</returns>
    string? Commit(IReadOnlyList<Wanted> places, string url, string message);

    /// <summary>Tags what is checked out, with <paramref name="replacements"/> in the tag only.</summary>
    StepResult Tag(Wanted main, Checkout checkout, TagRequest request, IReadOnlyList<Replacement> replacements);

    // What only some SCMs do.

    /// <summary>Null for an SCM whose updates cannot be undone.</summary>
    IRewinder? Rewinder => null;

    IDiffReader? Diffs => null;

    ILogReader? Logs => null;

    INameLister? Names => null;

    /// <summary>Null for an SCM whose history is on the server alone.</summary>
    ILocalHistory? LocalHistory => null;

    /// <summary>Null for an SCM whose commits go straight to the server.</summary>
    IPusher? Pusher => null;

    /// <summary>Null for an SCM that has no such thing.</summary>
    ISubmodules? Submodules => null;

    /// <summary>Null for an SCM whose checkouts are always all of one revision.</summary>
    IPartialCheckouts? PartialCheckouts => null;

    /// <summary>Null for an SCM that checks out all folders or none.</summary>
    ISparseCheckouts? SparseCheckouts => null;

    /// <summary>Null for an SCM whose revisions alone say which files are meant.</summary>
    IPinner? Pinner => null;

    /// <summary>Null for an SCM whose checkouts have one address.</summary>
    IAddressSettings? AddressSettings => null;

    /// <summary>Null for an SCM that cannot commit without a checkout.</summary>
    IDefinitionStore? DefinitionStore => null;

    /// <summary>The folders that look like checkouts of another SCM only because this one has delivered files of that name.</summary>
    IReadOnlyList<string> DeliveredScmFolders(IReadOnlyList<string> folders) => [];
}
