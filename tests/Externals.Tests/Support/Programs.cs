using System.Diagnostics;
using System.Text;

namespace Externals.Tests.Support;

/// <summary>Runs the real programs without the product's process code, so that they can judge it. A failure throws.</summary>
public static class Programs
{
    public static string Git(string folder, params string[] arguments) => Run("git", folder, arguments);

    public static string Svn(string folder, params string[] arguments) => Run("svn", folder, ["--non-interactive", .. arguments]);

    /// <summary>Returns the standard output without its last line end.</summary>
    public static string Run(string program, string folder, IEnumerable<string> arguments, string input = "")
    {
        using var process = Start(program, folder, arguments);
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        process.StandardInput.BaseStream.Write(Encoding.UTF8.GetBytes(input));
        process.StandardInput.Close();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Result.TrimEnd('\r', '\n')
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {error.Result}");
    }

    public static Process Start(string program, string folder, IEnumerable<string> arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
            }
        );
}
