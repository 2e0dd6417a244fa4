using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

public sealed class CheckoutContract : ContractTest
{
    private static readonly string[] HarmlessOptions =
    [
        "--quiet",
        "--verbose",
        "--non-interactive",
        "--no-auth-cache",
        "--username=bob",
        "--trust-server-cert",
        "--trust-server-cert-failures=expired",
        "--ignore-externals",
        "--depth=infinity",
        "--set-depth=infinity",
        "--ignore-keywords",
        "--native-eol=LF",
        "--no-ignore",
    ];

    [Fact]
    public void Checkout_and_update_give_their_revision_and_follow_no_externals()
    {
        Assert.Equal(1, Client.Checkout(At("trunk", null, "1"), Local("deep/wc"), SvnDepth.Infinity, Call));
        Assert.Equal("one\n", Read("deep/wc/a.txt"));

        Assert.Equal(2, Client.Update(Local("deep/wc"), "2", Call).Revision);
        Assert.Equal(History.Head, Client.Update(Local("deep/wc"), null, Call).Revision);
        Assert.Equal("two\n", Read("deep/wc/a.txt"));
        Assert.Equal([".svn", "a.txt", "sub"], Names("deep/wc"));
    }

    [Fact]
    public void A_file_cannot_be_checked_out() => Fails(ErrorId.NotSupported, () => Checkout("trunk/a.txt"));

    [Fact]
    public void An_empty_checkout_wins_over_the_depth_option_stays_empty_and_takes_single_files()
    {
        Client.Checkout(At("trunk"), Local("wc"), SvnDepth.Empty, With("--depth=infinity"));
        Client.Update(Local("wc"), null, Call);
        Assert.Equal([".svn"], Names("wc"));

        Assert.Equal(1, Client.Update(Local("wc/a.txt"), "1", Call).Revision);
        Assert.Equal([".svn", "a.txt"], Names("wc"));
    }

    [Fact]
    public void The_depth_options_limit_and_widen_a_working_copy()
    {
        Client.Checkout(At("trunk"), Local("wc"), SvnDepth.Infinity, With("--depth=files"));
        Client.Update(Local("wc"), null, With("--depth=infinity"));
        Client.Switch(Local("wc"), At("branch"), ignoreAncestry: false, Call);
        Assert.Equal([".svn", "a.txt"], Names("wc"));

        Client.Update(Local("wc"), null, With("--depth=files", "--set-depth=infinity"));
        Assert.Equal(["b.txt"], Names("wc/sub"));
    }

    [Fact]
    public void Every_harmless_option_may_go_with_every_request()
    {
        var call = With(HarmlessOptions);

        Assert.Equal(1, Client.Checkout(At("trunk", "1"), Local("wc"), SvnDepth.Infinity, call));
        Assert.Equal(2, Client.Update(Local("wc"), "2", call).Revision);
        Assert.Equal(3, Client.Switch(Local("wc"), At("branch", "3"), ignoreAncestry: false, call).Revision);
        Client.Export(At("trunk"), Local("out"), call);
        Assert.Equal("$Rev$\n", Read("out/sub/b.txt"));
        Assert.Equal(2, Client.Log(At("trunk"), 1, Client.Info(At("trunk"), call).Revision, call).Count);
        Assert.Single(Client.GetProperty("note", At("trunk"), recurse: true, call));
        Write("wc/a.txt", "edited\n");
        Assert.Equal(5, Client.Commit([Local("wc")], "Edit", call));
        Assert.Equal(6, Client.Commit([new SvnEdit.Put(Url("branch/a.txt"), [])], 5, "Empty", call));
        Assert.Equal("bob", Client.List(At("branch/a.txt"), recurse: false, call).Single().Author);
    }

    [Fact]
    public void A_configuration_option_gives_files_their_commit_times()
    {
        Client.Checkout(At("trunk"), Local("wc"), SvnDepth.Infinity, With("--config-option=config:miscellany:use-commit-times=yes"));

        Assert.Equal(History.DateOf(2).UtcDateTime, File.GetLastWriteTimeUtc(Local("wc/a.txt")));
    }

    [Fact]
    public void An_update_leaves_a_conflict_for_the_user_and_a_switch_or_commit_of_it_fails()
    {
        var wc = Checkout(revision: "1");
        Write("wc/a.txt", "mine\n");

        Assert.Equal(History.Head, Client.Update(wc, null, Call).Revision);

        Assert.Contains("a.txt Conflicted", Changes());
        Assert.Contains("mine", Read("wc/a.txt"));
        Assert.Equal(History.Head, Client.Update(wc, null, Call).Revision);
        Fails(ErrorId.Conflict, () => Client.Switch(Local("wc/a.txt"), At("lib/lib.txt"), ignoreAncestry: true, Call));
        Fails(ErrorId.Conflict, () => Client.Commit([wc], "Mine", Call));
    }

    [Fact]
    public void An_update_tells_whether_it_changed_a_file()
    {
        var wc = Checkout(revision: "1");

        Assert.True(Client.Update(wc, null, Call).ChangedFiles);
        Assert.False(Client.Update(wc, null, Call).ChangedFiles);
        File.Delete(Local("wc/a.txt"));
        Assert.True(Client.Update(wc, null, Call).ChangedFiles);
        Client.Commit([new SvnEdit.SetProperty(Url("trunk"), "note", "theirs")], History.Head, "Theirs", Call);
        Assert.True(Client.Update(wc, null, Call).ChangedFiles);
    }

    [Fact]
    public void An_added_folder_gets_its_externals_and_keeps_them_when_it_is_reverted()
    {
        var (wc, folder, head) = (Checkout(), Local("wc/new"), $"{History.Head}");
        Directory.CreateDirectory(folder);
        Client.AddFolder(folder, Call);
        Client.SetProperty("svn:externals", folder, "^/absent absent.txt", Call);
        Fails(ErrorId.RepositoryNotFound, () => Client.UpdateWithExternals(folder, head, Call));

        Client.SetProperty("svn:externals", folder, "^/lib/lib.txt lib.txt", Call);
        Client.UpdateWithExternals(folder, head, Call);
        Client.Revert(folder, Call);

        Assert.Equal(["lib.txt"], Names("wc/new"));
        Assert.DoesNotContain(Client.Status([wc], all: false, Call), item => item.State == SvnItemState.Added);
    }

    [Fact]
    public void An_update_that_skips_its_target_fails()
    {
        var wc = Checkout();
        Client.Commit([new SvnEdit.SetProperty(Url("trunk"), "note", "theirs")], History.Head, "Theirs", Call);
        Client.SetProperty("note", wc, "mine", Call);
        Client.Update(wc, null, Call);
        Directory.CreateDirectory(Local("plain"));

        Assert.Contains(". Conflicted", Changes());
        Fails(ErrorId.Conflict, () => Client.Update(wc, "1", Call));
        Fails(ErrorId.ScmFailed, () => Client.Update(Local("plain"), null, Call));
    }

    [Fact]
    public void A_switch_goes_to_an_unrelated_folder_only_when_told_to()
    {
        var wc = Checkout();

        Assert.Contains("E195012", Fails(ErrorId.ScmFailed, () => Client.Switch(wc, At("lib"), ignoreAncestry: false, Call)));
        Assert.Equal(1, Client.Switch(wc, At("lib", null, "1"), ignoreAncestry: true, Call).Revision);
        Assert.Equal([".svn", "lib.txt"], Names("wc"));
        Fails(ErrorId.RepositoryNotFound, () => Client.Switch(wc, At("absent"), ignoreAncestry: true, Call));
        Fails(ErrorId.RevisionNotFound, () => Client.Update(wc, "99", Call));
    }

    [Fact]
    public void A_switched_folder_shows_in_the_status()
    {
        var wc = Checkout();

        Client.Switch(Local("wc/sub"), At("branch/sub"), ignoreAncestry: false, Call);

        Assert.Equal(Local("wc/sub"), Client.Status([wc], all: false, Call).Single(item => item.IsSwitched).Path);
    }

    [Fact]
    public void A_working_copy_is_relocated_and_its_externals_are_not()
    {
        Backend.CheckoutWithExternals(Url("trunk"), Local("wc"));
        var moved = CopyRepository(Local("moved"));

        Client.Relocate(Local("wc"), Root, moved, Call);

        Assert.Equal([$"{moved}/trunk", Url("lib")], Client.Info([Local("wc"), Local("wc/ext")], Call).Select(info => info.Url));
    }

    [Fact]
    public void An_export_writes_a_folder_without_externals_and_overwrites_a_file()
    {
        Client.Export(At("trunk"), Local("out"), With("--native-eol=CRLF"));
        Assert.Equal(["a.txt", "sub"], Names("out"));
        Assert.Equal("$Rev: 1 $\r\n", Read("out/sub/b.txt"));

        Client.Export(At("trunk/a.txt", "1"), Local("out/a.txt"), Call);
        Assert.Equal("one\n", Read("out/a.txt"));
    }
}
