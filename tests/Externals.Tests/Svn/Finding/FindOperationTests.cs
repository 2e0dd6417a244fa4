using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using CsCheck;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Svn;
using Externals.Svn.Finding;
using Externals.Tests.Support;

namespace Externals.Tests.Finding;

public class FindOperationTests
{
    private static readonly Regex Trunk = new("(?i)^((.*)/.+?|.*)/trunk$");
    private static readonly Regex Excluded = new("(?i)^.*/(branch(es)?|tags?|releases?|vendor|bundles?|sandbox|build|dist)$");

    [Fact]
    public void Random_trees_give_what_a_listing_of_each_folder_gives_whatever_the_limit()
    {
        using var sandbox = new Sandbox();
        var origin = sandbox.NewSvnRepository("forest");
        string[] names = ["a", "a-b", "a.b", "B", "é", "x y", "trunk", "Trunk", "tags"];
        var trees = Gen.Int[0, names.Length - 1].Select(index => names[index]).Array[1, 5].Array[40].Seeded(3);
        origin.Commit([
            .. trees.SelectMany((paths, tree) => paths.Select(path => ($"{tree}/{string.Join('/', path)}/", ""))),
            ("0/files/trunk", "a file"),
        ]);

        foreach (var (tree, depth) in new[] { (0, 5), (1, 3), (2, 4) })
        {
            var root = $"{origin.Url}/{tree}";
            var all = Walk(origin, root, "", depth, []);
            string[] previous = [.. all.Where((_, index) => index % 3 == 1).Select(path => $"{root}/{path}")];
            var projects = previous
                .Select(url => Trunk.Match(url).Groups[1].Value)
                .Except(previous.Select(url => Trunk.Match(url).Groups[2].Value));
            var rest = Walk(origin, root, "", depth, [.. previous, .. projects]);
            Assert.NotEmpty(previous);

            foreach (var limit in new[] { 20_000, 12, 1 })
            {
                var request = new FindRequest(root, depth) { EntryLimit = limit };
                Assert.Equal(all, Find(request).Paths);
                Assert.Equal(rest, Find(request with { PreviousUrls = previous }).Paths);
            }
        }
    }

    [Fact]
    public void Recursive_listings_stop_when_they_keep_running_into_tags()
    {
        using var sandbox = new Sandbox();
        var origin = sandbox.NewSvnRepository("tagged");
        var projects = Enumerable.Range(10, 20).Select(number => $"p{number}").ToList();
        origin.Commit([
            .. projects.SelectMany(project =>
                Enumerable.Range(0, 12).Select(tag => ($"{project}/tags/{tag}/", "")).Append(($"{project}/trunk/", ""))
            ),
        ]);

        var report = Find(new FindRequest(origin.Url, 5) { EntryLimit = 10 }, throttleLimit: 1);

        Assert.Equal(projects.Select(project => $"{project}/trunk"), report.Paths);
        Assert.Equal(4, report.Log.Count(line => line.Contains("--recursive", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_recursive_listing_that_is_too_slow_gives_way_to_plain_ones()
    {
        using var sandbox = new Sandbox();
        var origin = sandbox.NewSvnRepository("slow");
        origin.Commit(("a/trunk/", ""));
        var report = new Report(line => Thread.Sleep(line.Contains("--recursive", StringComparison.Ordinal) ? 300 : 0));

        Find(new FindRequest(origin.Url, 5) { Patience = TimeSpan.Zero }, report: report);

        Assert.Equal(["a/trunk"], report.Paths);
        Assert.Contains($"Listing {origin.Url}/a", report.Log);
    }

    [Fact]
    public void A_listing_that_fails_is_reported_and_the_walk_goes_on()
    {
        using var sandbox = new Sandbox();
        var origin = sandbox.NewSvnRepository("changing");
        origin.Commit(("a/trunk/", ""), ("b/trunk/", ""), ("c/trunk/", ""));
        var report = new Report(line => _ = line == $"Listing {origin.Url}/b" ? origin.Mucc("rm", "b") : 0);

        Find(new FindRequest(origin.Url, 5) { EntryLimit = 1 }, report: report);

        Assert.Equal(["a/trunk", "c/trunk"], report.Paths);
        Assert.Equal((ErrorId.RepositoryNotFound, $"{origin.Url}/b"), Assert.Single(report.Failures));
    }

    private static Report Find(FindRequest request, int throttleLimit = 4, Report report = null)
    {
        report ??= new Report(_ => { });
        var run = new Run(report, CancellationToken.None) { ThrottleLimit = throttleLimit };
        var network = new Network(run);
        new FindOperation(new Subversion(run, network), new Scms(run, network, [])).Find(request);
        return report;
    }

    /// <summary>The plain way: one <c>svn list</c> for each folder, in the order that svn prints.</summary>
    private static List<string> Walk(SvnOrigin origin, string url, string prefix, int depth, HashSet<string> known) =>
        [
            .. Programs
                .Svn(origin.Path, "list", url)
                .Split('\r', '\n')
                .Where(line => line.EndsWith('/'))
                .Select(line => line[..^1])
                .SelectMany(name =>
                    known.Contains($"{url}/{name}") ? []
                    : Trunk.IsMatch($"{url}/{name}") ? [prefix + name]
                    : Excluded.IsMatch($"{url}/{name}") || depth == 1 ? []
                    : Walk(origin, $"{url}/{name}", $"{prefix}{name}/", depth - 1, known)
                ),
        ];

    private sealed class Report(Action<string> onLog) : SilentReporter
    {
        public List<string> Paths { get; } = [];

        public ConcurrentQueue<string> Log { get; } = [];

        public ConcurrentQueue<(ErrorId, string)> Failures { get; } = [];

        public override void Emit(object result) => Paths.Add(((External)result).Path);

        public override void Fail(ExternalsException error, object target) => Failures.Enqueue((error.Id, $"{target}"));

        public override void Verbose(string message)
        {
            Log.Enqueue(message);
            onLog(message);
        }
    }
}
