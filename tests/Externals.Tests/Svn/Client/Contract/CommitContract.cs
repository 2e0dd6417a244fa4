using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

public sealed class CommitContract : ContractTest
{
    private const int Next = History.Head + 1;

    [Fact]
    public void Two_working_copies_are_committed_as_one_revision_with_the_message_as_given()
    {
        string[] paths = [Checkout(), Checkout("lib", "lib")];
        Assert.Null(Client.Commit(paths, "Nothing", Call));
        Write("wc/a.txt", "three\n");
        Write("lib/lib.txt", "newer\n");

        Assert.Equal(Next, Client.Commit(paths, "-é日\r\nsecond\n", Call));

        Assert.Equal(("three\n", "newer\n"), (Cat("trunk/a.txt"), Cat("lib/lib.txt")));
        Assert.Contains("\n-é日\nsecond\n", Read($"repo/db/revprops/0/{Next}"));
    }

    [Fact]
    public void A_commit_leaves_externals_alone()
    {
        Backend.CheckoutWithExternals(Url("trunk"), Local("wc"));
        Write("wc/ext/lib.txt", "edited\n");
        Write("wc/linked.txt", "edited\n");

        Assert.Null(Client.Commit([Local("wc")], "Nothing", Call));
    }

    [Fact]
    public void A_commit_from_a_stale_working_copy_is_out_of_date()
    {
        var wc = Checkout(revision: "1");
        Write("wc/a.txt", "mine\n");

        Fails(ErrorId.OutOfDate, () => Client.Commit([wc], "Mine", Call));
    }

    [Fact]
    public void A_copy_and_edits_inside_it_are_one_revision_with_the_missing_parents()
    {
        SvnEdit[] edits =
        [
            new SvnEdit.Copy(Url("tags/v/1"), Url("trunk"), 1),
            new SvnEdit.Copy(Url("tags/v/1/sub/vendor/lib"), Url("lib"), 1),
            new SvnEdit.Copy(Url("tags/v/2"), Url("old"), 1),
            new SvnEdit.SetProperty(Url("tags/v/1"), "svn:externals", "-r1 ^/lib é\r\n"),
            new SvnEdit.Put(Url("tags/v/1/a.txt"), "tagged\n"u8.ToArray()),
            new SvnEdit.Put(Url("tags/v/2/new.txt"), "new\n"u8.ToArray()),
        ];

        Assert.Equal(Next, Client.Commit(edits, History.Head, "Tag é\r\nit", Call));

        Assert.Equal(
            ("tagged\n", "lib\n", "new\n"),
            (Cat("tags/v/1/a.txt"), Cat("tags/v/1/sub/vendor/lib/lib.txt"), Cat("tags/v/2/new.txt"))
        );
        Assert.Equal("-r1 ^/lib é\n", Client.GetProperty("svn:externals", At("tags/v/1"), recurse: false, Call)[""]);
        Assert.Equal(History.Externals, Client.GetProperty("svn:externals", At("trunk"), recurse: false, Call)[""]);
        Assert.Contains("\nTag é\nit", Read($"repo/db/revprops/0/{Next}"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("trunk")]
    [InlineData("trunk/a.txt")]
    public void A_property_alone_is_committed(string path)
    {
        Assert.Equal(Next, Client.Commit([new SvnEdit.SetProperty(Url(path), "note", "set")], History.Head, "Note", Call));

        Assert.Equal("set", Client.GetProperty("note", At(path), recurse: false, Call)[""]);
    }

    [Fact]
    public void The_whole_repository_can_be_copied_into_itself()
    {
        Client.Commit([new SvnEdit.Copy(Url("tags/all"), Root, 1)], History.Head, "Tag", Call);

        Assert.Equal("one\n", Cat("tags/all/trunk/a.txt"));
    }

    [Fact]
    public void More_edits_than_fit_on_a_command_line_are_one_revision()
    {
        var edits = Enumerable
            .Range(0, 200)
            .Select(number => new SvnEdit.Copy(Url($"tags/{number}{new string('x', 60)}"), Url("lib"), 1))
            .ToList();

        Assert.Equal(Next, Client.Commit(edits, History.Head, "Many", Call));
        Assert.Equal(200, Client.List(At("tags"), recurse: false, Call).Count);
    }

    [Fact]
    public void An_edit_of_what_has_changed_since_the_base_is_out_of_date()
    {
        Fails(ErrorId.OutOfDate, () => Client.Commit([new SvnEdit.Put(Url("trunk/a.txt"), [])], 1, "Late", Call));
        Fails(ErrorId.OutOfDate, () => Client.Commit([new SvnEdit.SetProperty(Url("trunk"), "note", "late")], 1, "Late", Call));

        Assert.Equal(History.Head, Client.Info(At(""), Call).Revision);
    }

    [Fact]
    public void A_copy_onto_a_folder_that_exists_fails_instead_of_going_inside_it()
    {
        Assert.Contains(
            "already exists",
            Fails(ErrorId.ScmFailed, () => Client.Commit([new SvnEdit.Copy(Url("branch"), Url("lib"), 1)], 4, "Again", Call))
        );

        Assert.Equal(History.Head, Client.Info(At(""), Call).Revision);
    }
}
