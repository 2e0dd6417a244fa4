using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Makes working copies from a repository, and points existing ones at its new address.</summary>
internal sealed class SvnOrigins(Subversion svn)
{
    public string Create(Wanted wanted, string staging) => SvnLocations.Explained(wanted, () =>
        {
            var use = wanted.IsExport ? OptionUse.Export : OptionUse.Checkout;

            // Nobody else has the new working copy open, so SQLite need not lock it anew for every file.
            const string Exclusive = "--config-option=config:working-copy:exclusive-locking=true";
            string[] times = wanted.IsExport ? ["--config-option=config:miscellany:use-commit-times=yes"] : [];
            try
            {
                return Revisions.Text(new SvnLocations(svn, staging).Reach(wanted, wanted.Url!, location => svn.Remote(
                            wanted.Url!,
                            (client, call) =>
                            {
                                Folders.Delete(staging);
                                return client.Checkout(location, staging, SvnDepth.Infinity, call);
                            },
                            [.. Options("checkout", wanted, use), Exclusive, .. times]
                        )));
            }
            catch (ExternalsException error) when (error.Id == ErrorId.NotSupported && wanted.PropertyFolder is not null)
            {
                Folders.Delete(staging);
                var source = Info(wanted);
                if (!wanted.IsExport)
                {
                    return Revisions.Text(new FileExternals(svn).Fetch(wanted, source, Options("info", wanted, use)));
                }

                svn.Remote(wanted.Url!, (client, call) =>
                {
                    client.Export(new SvnLocation(source.Url, Revisions.Text(source.Revision)), staging, call);
                    return true;
                });
                return Revisions.Text(source.Revision);
            }
        });

    public bool TryRelocate(Wanted wanted, Checkout checkout)
    {
        var here = checkout.IsFile ? null : svn.Local((client, call) => client.Info([wanted.Folder], call)).Single();
        if (here is null || SvnLocations.Explained(wanted, () => Info(wanted)) is var there && there.Uuid != here.Uuid)
        {
            return false;
        }

        return svn.Remote(
            wanted.Url!,
            (client, call) =>
            {
                client.Relocate(here.WorkingCopyRoot!, here.RepositoryRoot, there.RepositoryRoot, call);
                return true;
            },
            Options("info", wanted, OptionUse.Update)
        );
    }

    public SvnInfo Info(Wanted wanted) =>
        svn.Remote(
            wanted.Url!,
            (client, call) => client.Info(SvnLocations.Of(wanted, wanted.Url!), call),
            Options("info", wanted, OptionUse.Update)
        );

    private IReadOnlyList<string> Options(string subcommand, Wanted wanted, OptionUse use) =>
        DefinitionOptions.For(subcommand, wanted, use, svn.Run);
}
