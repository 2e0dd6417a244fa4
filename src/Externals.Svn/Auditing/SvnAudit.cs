using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;

namespace Externals.Svn.Auditing;

public sealed partial class SvnAudit(Subversion svn) : IScmAudit
{
    public Scm Kind => Scm.Svn;

    public void CheckOptions(Wanted wanted) =>
        Array.ForEach(Enum.GetValues<OptionUse>(), use => DefinitionOptions.For("checkout", wanted, use, svn.Run));

    public bool HasMovingDate(Definition definition) => MovingDates.AreIn(definition);

    public IEnumerable<Flaw> Check(Definition definition) => definition.IsProperty ? PropertyRules.Check(definition) : [];

    public IEnumerable<ExternalFinding> BadLines(DefinitionProblem problem) => PropertyRules.BadLines(problem);

    public IgnoreCheck CheckIgnores(Wanted project, IReadOnlyList<string> paths)
    {
        var values = new Answers<(string Name, string Folder), string>();
        string ValueOf(string name, string folder) => values.To((name, folder), () => Read(project, name, folder));
        bool IsNamed(string path) =>
            ValueOf("svn:ignore", RelativePath.Parent(path))
                .Split('\n', StringSplitOptions.TrimEntries)
                .Concat(RelativePath.Ancestors(path).Append("").SelectMany(folder => ValueOf("svn:global-ignores", folder).Split()))
                .Any(pattern => Matches(pattern, RelativePath.LastSegment(path)));
        var ignored = svn.Run.Map(paths, path => RelativePath.Ancestors(path).Prepend(path).Any(IsNamed));

        // An entry of svn:ignore holds for its own folder alone, so it hides nothing else.
        return new IgnoreCheck([.. paths.Where((_, index) => !ignored[index])], new Dictionary<string, string>());
    }

    private static bool Matches(string pattern, string name) =>
        pattern == name || (pattern.AsSpan().ContainsAny(@"*?[\") && IsGlobOf(pattern, name));

    private static bool IsGlobOf(string pattern, string name)
    {
        var expression = GlobPart()
            .Replace(pattern, part => part.Value switch
                {
                    "*" => ".*",
                    "?" => ".",
                    ['[', '!', .. var rest] => "[^" + rest,
                    ['[', _, ..] => part.Value,
                    var literal => Regex.Escape(literal[^1..]),
                });
        try
        {
            return Regex.IsMatch(name, $"^{expression}$", RegexOptions.NonBacktracking);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            // A range that runs backwards matches nothing.
            return false;
        }
    }

    [GeneratedRegex(@"\\.|\[[^\]]+\]|.")]
    private static partial Regex GlobPart();

    /// <summary>Empty also for a folder that is not versioned.</summary>
    private string Read(Wanted project, string name, string folder)
    {
        if (project.Url is not { } url)
        {
            var path = RelativePath.Under(project.Folder, folder);
            return svn.Local(
                (client, call) =>
                    client.Info([path], call).Count == 0
                        ? null
                        : client.GetProperty(name, [path], recurse: false, call).Values.FirstOrDefault()
            ) ?? "";
        }

        try
        {
            var location = new SvnLocation(UrlPaths.Append(url, folder));
            return svn.Remote(url, (client, call) => client.GetProperty(name, location, recurse: false, call)).Values.FirstOrDefault()
                ?? "";
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return "";
        }
    }
}
