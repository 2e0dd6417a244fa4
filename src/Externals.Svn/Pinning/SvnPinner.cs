using Externals.Model;
using Externals.Providers;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;

namespace Externals.Svn.Pinning;

/// <summary>
/// Finds the URL, revision and peg that name what a working copy holds. It writes numbers, since dates can be edited.
/// </summary>
public sealed class SvnPinner(Subversion svn) : IPinner
{
    public Definition? Pin(Definition definition, Wanted wanted, Checkout checkout)
    {
        var revision = checkout.NewestRevision ?? checkout.Revision;
        var isProperty = definition.Source == DefinitionKind.SvnProperty;
        var pinned = definition with { Revision = revision, PegRevision = isProperty ? revision : null };
        var seemsInPlace = IsSame(wanted.Url, checkout.Url);
        if (!definition.IsFollowedThroughHistory)
        {
            return seemsInPlace ? pinned : null;
        }

        // "-r3 URL@7" is whatever URL@7 was in revision 3, which may have had another name.
        if (seemsInPlace && checkout.IsAtRevision == true && Revisions.Number(wanted.Peg) is not null)
        {
            return definition;
        }

        var described = svn.Describe([wanted.Folder]).Values.FirstOrDefault();
        var actual = described?.Url ?? checkout.RequireUrl();
        if (IsSame(wanted.Url, actual))
        {
            return pinned;
        }

        var peg = PegThatLeadsTo(actual, wanted, revision);
        if (peg is not null)
        {
            return pinned with { PegRevision = peg };
        }

        // The URL has been deleted or replaced since it was checked out, so only the old name is left.
        return seemsInPlace ? pinned.At(actual) : null;
    }

    public IReadOnlyList<Replacement> PinLeftOut(Project main, Checkout checkout, IReadOnlyList<Replacement> replacements) =>
        new LeftOutExternals(svn, main, checkout).Pin(replacements);

    private static bool IsSame(string? url, string? other) =>
        url is not null && other is not null && RepositoryUrl.Identity(url) == RepositoryUrl.Identity(other);

    /// <summary>The number of the wanted peg, if from there the URL is followed back to <paramref name="actual"/>.</summary>
    private string? PegThatLeadsTo(string actual, Wanted wanted, string? revision)
    {
        var url = RepositoryUrl.WithoutPassword(wanted.RequireUrl());
        var options = DefinitionOptions.For("info", wanted, OptionUse.Update, svn.Run);
        SvnInfo Ask(SvnLocation location) => svn.Remote(wanted.RequireUrl(), (client, call) => client.Info(location, call), options);
        try
        {
            var peg = Revisions.Text(Ask(new SvnLocation(url, wanted.Peg)).Revision);
            var then = Ask(new SvnLocation(url, peg, revision));
            return IsSame(then.Url, actual) ? peg : null;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return null;
        }
    }
}
