using Externals.Platform;

namespace Externals.Tests.Platform;

/// <summary>Wine has no junctions, so these are the texts that .NET gives for them.</summary>
public class WindowsLinkTests
{
    private const string Volume = "Volume{01234567-89ab-cdef-0123-456789abcdef}";

    [Theory]
    [InlineData(Volume + @"\", null)]
    [InlineData(@"\\?\" + Volume + @"\", null)]
    [InlineData(Volume + @"\outside", @"\\?\" + Volume + @"\outside")]
    [InlineData(@"D:\outside", @"D:\outside")]
    [InlineData(@"..\beside", @"..\beside")]
    public void A_whole_volume_is_no_link_and_a_folder_on_one_is_absolute(string reported, string? target) =>
        Assert.Equal(target, SafePath.OfWindowsTarget(reported));
}
