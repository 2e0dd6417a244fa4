using CsCheck;
using Externals.Svn.Finding;
using Externals.Tests.Support;

namespace Externals.Tests.Finding;

public class PythonSyntaxTests
{
    [Theory]
    [InlineData("b", "ab", "")]
    [InlineData("x|a", "ab", "a")]
    [InlineData("x|b", "ab", "")]
    [InlineData("(?i)TRUNK$", "Trunk", "Trunk")]
    [InlineData("(?i:a)b", "AB", "")]
    [InlineData("(?i)(?-i:a)b", "aB", "aB")]
    [InlineData("(?P<n>a|b)(?P=n)1", "bb1", "bb1")]
    [InlineData(@"(?P<n>a)(b)\2\1", "abba", "abba")]
    [InlineData("(?P<n>a)?(?(n)b|c)", "c", "c")]
    [InlineData(@"a\Z", "a\n", "")]
    [InlineData("a{,2}", "aaa", "aa")]
    [InlineData("a{x}", "a{x}", "a{x}")]
    [InlineData("a++a", "aaa", "")]
    [InlineData("(ab)*+c", "ababc", "ababc")]
    [InlineData("[a-z-[b]]", "b]", "b]")]
    [InlineData("[]a]+[^]]", "]ab", "]ab")]
    [InlineData(@"[\w.]+\_\é", "a.b_é", "a.b_é")]
    [InlineData(@"(?a)\w+", "aé", "a")]
    [InlineData(@"(?u)\w+", "aé", "aé")]
    [InlineData(@"\101\x42\u0043\U0001F600+", "ABC😀😀", "ABC😀😀")]
    [InlineData("(?x) a [ ] b + # (comment", "a bb", "a bb")]
    [InlineData("a(?#note)+ #", "aa #", "aa #")]
    public void A_pattern_matches_what_it_does_in_Python(string pattern, string text, string expected) =>
        Assert.Equal(expected, new PythonPattern(pattern).Match(text).Value);

    [Theory]
    [InlineData("(a", "never closed")]
    [InlineData("a)(b", "closes nothing")]
    [InlineData("[a", "never closed")]
    [InlineData("*/trunk", "nothing for '*' to repeat")]
    [InlineData("[z-a]", "reversed character range")]
    [InlineData(@"\p{L}", @"'\p' is no known escape")]
    [InlineData(@"(a)\2", "no group '2'")]
    [InlineData("(?P<n>a)(?P<n>b)", "two groups")]
    [InlineData("(?'n'a)", "no known kind of group")]
    [InlineData(@"a\", "ends in a backslash")]
    public void A_bad_pattern_is_refused_with_its_cause(string pattern, string cause)
    {
        var error = Assert.Throws<ExternalsException>(() => new PythonPattern(pattern));
        Assert.Equal(ErrorId.InvalidPattern, error.Id);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(@"\1-\2", "a-b")]
    [InlineData(@"\g<first>\g<2>0\g<0>", "ab0ab")]
    [InlineData(@"[\3]", "[]")]
    [InlineData(@"$1\\\.\t\101", "$1\\\\.\tA")]
    public void A_template_expands_as_it_does_in_Python(string template, string expected)
    {
        var pattern = new PythonPattern("(?P<first>a)(b)(c)?");
        Assert.Equal(expected, new PythonTemplate(template, pattern).Expand(pattern.Match("ab")));
    }

    [Theory]
    [InlineData(@"\2")]
    [InlineData(@"\g<other>")]
    [InlineData(@"\g")]
    [InlineData(@"\")]
    public void A_bad_template_is_refused(string template) =>
        Assert.Equal(
            ErrorId.InvalidPattern,
            Assert.Throws<ExternalsException>(() => new PythonTemplate(template, new PythonPattern("(a)"))).Id
        );

    [Fact]
    public void Any_text_is_a_pattern_or_is_refused_as_one()
    {
        var pieces = @"( ) (? (?P<n> (?P=n) (?i) (?x) (?a: [ ] ^ - \ \1 \b \U \W {1, } * + ? | a é #".Split(' ');
        var outcomes = Gen.Int[0, pieces.Length - 1]
            .Select(index => pieces[index])
            .Array[1, 6]
            .Seeded(2000)
            .Select(parts => Record.Exception(() => new PythonPattern(string.Concat(parts)).Match("aé")))
            .ToList();

        Assert.Contains(null, outcomes);
        Assert.All(outcomes.OfType<Exception>(), error =>
            Assert.Equal(ErrorId.InvalidPattern, Assert.IsType<ExternalsException>(error).Id)
        );
    }
}
