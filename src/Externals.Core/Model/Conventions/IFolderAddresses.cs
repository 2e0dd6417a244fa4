namespace Externals.Model;

/// <summary>The addresses of an SCM in which they name any folder of a repository, and a branch is such a folder.</summary>
public interface IFolderAddresses
{
    /// <summary>The address of the top of the checkout's repository.</summary>
    string? RootOf(Checkout checkout);

    /// <summary>Cuts at <paramref name="repository"/> when the URL lies under it, else by convention; null if neither works.</summary>
    BranchedUrl? Split(string url, string? repository = null);

    /// <summary>A canonical URL less the branch that it ends in; null if it does not.</summary>
    string? WithoutBranch(string url, string branch);

    /// <summary>The folder in which convention keeps a branch of this name.</summary>
    string FolderOfBranch(string name);

    bool IsInTag(string url, string? repositoryRoot);
}

/// <summary>A URL cut at its branch.</summary>
/// <param name="Repository">What comes before the branch.</param>
/// <param name="Branch">Such as <c>trunk</c> or <c>branches/x</c>, unescaped.</param>
/// <param name="Rest">The path inside the branch, with its leading slash.</param>
public sealed record BranchedUrl(string Repository, string Branch, string Rest)
{
    /// <summary>The same place on another branch; a relative URL stays relative.</summary>
    public string On(string branch) => $"{Repository}/{branch.Replace('\\', '/').Trim('/')}{Rest}";
}
