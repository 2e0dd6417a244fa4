using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

public sealed class OddNameContract : ContractTest
{
    public static TheoryData<string> OddNames => [.. History.OddNames];

    [Theory]
    [MemberData(nameof(OddNames))]
    public void A_repository_is_read_and_changed_under_an_odd_name(string name)
    {
        Assert.Equal(Url($"odd/{name}"), Client.Info(At($"odd/{name}"), Call).Url);
        Assert.Equal(name, Client.List(At($"odd/{name}", "1"), recurse: true, Call).Single().Path);
        Assert.Equal(name, Client.List(At($"odd/{name}/{name}"), recurse: false, Call).Single().Path);
        Assert.Equal(name, Client.GetProperty("note", At("odd"), recurse: true, Call)[name]);
        Assert.Single(Client.Log(At($"odd/{name}"), 1, History.Head, Call));

        Client.Export(At($"odd/{name}/{name}"), Local(name), Call);
        Assert.Equal(name, Read(name));

        SvnEdit[] edits =
        [
            new SvnEdit.Copy(Url($"{name}/{name}"), Url($"odd/{name}"), 1),
            new SvnEdit.Put(Url($"{name}/{name}/{name}"), "put"u8.ToArray()),
        ];
        Client.Commit(edits, History.Head, name, Call);
        Assert.Equal("put", Cat($"{name}/{name}/{name}"));
    }

    [Theory]
    [MemberData(nameof(OddNames))]
    public void A_working_copy_is_made_and_changed_under_an_odd_name(string name)
    {
        var (wc, file, added) = (Checkout($"odd/{name}", name, "1"), Local($"{name}/{name}"), Local($"{name}/new/{name}"));
        Assert.Equal(2, Client.Update(file, "2", Call).Revision);
        Assert.Equal(History.Head, Client.Switch(wc, At($"odd/{name}"), ignoreAncestry: false, Call).Revision);
        Assert.Equal(
            [(wc, Url($"odd/{name}")), (file, Url($"odd/{name}/{name}"))],
            Client.Info([wc, file], Call).Select(info => (info.Path, info.Url))
        );

        Directory.CreateDirectory(added);
        Client.AddFolder(added, Call);
        Client.SetProperty("note", added, name, Call);
        Client.SetProperty("note", wc, null, Call);
        Assert.Equal([new(added, name)], Client.GetProperty("note", [wc], recurse: true, Call));
        Assert.Equal([". Modified", "new Added", $"new/{name} Added"], Changes(name));

        Client.Cleanup(wc, Call);
        Client.ExportWorkingCopy(wc, Local($"out/{name}"), Call);
        Assert.Equal(name, Read($"out/{name}/{name}"));
        Assert.Equal(History.Head + 1, Client.Commit([wc], name, Call));

        var moved = CopyRepository(Local($"moved/{name}"));
        Client.Relocate(wc, Root, moved, Call);
        Assert.Equal(moved, Client.Info([wc], Call).Single().RepositoryRoot);
    }
}
