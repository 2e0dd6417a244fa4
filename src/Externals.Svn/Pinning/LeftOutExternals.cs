using System.Text;
using Externals.Manifests;
using Externals.Model;
using Externals.Servers;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;
using Externals.Svn.Properties;
using Externals.Svn.Remote;
using Externals.Sync;

namespace Externals.Svn.Pinning;

/// <summary>
/// A tag copies the whole project, also from a sparse working copy. The externals of the parts that are not checked out are frozen
/// at what a checkout would get now, as by <c>svn copy --pin-externals</c> from a URL.
/// </summary>
internal sealed class LeftOutExternals(Subversion svn, Project main, Checkout checkout)
{
    private const int EntriesAtOnce = 200_000;

    public IReadOnlyList<Replacement> Pin(IReadOnlyList<Replacement> replacements)
    {
        if (checkout.Url is not { } url || !SparseParts.Of(main.Root).IsSparse)
        {
            return replacements;
        }

        var listing = new SvnListing(new SvnServer(svn, url, []), EntriesAtOnce);
        var (entries, values) = listing.Read(new SvnLocation(url, checkout.NewestRevision), isDeep: true);
        if (entries.Exists(entry => entry.Path == Manifest.FileName) && !File.Exists(Manifest.In(main.Root)))
        {
            throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"The working copy leaves out {Manifest.FileName}, so the tag could not freeze what it defines. "
                    + $"Run 'svn update {Manifest.FileName}', then Update-Externals."
            );
        }

        var result = replacements.ToDictionary(replacement => (replacement.Source, replacement.Path));
        foreach (var (folder, stored) in values.InPathOrder(pair => pair.Key))
        {
            var key = (DefinitionKind.SvnProperty, folder);
            var value = result.TryGetValue(key, out var earlier) ? Encoding.UTF8.GetString(earlier.Content) : stored;
            var pinned = PinValue(value, folder, UrlPaths.Append(url, folder));
            if (pinned != value)
            {
                result[key] = new Replacement(DefinitionKind.SvnProperty, folder, Encoding.UTF8.GetBytes(pinned));
            }
        }

        return [.. result.Values];
    }

    private static bool HasNumbers(Definition definition) =>
        Revisions.Number(definition.Revision) is not null && Revisions.Number(definition.PegRevision) is not null;

    private string PinValue(string value, string folder, string folderUrl)
    {
        var reading = SvnPropertySource.DefinitionsOf(value, main, folder, folderUrl, checkout.RepositoryRoot);
        if (reading.Problems is [var problem, ..])
        {
            throw problem.Error;
        }

        if (reading.Definitions.Count == 0)
        {
            return value;
        }

        var edits = svn.Run.Map(reading.Definitions, definition => new DefinitionEdit(definition, PinNow(definition).Anchored()));
        foreach (var edit in edits.Where(edit => edit.Before is { IsFrozen: false }))
        {
            svn.Run.Reporter.Warn(
                $"{edit.Subject.Path} is not in this sparse working copy, "
                    + $"so the tag takes its newest revision, {edit.Subject.Revision}."
            );
        }

        return PropertyValues.Apply(PropertyValues.Parse(value, reading.Definitions[0]), [.. edits]).ToString();
    }

    private Definition PinNow(Definition definition)
    {
        if (HasNumbers(definition))
        {
            return definition;
        }

        try
        {
            var url = definition.RequireUrl();
            SafeValues.Check(url, null, definition.Revision, svn.Run.TrustOptions);
            var wanted = new Layout([]).Of(definition);
            var options = DefinitionOptions.For("info", wanted, OptionUse.Update, svn.Run);
            string Number(string? revision)
            {
                var location = new SvnLocation(RepositoryUrl.WithoutPassword(url), definition.PegRevision, revision);
                return Revisions.Text(svn.Remote(url, (client, call) => client.Info(location, call), options).Revision);
            }

            var peg = Number(null);
            var revision = definition.IsFollowedThroughHistory ? Number(definition.Revision) : peg;
            return definition with { Revision = revision, PegRevision = peg };
        }
        catch (ExternalsException error)
        {
            throw error.About(definition.Path);
        }
    }
}
