using System.Text;
using CsCheck;
using Externals.Git;
using Externals.Tests.Support;

namespace Externals.Tests;

public class RefAdvertisementTests
{
    private static readonly string One = new('1', 40);
    private static readonly string Two = new('2', 40);

    private static readonly byte[] Whole = Packets(
        "# service=git-upload-pack",
        null,
        $"{One} HEAD\0thin-pack symref=HEAD:refs/heads/mäin agent=git/2",
        $"{One} refs/heads/mäin",
        $"{Two} refs/tags/v1",
        $"{One} refs/tags/v1^{{}}",
        null
    );

    [Fact]
    public void The_first_protocol_gives_the_head_and_each_ref()
    {
        var expected = RefListing.Parse($"ref: refs/heads/mäin\tHEAD\n{One}\tHEAD\n{One}\trefs/heads/mäin\n{Two}\trefs/tags/v1\n");
        Assert.Equal(("refs/heads/mäin", 2), (expected.Head, expected.Refs.Count));
        Assert.True(RefAdvertisement.ReadAll(Whole)?.IsSameAs(expected));
    }

    [Fact]
    public void The_second_protocol_names_no_head_that_is_unborn()
    {
        var listing = RefAdvertisement.ReadBranches(Packets($"{One} HEAD symref-target:refs/heads/gone", $"{One} refs/heads/a", null));
        Assert.Equal((null, One), (listing?.Head, listing?.Refs["refs/heads/a"]));
    }

    [Fact]
    public void An_answer_that_is_cut_anywhere_is_not_believed() =>
        Assert.All(Enumerable.Range(0, Whole.Length), length => Assert.Null(RefAdvertisement.ReadAll(Whole.AsSpan(0, length))));

    [Theory]
    [InlineData("<html>Sign in</html>")]
    [InlineData("1111111111111111111111111111111111111111\trefs/heads/main\n")]
    [InlineData("001e# service=git-upload-pack\n0000000fERR denied\n0000")]
    [InlineData("001e# service=git-upload-pack\n00000002")]
    public void Anything_else_is_not_believed(string answer) => Assert.Null(RefAdvertisement.ReadAll(Encoding.UTF8.GetBytes(answer)));

    [Fact]
    public void A_wrong_byte_gives_no_answer_or_well_formed_ids()
    {
        foreach (var (place, value) in Gen.Select(Gen.Int[0, Whole.Length - 1], Gen.Byte).Seeded(2000))
        {
            byte[] damaged = [.. Whole];
            damaged[place] = value;
            Assert.All(RefAdvertisement.ReadAll(damaged)?.Refs.Values ?? [], id => Assert.Matches("^[0-9a-f]{40}$", id));
        }
    }

    /// <summary>Null ends a section.</summary>
    private static byte[] Packets(params string?[] lines) =>
        Encoding.UTF8.GetBytes(
            string.Concat(lines.Select(line => line is null ? "0000" : $"{Encoding.UTF8.GetByteCount(line) + 5:x4}{line}\n"))
        );
}
