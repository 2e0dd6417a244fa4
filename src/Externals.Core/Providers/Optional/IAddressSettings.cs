namespace Externals.Providers;

/// <summary>A setting of a checkout whose value is the address of a repository.</summary>
public sealed record AddressSetting(string Key, string Url);

/// <summary>The addresses that a checkout keeps in its own configuration: those of its remotes and its submodules.</summary>
public interface IAddressSettings
{
    IReadOnlyList<AddressSetting> Read(string folder);

    void Replace(string folder, AddressSetting setting, string url);

    /// <summary>Whether the checkout has any commit in common with the repository, whose branches have been fetched.</summary>
    bool SharesHistory(string folder, string url);
}
