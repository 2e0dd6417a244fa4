namespace Externals.Checkouts;

/// <summary>What an SCM offers whose commits stay in the checkout until they are pushed.</summary>
public interface IPusher
{
    /// <summary>Sends the commits of the current branch to its remote; false when there were none.</summary>
    bool Push(Wanted wanted);
}
