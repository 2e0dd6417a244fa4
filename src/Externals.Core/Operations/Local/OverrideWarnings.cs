using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Tells the user where this workspace's own choices and the shared definitions part ways.</summary>
internal static class OverrideWarnings
{
    /// <summary>What goes to the server may build only with an override, which stays here.</summary>
    public static void BeforePublishing(Workspace workspace, Survey survey, bool pushes)
    {
        if (survey.Entries is not [{ Wanted.IsMain: true, Checkout.Scm: { } scm }, ..])
        {
            return;
        }

        var publishes = pushes || workspace.Scms[scm].Pusher is null;
        var overridden = survey.Scope.All.Where(definition => !definition.IsDisabled && DiffersFromShared(definition));
        foreach (var definition in overridden.Where(_ => publishes))
        {
            workspace.Reporter.Warn(
                $"{definition.Path} is overridden here ({Describe(definition)}), but others get what {definition.Place} says. "
                    + "If they need the same, change the definition with Set-External."
            );
        }
    }

    /// <summary>The SCM's own settings decide where a push goes, and an override does not change them.</summary>
    public static void BeforePushing(IReporter reporter, Definition? definition, IPush? push)
    {
        if (definition is { Local.Repository: not null } && push is { GoesElsewhere: true })
        {
            reporter.Warn(
                $"{definition.Path} is overridden here ({Describe(definition)}), but your push settings send it to {push.Destination}."
            );
        }
    }

    /// <summary>The SCM fetches the externals of its own properties, and knows nothing of this workspace's choices.</summary>
    public static void AboutPlainUpdate(IReporter reporter, Definition definition)
    {
        if (definition is { IsProperty: true, Scm: { } scm })
        {
            var update = $"{ScmNames.Of(scm)} update";
            reporter.Warn(
                $"{definition.Path}: a plain '{update}' fetches it again as {definition.Conventions.Name} says. "
                    + $"Use Update-Externals, or '{update} --ignore-externals'."
            );
        }
    }

    /// <summary>For a command that would put what is checked out into a shared definition.</summary>
    public static ExternalsException Refusal(Definition definition) =>
        new(
            ErrorId.NotSupported,
            $"It is overridden here ({Describe(definition)}), so its checkout is not what your colleagues get. "
                + "Run Reset-External. To share the override, give the same values to Set-External first."
        );

    /// <summary>How the definition in force differs from the shared one.</summary>
    public static string Describe(Definition definition)
    {
        var own = definition.InForce();
        var parts = new List<string>();
        if (own.Repository != definition.Repository)
        {
            parts.Add(RepositoryUrl.Mask(own.Repository));
        }

        if (own.Branch != definition.Branch)
        {
            parts.Add(own.Branch is null ? "no branch named" : $"branch {own.Branch}");
        }

        if (own.Revision != definition.Revision)
        {
            parts.Add(own.Revision is null ? "not frozen" : $"revision {Revisions.Brief(own.Revision)}");
        }

        return parts.Count == 0 ? "the same as defined" : string.Join(", ", parts);
    }

    private static bool DiffersFromShared(Definition definition)
    {
        var own = definition.InForce();
        var isBranchInUrl = definition.Scm.FolderAddresses() is not null;
        var isOtherBranch = !isBranchInUrl && own.Branch != definition.Branch;
        return isOtherBranch || own.Url != definition.Url || own.Revision != definition.Revision;
    }
}
