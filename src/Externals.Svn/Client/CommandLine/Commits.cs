using System.Text.RegularExpressions;
using Externals.Platform;

namespace Externals.Svn.Client.CommandLine;

/// <summary>Commits with svn and svnmucc. They run in a scratch folder that holds the message and the values.</summary>
internal static partial class Commits
{
    private static readonly string[] SvnMuccOptions = [.. SvnOptions.SigningIn, "--config-dir", "--config-option", "--with-revprop"];

    public static long? OfWorkingCopies(SvnProgram svn, IReadOnlyList<string> paths, string message, SvnCall call)
    {
        using var scratch = new ScratchFolder();
        var (options, targets) = FitCommandLine(scratch, "--targets", [.. paths.Select(Targets.Pegged)]);
        var command = svn.Remote(["commit", "--file=message", "--encoding=UTF-8", "--force-log", .. options], targets, call);
        return Send(command, scratch, message, call);
    }

    public static long OfEdits(ISvnClient client, IReadOnlyList<SvnEdit> edits, long baseRevision, string message, SvnCall call)
    {
        try
        {
            return WithSvnMucc(client, edits, baseRevision, message, call);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.AuthenticationFailed && EditedCopy.Of(edits) is { } copy)
        {
            return copy.Commit(client, call, (folder, url) => Copy(folder, url, message, call));
        }
    }

    private static long Copy(string folder, string url, string message, SvnCall call)
    {
        var svn = new SvnProgram(Processes.Find("svn") ?? throw SvnErrors.NotInstalled("svn"));
        using var scratch = new ScratchFolder();
        string[] options = ["copy", "--parents", "--file=message", "--encoding=UTF-8", "--force-log"];
        var command = svn.Remote(options, [Targets.Pegged(folder), Targets.Pegged(url)], call);
        return Send(command, scratch, message, call) ?? throw SvnErrors.From("svn copy made no revision");
    }

    private static long WithSvnMucc(ISvnClient client, IReadOnlyList<SvnEdit> edits, long baseRevision, string message, SvnCall call)
    {
        var program = Processes.Find("svnmucc") ?? throw SvnErrors.NotInstalled("svnmucc");
        using var scratch = new ScratchFolder();
        var actions = new List<string>();
        foreach (var (edit, parents) in SvnTree.WithMissingParents(client, edits, baseRevision, call))
        {
            actions.AddRange(parents.SelectMany(parent => new[] { "mkdir", SvnInput.Url(parent) }));
            actions.AddRange(
                edit switch
                {
                    SvnEdit.Copy copy => ["cp", $"{copy.FromRevision}", SvnInput.Url(copy.FromUrl)],
                    SvnEdit.SetProperty property =>
                    [
                        "propsetf",
                        property.Name,
                        Store(SvnInput.PropertyValue(property.Name, property.Value)),
                    ],
                    _ => ["put", Store(((SvnEdit.Put)edit).Content)],
                }
            );
            actions.Add(SvnInput.Url(edit.Url));
        }

        var (options, targets) = FitCommandLine(scratch, "--extra-args", [.. actions]);
        var further = call.Options.Where(option => SvnMuccOptions.Contains(SvnOptions.Name(option)));
        var command = SvnCommands.Remote(
            program,
            ["--file=message", $"--revision={baseRevision}", .. options, .. further],
            targets,
            call
        );
        return Send(command, scratch, message, call) ?? throw SvnErrors.From("svnmucc made no revision");

        string Store(byte[] content)
        {
            var name = $"value{actions.Count}";
            File.WriteAllBytes(scratch[name], content);
            return name;
        }
    }

    /// <summary>One commit cannot be split into batches, so a list that is too long goes into a file.</summary>
    private static (string[] Options, string[] Targets) FitCommandLine(ScratchFolder scratch, string fileOption, string[] arguments)
    {
        if (Targets.Fit(arguments))
        {
            return ([], arguments);
        }

        File.WriteAllLines(scratch["arguments"], arguments);
        return ([$"{fileOption}=arguments"], []);
    }

    private static long? Send(Command command, ScratchFolder scratch, string message, SvnCall call)
    {
        File.WriteAllText(scratch["message"], SvnInput.WithLineFeeds(message));
        var output = SvnProgram.Check(call.Run.Execute(command with { Folder = scratch.Path }), isCommit: true).Text;
        var match = Committed().Match(output);
        return match.Success ? long.Parse(match.Groups[1].ValueSpan, provider: null) : null;
    }

    [GeneratedRegex(@"^(?:Committed revision |r(?=[0-9]+ committed))([0-9]+)", RegexOptions.Multiline)]
    private static partial Regex Committed();
}
