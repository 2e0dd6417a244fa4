using Externals.Git;
using Externals.Manifests;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Svn;
using Externals.Svn.Properties;
using Externals.Svn.Remote;
using Externals.Sync;
using Externals.Tests.Support;

namespace Externals.Tests.Remote;

public sealed class SvnRemoteTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void ATreeThatIsTooLargeForOneListingIsReadInParts()
    {
        var origin = sandbox.NewSvnRepository("repo");
        origin.Commit(
            [("a/1", "1"), ("a/b/2", "2"), ("a/b/3", "3"), ("c/4", "4")],
            [(".", "svn:externals", "^/c top"), ("a", "svn:externals", "^/c one"), ("a/b", "svn:externals", "^/c two")]
        );
        var run = new Run(new SilentReporter(), CancellationToken.None);

        var snapshot = new SvnReader(new Subversion(run, new Network(run)), entriesAtOnce: 2).Read(
            new Wanted("", Scm.Svn, origin.Url),
            Reach.Definitions
        );

        Assert.Equal(
            ["a", "a/1", "a/b", "a/b/2", "a/b/3", "c", "c/4"],
            snapshot.Entries.Select(entry => entry.Path).InPathOrder(path => path)
        );
        Assert.Equal(
            [": ^/c top\n", "a: ^/c one\n", "a/b: ^/c two\n"],
            snapshot.Properties.InPathOrder(pair => pair.Key).Select(pair => $"{pair.Key}: {pair.Value}")
        );
    }

    [Fact]
    public void AProbeTellsAFileFromAFolderAndWhatIsMissing()
    {
        var origin = sandbox.NewSvnRepository("repo");
        origin.Commit(("lib/f", "f"));
        var treeReader = Wire(new SilentReporter()).TreeReader;
        var definitions = SvnPropertySource
            .DefinitionsOf("^/lib a\n^/lib/f b\n^/gone c\n^/lib@9 d", new Project(origin.Url, Scm.Svn), "", origin.Url, origin.Url)
            .Definitions;

        var (folder, file) = (treeReader.Probe(definitions[0]), treeReader.Probe(definitions[1]));

        Assert.Equal((ItemKind.Directory, ItemKind.File, origin.Url), (folder.Kind, file.Kind, file.Repository));
        Assert.Equal(Programs.Svn(origin.Path, "info", "--show-item", "repos-uuid", origin.Url).Trim(), file.Uuid);
        Assert.Equal(
            [ErrorId.RepositoryNotFound, ErrorId.RevisionNotFound],
            definitions.Skip(2).Select(dead => Assert.Throws<ExternalsException>(() => treeReader.Probe(dead)).Id)
        );
    }

    [Fact]
    public void AMoveFailsRatherThanOverwriteAPropertyThatChangedMeanwhile()
    {
        var origin = sandbox.NewSvnRepository("repo");
        origin.Commit([], [("a", "svn:externals", "svn://old.invalid/x x"), ("b", "svn:externals", "svn://old.invalid/y y")]);
        var move = Wire(new Colleague(() => origin.SetExternals("b", "^/theirs y"))).Move;

        var error = Assert.Throws<ExternalsException>(() => move.Apply(origin.Url, new MoveRequest("old.invalid", "new.invalid")));

        Assert.Equal(ErrorId.OutOfDate, error.Id);
        Assert.Equal("svn://old.invalid/x x", Programs.Svn(origin.Path, "propget", "svn:externals", $"{origin.Url}/a").Trim());
        Assert.Equal("^/theirs y", Programs.Svn(origin.Path, "propget", "svn:externals", $"{origin.Url}/b").Trim());
    }

    private static (TreeReader TreeReader, ServerMove Move) Wire(IReporter reporter)
    {
        var run = new Run(reporter, CancellationToken.None);
        var network = new Network(run);
        var svn = new Subversion(run, network);
        var scms = new Scms(run, network, [new SvnScm(svn)]);
        IDefinitionSource[] sources =
        [
            new ManifestSource(run),
            new SvnPropertySource(svn),
            new GitModuleSource(run, scms, new Gitlinks(run, network)),
        ];
        var treeReader = new TreeReader(new Workspace(run, scms, new DefinitionSources(run, scms, sources)), [new SvnReader(svn)]);
        return (treeReader, new ServerMove(treeReader));
    }

    /// <summary>Commits while the user is being asked about the last folder.</summary>
    private sealed class Colleague(Action commit) : SilentReporter
    {
        public override bool Approve(string target, string action)
        {
            if (target == "b")
            {
                commit();
            }

            return true;
        }
    }
}
