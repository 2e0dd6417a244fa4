using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

public sealed class RepositoryContract : ContractTest
{
    [Fact]
    public void Info_describes_a_folder_a_file_and_the_root()
    {
        Assert.Equal(
            new SvnInfo(null, Url("trunk"), Root, History.Uuid, History.Head, ItemKind.Directory, 2, null),
            Client.Info(At("trunk"), Call)
        );
        Assert.Equal(
            new SvnInfo(null, Url("trunk/a.txt"), Root, History.Uuid, 1, ItemKind.File, 1, null),
            Client.Info(At("trunk/a.txt", "1"), Call)
        );
        Assert.Equal(Root, Client.Info(new SvnLocation(Root), Call).Url);
    }

    [Fact]
    public void A_peg_finds_what_is_gone_and_a_revision_follows_a_move()
    {
        Assert.Equal(Url("old"), Client.Info(At("old", "3"), Call).Url);
        Assert.Equal(Url("old"), Client.Info(At("new", null, "1"), Call).Url);
    }

    [Fact]
    public void A_date_selects_the_last_revision_before_it()
    {
        Assert.Equal(1, Client.Info(At("trunk", "{2020-01-03T11:59:59.000000Z}"), Call).Revision);
        Assert.Equal(2, Client.Info(At("trunk", null, "{2020-01-03T12:00:00Z}"), Call).Revision);
    }

    [Fact]
    public void A_listing_has_the_entries_below_a_folder_with_their_last_change_and_lock()
    {
        Backend.Lock(Url("trunk/a.txt"), "bob");

        Assert.Equal(
            [
                new SvnEntry("a.txt", ItemKind.File, 4, 2, "ann", History.DateOf(2), "bob"),
                new SvnEntry("sub", ItemKind.Directory, null, 1, "ann", History.DateOf(1), null),
            ],
            Client.List(At("trunk"), recurse: false, With("--verbose", "--quiet", "--depth=empty"))
        );
        Assert.Equal(["a.txt", "sub", "sub/b.txt"], Client.List(At("trunk"), recurse: true, Call).Select(entry => entry.Path));
        Assert.Equal("b.txt", Client.List(At("trunk/sub/b.txt"), recurse: false, Call).Single().Path);
    }

    [Fact]
    public void A_listing_past_the_limit_is_given_up() =>
        Assert.Contains(
            "more than 5 entries",
            Fails(ErrorId.LimitExceeded, () => Client.List(At(""), recurse: true, Call with { EntryLimit = 5 }))
        );

    [Fact]
    public void Properties_are_read_exactly_and_by_relative_path()
    {
        Assert.Equal([new("", History.Externals)], Client.GetProperty("svn:externals", At("trunk"), recurse: false, Call));
        Assert.Equal([new("sub", "é\r\n\u0001")], Client.GetProperty("note", At("trunk"), recurse: true, Call));
        Assert.Equal(["branch", "trunk"], Client.GetProperty("svn:externals", At(""), recurse: true, Call).Keys.Order());
        Assert.Empty(Client.GetProperty("note", At("trunk"), recurse: false, Call));
    }

    [Fact]
    public void Property_paths_stay_relative_when_the_location_was_at_another_depth()
    {
        Client.Commit([new SvnEdit.Copy(Url("a/b/deep"), Url("new"), History.Head)], History.Head, "Deeper", Call);

        Assert.Equal([new("inner", "moved")], Client.GetProperty("note", At("a/b/deep", null, "1"), recurse: true, Call));
    }

    [Fact]
    public void Cat_gives_a_file_at_a_revision_with_its_keywords_unexpanded()
    {
        Assert.Equal("one\n"u8.ToArray(), Client.Cat(At("trunk/a.txt", null, "1"), Call));
        Assert.Equal("$Rev$", Cat("trunk/sub/b.txt").Trim());
    }

    [Fact]
    public void The_log_has_the_revisions_that_changed_the_location_in_the_order_asked()
    {
        Assert.Equal([new(1, History.DateOf(1)), new(2, History.DateOf(2))], Client.Log(At("trunk"), 0, History.Head, Call));
        Assert.Equal([3, 2], Client.Log(At("branch"), History.Head, 2, Call).Select(entry => entry.Revision));
        Assert.Equal([1], Client.Log(At("old", "3"), 1, 3, Call).Select(entry => entry.Revision));
    }

    [Theory]
    [InlineData("absent", null, null, ErrorId.RepositoryNotFound)]
    [InlineData("../absent", null, null, ErrorId.RepositoryNotFound)]
    [InlineData("lib", null, "0", ErrorId.RepositoryNotFound)]
    [InlineData("lib", "99", null, ErrorId.RevisionNotFound)]
    [InlineData("lib", null, "99", ErrorId.RevisionNotFound)]
    public void Every_reader_tells_a_missing_path_from_a_missing_revision(string path, string? peg, string? revision, ErrorId id)
    {
        var url = path.StartsWith('.') ? Root + "-absent" : Url(path);
        var (folder, file) = (new SvnLocation(url, peg, revision), new SvnLocation(url + "/lib.txt", peg, revision));

        Assert.Matches("^[EW][0-9]{6}: ", Fails(id, () => Client.Info(folder, Call)));
        Fails(id, () => Client.List(folder, recurse: false, Call));
        Fails(id, () => Client.GetProperty("note", folder, recurse: false, Call));
        Fails(id, () => Client.GetProperty("note", folder, recurse: true, Call));
        Fails(id, () => Client.Cat(file, Call));
        Fails(id, () => Client.Export(folder, Local("out"), Call));
        Fails(id, () => Client.Checkout(folder, Local("wc"), SvnDepth.Infinity, Call));
    }

    [Theory]
    [InlineData("svn+ssh://-oOption/repo")]
    [InlineData("svn+ssh://-user@127.0.0.1/repo")]
    public void A_server_that_ssh_would_take_for_an_option_is_refused(string url) =>
        Fails(ErrorId.UnsafeValue, () => Client.Info(new SvnLocation(url), Call));

    [Fact]
    public void Many_threads_may_use_one_client()
    {
        var texts = Call.Run.Map([.. Enumerable.Range(0, 8)], number =>
            File.ReadAllText(Path.Join(Checkout(name: $"wc{number}"), "a.txt"))
        );

        Assert.Equal(Enumerable.Repeat("two\n", 8), texts);
    }
}
