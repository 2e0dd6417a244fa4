using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Client;
using Externals.Svn.FileExternals;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Makes working copies from a repository, and points existing ones at its new address.</summary>
internal sealed class SvnOrigins(Subversion svn)
{
    /// <summary>An export gives each file the time of its last commit.</summary>
    public const string CommitTimes = "--config-option=config:miscellany:use-commit-times=yes";

    /// <summary>svn fetches no externals for a folder that is not at full depth, and no lone file into an excluded one.</summary>
    public string? ReasonToLeaveOut(Wanted wanted)
    {
        if (wanted.PropertyFolder is not { } folder || wanted.IsExport)
        {
            return null;
        }

        // Where a definition's folders have made it sparse, those say which externals are wanted.
        var isShallow = WorkingCopyDatabase.With(folder, database =>
            database.IsShallow(folder) && FolderRecord.Read(database.Root, Scm.Svn).Count == 0
        );
        if (isShallow)
        {
            return "its folder is sparse; 'svn update --set-depth infinity' there fetches it";
        }

        var reason = new MissingItems(svn, wanted, folder).ReasonToLeaveOut();
        return reason is not null && IsFile(wanted) ? reason : null;
    }

    /// <summary>False too if the server does not tell, which the request that follows or has just failed reports.</summary>
    public bool IsFile(Wanted wanted)
    {
        try
        {
            return Info(wanted).Kind == ItemKind.File;
        }
        catch (ExternalsException)
        {
            return false;
        }
    }

    public string Create(Wanted wanted, string staging) => SvnLocations.Explained(wanted, () =>
        {
            EnsurePathIsFree(wanted);
            try
            {
                return Revisions.Text(CreateFolder(wanted, staging));
            }
            catch (ExternalsException error) when (error.Id == ErrorId.NotSupported && wanted.PropertyFolder is { } definingFolder)
            {
                Folders.Delete(staging);
                var source = Info(wanted);
                var revision = wanted.IsExport
                    ? ExportFile(wanted, source, staging)
                    : new FileExternalMover(svn, wanted, definingFolder).Create(source);
                return Revisions.Text(revision);
            }
        });

    public bool TryRelocate(Wanted wanted, Checkout checkout)
    {
        var here = checkout.IsFile ? null : svn.Local((client, call) => client.Info([wanted.Folder], call)).Single();
        if (here is null || SvnLocations.Explained(wanted, () => Info(wanted)) is var there && there.Uuid != here.Uuid)
        {
            return false;
        }

        // Behind a redirect, the new address leads to the one that the working copy has.
        return there.RepositoryRoot == here.RepositoryRoot || svn.Remote(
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

    private static void EnsurePathIsFree(Wanted wanted)
    {
        if (wanted is not { PropertyFolder: not null, IsExport: false } || Path.GetDirectoryName(wanted.Folder) is not { } parent)
        {
            return;
        }

        if (WorkingCopyDatabase.With(parent, database => database.IsVersioned(DiskSpelling.Of(wanted.Folder))))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                "An external cannot take the place of a versioned item. Choose another path, or delete that item from the repository."
            );
        }
    }

    private long CreateFolder(Wanted wanted, string staging)
    {
        var use = wanted.IsExport ? OptionUse.Export : OptionUse.Checkout;

        // Nobody else has the new working copy open, so SQLite need not lock it anew for every file.
        const string Exclusive = "--config-option=config:working-copy:exclusive-locking=true";
        string[] times = wanted.IsExport ? [CommitTimes] : [];
        var revision = new SvnLocations(svn, staging).Reach(wanted, wanted.Url!, location => svn.Remote(
                wanted.Url!,
                (client, call) =>
                {
                    Folders.Delete(staging);
                    return client.Checkout(location, staging, SvnDepth.Infinity, call);
                },
                [.. Options("checkout", wanted, use), .. SvnSparseCheckouts.CheckoutOptions(wanted), Exclusive, .. times]
            ));
        if (wanted.IsExport)
        {
            return revision;
        }

        if (WorkingCopyDatabase.With(staging, database => database.OriginOf(staging)) is { } origin && !wanted.IsMain)
        {
            new Resolutions(svn, wanted, staging).Note(origin.Url);
        }

        if (wanted.PropertyFolder is { } folder && !Path.Exists(wanted.Folder))
        {
            ForgetFileExternal(folder, wanted.Folder);
        }

        return revision;
    }

    /// <summary>The path may have been a file external's until now.</summary>
    private void ForgetFileExternal(string folder, string path)
    {
        if (WorkingCopyDatabase.With(folder, database => database.ReadFileExternal(path)) is not null)
        {
            WorkingCopyLock.Change(svn, folder, () => WorkingCopyDatabase.Write(folder, database => database.ForgetExternal(path)));
        }
    }

    private long ExportFile(Wanted wanted, SvnInfo source, string staging) =>
        svn.Remote(
            wanted.Url!,
            (client, call) =>
            {
                client.Export(new SvnLocation(source.Url, Revisions.Text(source.Revision)), staging, call);
                return source.Revision;
            },
            [.. Options("info", wanted, OptionUse.Export).Union(Options("export", wanted, OptionUse.Export))]
        );

    private IReadOnlyList<string> Options(string subcommand, Wanted wanted, OptionUse use) =>
        DefinitionOptions.For(subcommand, wanted, use, svn.Run);
}
