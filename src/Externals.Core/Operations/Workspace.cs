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

    /// <summary>To be called before a command looks at a project that it may change.</summary>
    public void ClearUpAfterKills(string root)
    {
        if (Directory.Exists(root))
        {
            new KilledRuns(Run, Scms, root).ClearUp();
        }
    }

    /// <summary>Null for an SCM whose revisions say it all.</summary>
    public IPinner? PinnerFor(Scm? scm) => Scms[scm].Pinner;
}
