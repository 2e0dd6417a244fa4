using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Externals.Model;
using Externals.Operations;

namespace Externals.Commands;

/// <summary>Completes the names of branches or tags.</summary>
/// <param name="branches">Offer what can be given as a branch.</param>
/// <param name="revisions">Offer the names that can be given as a revision.</param>
public abstract class VersionCompleter(bool branches, bool revisions) : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        PrivateLoadContext.Register();

        // Only these cmdlets take a version of the external that -Name gives. The others take one of the main project.
        var isOfExternal = commandName is "Set-External" or "Lock-External";
        return new Completion(wordToComplete, fakeBoundParameters).Offer((workspace, selection) =>
            Names(workspace, selection with { Names = isOfExternal ? selection.Names : ["."] })
        );
    }

    private IEnumerable<(string, string?)> Names(Workspace workspace, Selection selection)
    {
        var entries = selection.Names is null ? [] : Survey.Take(workspace, selection, CheckoutDetails.Identity).Entries;
        var entry = entries.FirstOrDefault(found => found.Checkout.Presence == Presence.Checkout);
        if (entry is null || workspace.Scms[entry.Checkout.Scm].Names is not { } lister)
        {
            return [];
        }

        var tags = revisions ? lister.Revisions(entry.Wanted) : [];
        var heads = branches ? lister.Branches(entry.Wanted, entry.Checkout) : [];
        return tags.Union(heads).Select(name => (name, (string?)null));
    }
}

public sealed class BranchCompleter() : VersionCompleter(branches: true, revisions: false);

public sealed class RevisionCompleter() : VersionCompleter(branches: false, revisions: true);

/// <summary>For the ends of a log, which may be a tag or a branch.</summary>
public sealed class ReleaseCompleter() : VersionCompleter(branches: true, revisions: true);
