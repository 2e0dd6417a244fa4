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
        bool IsNamed(string path)
        {
            var own = ValueOf("svn:ignore", RelativePath.Parent(path)).Split('\n', StringSplitOptions.TrimEntries);
            var inherited = RelativePath.Ancestors(path).Append("").SelectMany(above => ValueOf("svn:global-ignores", above).Split());
            return own.Concat(inherited).Any(pattern => Matches(pattern, RelativePath.LastSegment(path)));
        }

        var ignored = svn.Run.Map(paths, path => RelativePath.Ancestors(path).Prepend(path).Any(IsNamed));

        // An entry of svn:ignore holds for its own folder alone, so it hides nothing else.
        return new IgnoreCheck([.. paths.Where((_, index) => !ignored[index])], new Dictionary<string, string>());
    }

    private static bool Matches(string pattern, string name) =>
        pattern == name || (pattern.AsSpan().ContainsAny(@"*?[\") && IsGlobOf(pattern, name));

    private static bool IsGlobOf(string pattern, string name)
    {
        var expression = GlobPart().Replace(pattern, part => AsRegex(part.Value));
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

    private static string AsRegex(string globPart) =>
        globPart switch
        {
            "*" => ".*",
            "?" => ".",
            ['[', '!', .. var rest] => "[^" + rest,
            ['[', _, ..] => globPart,
            _ => Regex.Escape(globPart[^1..]),
        };

    [GeneratedRegex(@"\\.|\[[^\]]+\]|.")]
    private static partial Regex GlobPart();

    /// <summary>Empty also for a folder that is not versioned.</summary>
    private string Read(Wanted project, string name, string folder)
    {
        if (project.Url is { } url)
        {
            return ReadFromServer(url, name, folder);
        }

        var path = RelativePath.Under(project.Folder, folder);
        var isVersioned = svn.Local((client, call) => client.Info([path], call)).Count > 0;
        if (!isVersioned)
        {
            return "";
        }

        return svn.Local((client, call) => client.GetProperty(name, [path], recurse: false, call)).Values.FirstOrDefault("");
    }

    private string ReadFromServer(string url, string name, string folder)
    {
        try
        {
            var location = new SvnLocation(UrlPaths.Append(url, folder));
            var values = svn.Remote(url, (client, call) => client.GetProperty(name, location, recurse: false, call));
            return values.Values.FirstOrDefault("");
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return "";
        }
    }
}
