using System.Text.RegularExpressions;
using Externals.Model;

namespace Externals.Operations;

/// <summary>Makes text from somebody else's repository fit to show.</summary>
internal static partial class Printable
{
    /// <summary>With passwords masked, and with what a terminal would obey or hide spelled as <c>\u001B</c>.</summary>
    public static string From(string text) => Hidden().Replace(RepositoryUrl.Mask(text), match => $"\\u{(int)match.Value[0]:X4}");

    [GeneratedRegex(@"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]")]
    private static partial Regex Hidden();
}
