using Externals.Platform;
using Externals.Tests.Support;

namespace Externals.Tests.Platform;

public class RenamesTests
{
    [Fact]
    public void An_old_folder_comes_back_when_the_new_one_cannot_take_its_place()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("lib/old.txt", "old");

        void Replace(Renames renames)
        {
            renames.Move(sandbox["lib"], sandbox["aside"]);
            renames.Move(sandbox["missing"], sandbox["lib"]);
        }

        Assert.Throws<FileNotFoundException>(() => Renames.AllOrNone(Replace, CancellationToken.None));
        Assert.Equal("old", sandbox.Read("lib/old.txt"));
        Assert.False(Path.Exists(sandbox["aside"]));
    }
}
