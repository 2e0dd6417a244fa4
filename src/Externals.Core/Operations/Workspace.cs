using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>The two extension points, SCMs and definition sources, bound to one run. Every operation on a working copy starts from it.</summary>
public sealed record Workspace(Run Run, Scms Scms, DefinitionSources Sources)
{
    public IReporter Reporter => Run.Reporter;

    public Projects Projects => new(Run, Scms, Sources);

    public StepApplier Applier => new(Run, Scms);

    public ProjectSync ProjectSync => new(Run, Scms, Sources);

    public Reconciler Reconciler => new(Run, Scms, Sources);

    /// <summary>Null for an SCM whose revisions say it all.</summary>
    public IPinner? PinnerFor(Scm? scm) => Scms[scm].Pinner;
}
