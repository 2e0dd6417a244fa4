namespace Externals.Model;

public enum Presence
{
    /// <summary>Nothing, an empty folder, or a folder with only other externals in it.</summary>
    Missing,

    /// <summary>Files with no SCM folder.</summary>
    Files,

    Checkout,

    /// <summary>An SCM folder that could not be read.</summary>
    Unreadable,
}

/// <summary>What to find out about a checkout, beyond where it is from.</summary>
[Flags]
public enum CheckoutDetails
{
    Identity = 0,
    Changes = 1,

    /// <summary>Whether all of it is at one revision.</summary>
    Revisions = 2,
}

/// <summary>What a folder does hold.</summary>
public sealed record Checkout(Presence Presence, Scm? Scm = null)
{
    /// <summary>Why it is <see cref="Presence.Unreadable"/>.</summary>
    public ExternalsException? Problem { get; init; }

    public string? Url { get; init; }

    /// <summary>Null when it is on none, or the branch is part of <see cref="Url"/>.</summary>
    public string? Branch { get; init; }

    public string? DefaultBranch { get; init; }

    public string? Revision { get; init; }

    /// <summary>Whether it is at the wanted revision; null when that takes the server to tell, as for a date.</summary>
    public bool? IsAtRevision { get; init; }

    /// <summary>Nothing is missing, switched or at another revision than the folder itself, as far as was looked.</summary>
    public bool IsWhole { get; init; } = true;

    /// <summary>False if an update to the revision that it is at might still do something, such as notice a broken lock.</summary>
    public bool IsPlain { get; init; } = true;

    /// <summary>The <see cref="Wanted.Folders"/> that it was last given.</summary>
    public IReadOnlyList<string> Folders { get; init; } = [];

    /// <summary>Whether files of the user's lie in folders that are no longer wanted. It is looked into only under -Force.</summary>
    public bool HasWorkInUnwantedFolders { get; init; }

    public bool IsFile { get; init; }

    /// <summary>A merge, rebase or other operation that is under way, or a change of ours that was cut short.</summary>
    public string? Unfinished { get; init; }

    /// <summary>What else status should tell, such as that the server has deleted the branch.</summary>
    public string? Remark { get; init; }

    /// <summary>An export that has not had its SCM folder removed yet.</summary>
    public bool IsPendingExport { get; init; }

    public int? Ahead { get; init; }

    public int? Behind { get; init; }

    /// <summary>A later version on the server than the tag that it is pinned to.</summary>
    public string? NewestTag { get; init; }

    /// <summary>With paths relative to the checkout.</summary>
    public IReadOnlyList<FileChange> Changes { get; init; } = [];

    public ScmDetails? Details { get; init; }

    public static Checkout Unreadable(Scm? scm, Exception error) =>
        new(Presence.Unreadable, scm) { Problem = ExternalsException.From(error) };
}
