using Externals.Svn.Client;
using SharpSvn;

namespace Externals.Svn.Windows;

/// <summary>Makes unified diffs with Subversion's own comparison, whatever the user's settings.</summary>
internal static class Diffs
{
    public static byte[] OfWorkingCopy(string path, SvnCall call)
    {
        var arguments = new SvnDiffArgs
        {
            UseGitFormat = true,
            CopiesAsAdds = true,
            IgnoreAncestry = true,
            RelativeToPath = Path.GetDirectoryName(path),
        };
        return Diff(new SvnPathTarget(path, SvnRevision.Base), new SvnPathTarget(path, SvnRevision.Working), arguments, call);
    }

    public static byte[] OfFiles(string oldFile, string newFile, SvnCall call) =>
        Diff(new SvnPathTarget(oldFile, SvnRevision.Working), new SvnPathTarget(newFile, SvnRevision.Working), new(), call);

    /// <summary>SharpSvn passes over a program that the user's files name, but not one that an option does.</summary>
    private static SvnCall WithoutDiffProgram(SvnCall call) =>
        call with { Options = [.. call.Options.Where(option => !option.Contains(":helpers:diff-cmd=", StringComparison.Ordinal))] };

    private static byte[] Diff(SvnPathTarget from, SvnPathTarget to, SvnDiffArgs arguments, SvnCall call) =>
        Operation.Local($"diff {to.FullPath}", WithoutDiffProgram(call), client =>
        {
            arguments.DiffArguments.Add("--unified");
            arguments.HeaderEncoding = "UTF-8";
            using var output = new MemoryStream();
            client.Diff(from, to, arguments, output);
            return output.ToArray();
        });
}
