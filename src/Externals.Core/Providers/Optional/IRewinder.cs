using Externals.Model;

namespace Externals.Providers;

/// <summary>Takes back a change that was made to a checkout in its place. No member asks a server.</summary>
public interface IRewinder
{
    /// <summary>
    /// What to record of a checkout that is no longer as it was before a step; null if it is.
    /// An SCM that takes an <see cref="ICheckoutSnapshot"/> records nothing here.
    /// </summary>
    IReadOnlyList<string>? Describe(Wanted place, Checkout before) => null;

    /// <summary>Saves what an undo of a killed change needs, and what the SCM's own clearing up would delete.</summary>
    void Preserve(RecordedMove move) { }

    /// <summary>What has been done in the checkout since, and would be lost or mixed up. Each is a phrase.</summary>
    IReadOnlyList<string> ChangesSince(RecordedMove move);

    /// <summary>The paths in the checkout that stop <see cref="Rewind"/> even with force. It fails if anything else does.</summary>
    IReadOnlyList<string> Obstacles(RecordedMove move);

    /// <summary>Takes the change back, whatever <see cref="ChangesSince"/> says, and records that in turn.</summary>
    void Rewind(RecordedMove move, bool force);
}

/// <param name="Folder">The checkout.</param>
/// <param name="Values">What <see cref="IRewinder.Describe"/> gave.</param>
/// <param name="Slot">What the snapshot has kept.</param>
public sealed record RecordedMove(string Folder, IReadOnlyList<string> Values, string Slot);
