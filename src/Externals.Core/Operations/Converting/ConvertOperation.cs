using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Moves definitions from one kind to another, or copies them into the manifest of another project.</summary>
public sealed class ConvertOperation(Workspace workspace, IEnumerable<IDefinitionConverter> all)
{
    private readonly Dictionary<DefinitionKind, IDefinitionConverter> converters = all.ToDictionary(converter => converter.Kind);

    public void Convert(Selection selection, DefinitionKind kind, string? destination)
    {
        var scope = workspace.Projects.Select(selection.WithoutMain(workspace.Reporter));
        var otherProject = destination is null ? null : OpenDestination(destination, kind, scope.Main);
        var atDestination = otherProject is null ? scope.All : ReadManifest(otherProject);
        var layout = new Layout(scope.All);
        var present = atDestination.Where(definition => definition.Source == kind).ToLookup(definition => definition.Path);
        var chosen = Choose(scope, selection, kind, isCopy: otherProject is not null, present);
        var observed = Survey.Observe(workspace, scope, includesMain: false, chosen, CheckoutDetails.Identity);
        var planned = workspace.Run.Map(observed, entry =>
        {
            var old = entry.Project.Definition ?? throw new InvalidOperationException("The main project was not to be observed.");
            PlannedConversion? plan = null;
            workspace.Run.Attempt(old, () =>
            {
                var next = Translate(old, kind, otherProject ?? old.Owner, entry.Checkout, layout);
                var conversion = Plan(old, next, present[old.Path].FirstOrDefault());
                plan = new PlannedConversion(conversion, IsMissing: entry.Checkout.Presence == Presence.Missing);
            });
            return plan;
        });
        var approved = planned
            .OfType<PlannedConversion>()
            .Where(plan => workspace.Reporter.Approve(plan.Conversion.Old.Path, Reason(plan.Conversion)))
            .ToList();

        // Only a checkout can tell the commit at which to pin a submodule.
        var missing = approved.Where(plan => plan.IsMissing && plan.Conversion.New.IsSubmodule).Select(plan => plan.Conversion.Old);
        var failed = CheckOut([.. missing], scope);
        var conversions = approved.Select(plan => plan.Conversion).Where(conversion => !failed.Contains(conversion.Old.Path)).ToList();
        var newDefinitions = conversions.Select(conversion => conversion.New);
        var destinationLayout = otherProject is null ? layout : new Layout(atDestination.Concat(newDefinitions));
        var writer = new ConversionWriter(workspace, converters, destinationLayout);
        foreach (var conversion in conversions)
        {
            workspace.Run.Attempt(conversion.Old, () =>
            {
                var written = writer.Perform(conversion);
                Report(conversion with { New = written });
            });
        }

        if (otherProject is { Scm: null } && conversions.Count > 0 && Manifest.MainSectionIn(otherProject.Root)?.Scm is null)
        {
            workspace.Reporter.Warn(
                $"'{otherProject.Root}' is no working copy, so nothing is ignored there. Run Update-ExternalsIgnore once it is one."
            );
        }
    }

    private static string Reason(Conversion conversion) =>
        conversion.IsCopy
            ? $"Copy from {Where(conversion.Old)} to {Manifest.In(conversion.New.Owner.Folder)}"
            : $"Move from {Where(conversion.Old)} to {Where(conversion.New)}";

    private static string Where(Definition definition) => (definition with { Line = null }).Place;

    private static string Describe(Definition definition)
    {
        var definedIn = definition.IsProperty ? definition.Conventions.Name : definition.DefinedIn;
        var branch = definition.Branch is null ? "" : $", branch {definition.Branch}";
        var revision = definition.Revision is null ? "" : $", revision {definition.Revision}";
        return RepositoryUrl.Mask($"{definedIn}: {definition.Path} = {definition.Repository}{branch}{revision}");
    }

    private static bool HaveSameAddress(Definition next, Definition present)
    {
        if (present.Url is not { } url || RepositoryUrl.Identity(url) != RepositoryUrl.Identity(next.RequireUrl()))
        {
            return false;
        }

        var isBranchInUrl = next.Scm.FolderAddresses() is not null;
        return isBranchInUrl || present.Branch == next.Branch;
    }

    private static bool HaveSameRevision(Definition old, Definition next, Definition present)
    {
        // A submodule's commit is in the index, and is written and removed apart from its entry.
        var hasNoCommit = next.IsSubmodule || old is { IsSubmodule: true, Revision: null };
        return hasNoCommit || present.Revision == next.Revision;
    }

    /// <summary>Says a definition again as another kind, or fails with what that kind cannot say.</summary>
    private Definition Translate(Definition old, DefinitionKind kind, Project owner, Checkout checkout, Layout layout)
    {
        if (old.IsOverridden)
        {
            throw OverrideWarnings.Refusal(old);
        }

        SafeValues.Check(old.RequireUrl(), old.Branch, old.Revision, workspace.Run.TrustOptions);
        var scm = old.Scm ?? workspace.Scms.Detect(old.RequireUrl());
        var blank = new Definition(owner, kind, old.OwnPath, "") { Scm = scm };
        var request = new TranslationRequest(blank, old with { Scm = scm }, checkout, layout);
        if (kind == DefinitionKind.Manifest)
        {
            var next = converters.GetValueOrDefault(old.Source)?.ToManifest(request) ?? request.WithWholeAddress();
            return new PartsChange(old.Groups, old.IsOptional, old.Folders).ApplyTo(next);
        }

        if (old.NeedsManifest)
        {
            throw TranslationRequest.Refusal("Only a manifest can hold groups, optional and folders", "Remove them first.");
        }

        if (old.IsDisabled && kind.Conventions().IsSubmodule)
        {
            throw TranslationRequest.Refusal("It is disabled, so no checkout tells its commit", "Run Enable-External first.");
        }

        if (Enum.GetValues<OptionUse>().Any(use => old.Options.For(scm, use).Count > 0))
        {
            throw TranslationRequest.Refusal(
                "Only a manifest can hold options",
                "Remove the scm_opts, git_opts or svn_opts that apply to it first."
            );
        }

        return converters[kind].ToOwnKind(request);
    }

    /// <summary>Returns the paths of those that could not be checked out.</summary>
    private HashSet<string> CheckOut(List<Definition> missing, Scope scope)
    {
        var outcomes = workspace.Reconciler.Reconcile(missing, scope.All, new Policy { IsQuiet = true });
        var checkedOut = outcomes.Select(outcome => outcome.Definition.Path);
        return [.. missing.Select(definition => definition.Path).Except(checkedOut)];
    }

    private Project OpenDestination(string folder, DefinitionKind kind, Project main)
    {
        if (kind != DefinitionKind.Manifest)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "-Destination gets a manifest. Pass -To Manifest, then convert that there."
            );
        }

        if (!Directory.Exists(folder))
        {
            throw new ExternalsException(ErrorId.PathNotFound, $"The folder '{folder}' does not exist. Create the new project first.");
        }

        if (RelativePath.Comparer.Equals(SafePath.RealPath(folder), SafePath.RealPath(main.Root)))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "-Destination is the project itself. Leave it out to convert in place."
            );
        }

        return workspace.Projects.Open(folder);
    }

    private IReadOnlyList<Definition> ReadManifest(Project project)
    {
        var reading = workspace.Sources[DefinitionKind.Manifest].Read([project]);
        if (reading.Problems is [var problem, ..])
        {
            throw problem.Error;
        }

        return reading.Definitions;
    }

    /// <summary>By path, because after a run that was cut short a name may have picked the new definition and not the old.</summary>
    private List<Definition> Choose(
        Scope scope,
        Selection selection,
        DefinitionKind kind,
        bool isCopy,
        ILookup<string, Definition> present
    )
    {
        var paths = scope.Chosen.Select(definition => definition.Path).ToHashSet();
        var chosen = new List<Definition>();
        var candidates = scope.All.Where(definition => paths.Contains(definition.Path) && (isCopy || definition.Source != kind));
        foreach (var definition in candidates)
        {
            if (definition.Owner.Definition is { } outer && (isCopy || !selection.Recurse))
            {
                var nextStep = isCopy ? "It comes along with that one." : "Pass -Recurse to convert it there.";
                var advice = $"It is defined inside '{outer.Path}', which is another project. {nextStep}";
                var isNamed = selection is { Names: { } names, IsExact: false } && names.All(name => selection.Wildcard(name) is null);
                if (isNamed)
                {
                    workspace.Run.Attempt(definition, () => throw new ExternalsException(ErrorId.NotSupported, advice));
                }

                continue;
            }

            var isHalfDone = !isCopy && definition.Problem?.Id == ErrorId.AlreadyDefined && present.Contains(definition.Path);
            chosen.Add(isHalfDone ? definition with { Problem = null } : definition);
        }

        return chosen;
    }

    private Conversion Plan(Definition old, Definition next, Definition? present)
    {
        var edit = new DefinitionEdit(null, next with { Repository = RepositoryUrl.WithoutPassword(next.Repository) });

        if (present is null)
        {
            new Editing(workspace).Check(edit);
        }
        else if (!HaveSameAddress(next, present) || !HaveSameRevision(old, next, present))
        {
            throw new ExternalsException(
                ErrorId.AlreadyDefined,
                $"{present.Place} defines something else at this path. Remove one of the two."
            );
        }

        var conversion = new Conversion(old, edit.Subject, present is not null);
        if (!conversion.IsCopy)
        {
            workspace.Sources[old.Source].CheckEdit(new DefinitionEdit(old, null));
        }

        return conversion;
    }

    private void Report(Conversion conversion)
    {
        var old = conversion.Old;
        var next = conversion.New;
        if (RepositoryUrl.CredentialIn(old.RequireUrl()) is not null)
        {
            workspace.Reporter.Warn(
                $"{old.Path}: the password in the URL is not carried over. Pass -Credential, or let git or svn store it."
            );
        }

        if (old is { Source: DefinitionKind.Manifest, Alias: { } name } && !conversion.IsCopy)
        {
            workspace.Reporter.Warn($"{old.Path}: the name '{name}' is not carried over; select it by its path from now on.");
        }

        workspace.Reporter.Emit(
            new ExternalChange
            {
                DefinedIn = next.DefinedIn,
                Before = Describe(old),
                After = Describe(next),
                Reason = Reason(conversion),
            }
        );
    }

    private sealed record PlannedConversion(Conversion Conversion, bool IsMissing);
}
