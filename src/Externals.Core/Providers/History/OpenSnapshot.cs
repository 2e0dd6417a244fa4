using Externals.Platform;

namespace Externals.Providers;

/// <summary>What a provider has saved of a checkout, for an SCM that cannot go back to a revision without its server.</summary>
public interface ICheckoutSnapshot
{
    /// <summary>Compares the checkout with what was saved, and keeps what an undo needs. False if nothing has changed.</summary>
    bool Finish();
}

/// <summary>A snapshot and its entry, from a checkout's first change to the end of the run.</summary>
internal sealed class OpenSnapshot
{
    private readonly RunWriter writer;
    private readonly Lazy<(int Number, string Slot, ICheckoutSnapshot Snapshot)> started;

    public OpenSnapshot(RunWriter writer, string stored, Scm scm, Func<string, ICheckoutSnapshot> start)
    {
        this.writer = writer;
        started = new(() =>
        {
            var (number, slot) = writer.Add(EntryKind.Moved, stored, [$"{scm}"]);
            try
            {
                return (number, slot, start(slot));
            }
            catch (Exception error) when (ExternalsException.IsExpected(error))
            {
                Drop(number, slot);
                throw;
            }
        });
    }

    public ICheckoutSnapshot? IfStarted => started.IsValueCreated ? started.Value.Snapshot : null;

    public ICheckoutSnapshot Start() => started.Value.Snapshot;

    public void Finish()
    {
        if (!started.IsValueCreated)
        {
            return;
        }

        var (number, slot, snapshot) = started.Value;
        var hasChanged = snapshot.Finish();
        if (!hasChanged)
        {
            Drop(number, slot);
        }
    }

    private void Drop(int number, string slot)
    {
        Folders.TryDelete(slot);
        writer.Cancel(number);
    }
}
