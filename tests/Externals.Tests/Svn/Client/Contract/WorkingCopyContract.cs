using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

public sealed class WorkingCopyContract : ContractTest
{
    [Fact]
    public void Info_describes_the_versioned_paths_and_leaves_the_others_out()
    {
        var wc = Checkout();
        Directory.CreateDirectory(Local("wc/loose"));
        Directory.CreateDirectory(Local("hollow/.svn"));

        var found = Client.Info(
            [Local("absent"), wc, Local("hollow"), Local("wc/loose"), Local("wc/loose/x"), Local("wc/a.txt")],
            Call
        );

        Assert.Equal(
            [
                new SvnInfo(wc, Url("trunk"), Root, History.Uuid, History.Head, ItemKind.Directory, 2, wc),
                new SvnInfo(Local("wc/a.txt"), Url("trunk/a.txt"), Root, History.Uuid, History.Head, ItemKind.File, 2, wc),
            ],
            found
        );
    }

    [Fact]
    public void An_empty_list_of_paths_gives_nothing()
    {
        Assert.Empty(Client.Info([], Call));
        Assert.Empty(Client.Status([], all: true, Call));
        Assert.Empty(Client.GetProperty("note", [], recurse: true, Call));
        Assert.Null(Client.Commit([], "Nothing", Call));
    }

    [Fact]
    public void More_paths_than_fit_on_a_command_line_are_all_read_and_committed()
    {
        Checkout();
        var paths = Enumerable
            .Range(0, 250)
            .Select(n => Directory.CreateDirectory(Local($"wc/many/{n}{new string('x', 80)}")).FullName)
            .ToList();
        Backend.Add(Local("wc/many"));

        Assert.Equal(paths, Client.Info(paths, Call).Select(info => info.Path));
        Assert.Equal(History.Head + 1, Client.Commit([Local("wc/many"), .. paths], "Many", Call));
    }

    [Fact]
    public void Status_names_each_kind_of_change_and_leaves_ignored_files_out()
    {
        Checkout("", "wc");
        Write("wc/trunk/a.txt", "edited\n");
        Write("wc/trunk/scratch.tmp", "");
        Write("wc/trunk/loose.txt", "");
        Write("wc/trunk/added.txt", "");
        Backend.Add(Local("wc/trunk/added.txt"));
        Backend.Delete(Local("wc/branch/a.txt"));
        Backend.Delete(Local("wc/lib/lib.txt"));
        Write("wc/lib/lib.txt", "another\n");
        Backend.Add(Local("wc/lib/lib.txt"));
        File.Delete(Local("wc/trunk/sub/b.txt"));
        File.Delete(Local("wc/branch/sub/b.txt"));
        Directory.CreateDirectory(Local("wc/branch/sub/b.txt"));
        Client.SetProperty("note", Local("wc/new"), "x", Call);

        Assert.Equal(
            [
                "branch/a.txt Deleted",
                "branch/sub/b.txt Obstructed",
                "lib/lib.txt Replaced",
                "new Modified",
                "trunk/a.txt Modified",
                "trunk/added.txt Added",
                "trunk/loose.txt Unversioned",
                "trunk/sub/b.txt Missing",
            ],
            Changes()
        );
        Assert.Empty(Client.Status([Local("wc/trunk/scratch.tmp"), Local("absent")], all: false, Call));
    }

    [Fact]
    public void Status_of_all_items_gives_their_revisions_whatever_the_options_say()
    {
        var wc = Checkout();
        Client.Update(Local("wc/a.txt"), "1", Call);

        var items = Client.Status([wc], all: true, With("--quiet", "--depth=empty", "--no-ignore")).ToDictionary(item => item.Path);

        Assert.Equal(new SvnStatus(Local("wc/a.txt"), SvnItemState.Normal, 1, false, false, false), items[Local("wc/a.txt")]);
        Assert.Equal(History.Head, items[Local("wc/sub/b.txt")].Revision);
    }

    [Fact]
    public void Status_marks_externals_and_does_not_descend_into_them()
    {
        Backend.CheckoutWithExternals(Url("trunk"), Local("wc"));
        Write("wc/ext/lib.txt", "edited\n");
        Write("wc/linked.txt", "edited\n");

        var items = Client.Status([Local("wc")], all: false, Call).OrderBy(item => item.Path, StringComparer.Ordinal);

        Assert.Equal(
            [(Local("wc/ext"), SvnItemState.External, false), (Local("wc/linked.txt"), SvnItemState.Modified, true)],
            items.Select(item => (item.Path, item.State, item.IsFileExternal))
        );
        Assert.Equal(["lib.txt Modified"], Changes("wc/ext"));
    }

    [Fact]
    public void Working_properties_are_read_exactly_and_by_path()
    {
        var wc = Checkout();
        Directory.CreateDirectory(Local("wc/loose"));

        Assert.Equal(
            [new(wc, History.Externals)],
            Client.GetProperty("svn:externals", [Local("wc/loose"), Local("wc/sub"), wc, Local("no")], false, Call)
        );
        Assert.Equal([new(Local("wc/sub"), "é\r\n\u0001")], Client.GetProperty("note", [wc, Local("wc/sub")], recurse: true, Call));
        Assert.Empty(Client.GetProperty("note", [wc], recurse: false, Call));
    }

    [Theory]
    [InlineData("svn:externals", "-r1 ^/lib é\r\n^/lib b\n", "-r1 ^/lib é\n^/lib b\n")]
    [InlineData("note", " é\r\n", " é\r\n")]
    [InlineData("note", "\n", "\n")]
    [InlineData("note", "", "")]
    public void A_property_is_set_and_deleted(string name, string value, string stored)
    {
        var wc = Checkout();

        Client.SetProperty(name, wc, value, Call);
        Assert.Equal(stored, Client.GetProperty(name, [wc], false, Call)[wc]);

        Client.SetProperty(name, wc, null, Call);
        Client.SetProperty(name, wc, null, Call);
        Assert.Empty(Client.GetProperty(name, [wc], false, Call));
    }

    [Fact]
    public void A_folder_is_added_with_its_parents_and_without_its_contents()
    {
        Checkout();
        Directory.CreateDirectory(Local("wc/x/y/z"));

        Client.AddFolder(Local("wc/x/y"), Call);
        Client.AddFolder(Local("wc/x/y"), Call);

        Assert.Equal(["x Added", "x/y Added", "x/y/z Unversioned"], Changes());
        Assert.Equal(-1, Client.Info([Local("wc/x")], Call).Single().Revision);
    }

    [Fact]
    public void A_stale_lock_shows_in_the_status_and_stops_an_update_until_it_is_cleaned_up()
    {
        var wc = Checkout();
        using (var database = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={Local("wc/.svn/wc.db")};Pooling=false"))
        {
            database.Open();
            using var insert = new Microsoft.Data.Sqlite.SqliteCommand("INSERT INTO wc_lock VALUES (1, '', -1)", database);
            insert.ExecuteNonQuery();
        }

        Assert.Contains(Client.Status([wc], all: false, Call), item => item.Path == wc && item.IsLocked);
        Assert.Contains("svn cleanup", Fails(ErrorId.Locked, () => Client.Update(wc, null, Call)));

        Client.Cleanup(wc, Call);
        Assert.Equal(History.Head, Client.Update(wc, null, Call).Revision);
    }

    [Fact]
    public void A_working_copy_is_exported_with_its_edits_and_without_externals_or_unversioned_files()
    {
        Backend.CheckoutWithExternals(Url("trunk"), Local("wc"));
        Write("wc/a.txt", "edited\n");
        Write("wc/loose.txt", "");

        Client.ExportWorkingCopy(Local("wc"), Local("out"), Call);

        Assert.Equal(["a.txt", "sub"], Names("out"));
        Assert.Equal("edited\n", Read("out/a.txt"));
    }
}
