namespace Externals.Model;

/// <summary>How strongly an address suggests an SCM.</summary>
public enum Likelihood
{
    None,
    Possible,
    Likely,
    Certain,
}

/// <summary>How the address of a checkout compares with the wanted one.</summary>
public enum AddressMatch
{
    Same,
    OtherBranch,
    OtherRepository,
}

/// <summary>What is true of an SCM without running it: its names, and how it writes addresses and revisions.</summary>
public abstract class ScmConventions
{
    public abstract Scm Kind { get; }

    /// <summary>What a manifest may call it. The first is the one that is written.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>The folder that makes a folder a checkout.</summary>
    public abstract string FolderName { get; }

    /// <summary>The SCM's own way of defining externals, if it has one.</summary>
    public virtual SourceConventions? OwnDefinitions => null;

    /// <summary>Null for an SCM whose addresses name whole repositories.</summary>
    public virtual IFolderAddresses? FolderAddresses => null;

    /// <summary>Whether folders are under version control. Each can then be a main project, and holds its own ignore entries.</summary>
    public virtual bool VersionsFolders => false;

    /// <summary>Whether the settings in <see cref="FolderName"/> can run commands, so that one from a server must not be used.</summary>
    public virtual bool SettingsRunCommands => false;

    /// <summary>Whether an update takes many round trips, and so should start before the others.</summary>
    public virtual bool NeedsManyRoundTrips => false;

    /// <summary>Whether an option tells the SCM not to fetch what <see cref="OwnDefinitions"/> define.</summary>
    public virtual bool SkipsOwnDefinitions(string option) => false;

    public abstract Likelihood RecognizeAddress(string url);

    public abstract Likelihood RecognizeOnDisk(string path);

    /// <summary>What the SCM is given for an absolute repository and a branch.</summary>
    public virtual string AddressOf(string repository, string? branch) => repository;

    public virtual AddressMatch CompareAddress(string url, Checkout checkout)
    {
        var isSame = checkout.Url is { } present && RepositoryUrl.Identity(url) == RepositoryUrl.Identity(present);
        return isSame ? AddressMatch.Same : AddressMatch.OtherRepository;
    }

    /// <summary>A revision as the SCM takes it. It fails for what cannot be one.</summary>
    public virtual string NormalizeRevision(string written) => written;

    /// <summary>A normalized revision as it goes into a definition, where it must mean the same on every machine.</summary>
    public virtual string PortableRevision(string revision) => revision;

    /// <summary>Whether what is at a place may be a checkout of this SCM, though it has no <see cref="FolderName"/>.</summary>
    public virtual bool Claims(Wanted place, bool isFile) => false;
}
