using Externals.Model;

namespace Externals.Tests;

public sealed class VersionTagTests
{
    [Theory]
    [InlineData("v1.9", "v1.8 v1.10 v1.9", "v1.10")]
    [InlineData("v1.9", "v1.9.0 v2.0-rc1 2.0 nightly tools-v3.0", null)]
    [InlineData("v2.0-rc9", "v1.9 v2.0-rc10", "v2.0-rc10")]
    [InlineData("v2.0-rc9", "v2.0-rc10 v2.0", "v2.0")]
    [InlineData("v1-rc1", "v1", "v1")]
    [InlineData("log4net-2.0", "log4net-2.1 log5net-3.0", "log4net-2.1")]
    [InlineData("REL_1_9", "REL_1_10 REL_1_2", "REL_1_10")]
    [InlineData("1", "99999999999999999999999", "99999999999999999999999")]
    [InlineData("v1.0+b1", "v1.0+b2 v1.1+b1 v2.0-rc1+b1", "v1.1+b1")]
    [InlineData("stable", "v1 v2", null)]
    public void The_newest_tag_is_the_latest_later_version_of_the_same_kind(string pinned, string tags, string? newest) =>
        Assert.Equal(newest, VersionTag.NewestAfter(pinned, tags.Split(' ')));
}
