using Externals.Platform;

namespace Externals.Svn.Finding;

/// <summary>Reads the URLs of earlier <c>svn:externals</c> lines, including those that are commented out with one <c>#</c>.</summary>
/// <param name="reporter">Told of lines that are passed over.</param>
/// <param name="resolve">Makes a URL absolute, or gives null.</param>
internal sealed class PreviousLines(IReporter reporter, Func<string, string?> resolve)
{
    public List<string> InFile(string file) => In(new TextDocument(Read(file)).Lines.Select(line => line.Text), $"'{file}'");

    public List<string> In(IEnumerable<string> lines, string source)
    {
        var urls = new List<string>();
        var number = 0;
        var singleLines = lines
            .SelectMany(text => text.ReplaceLineEndings("\n").Split('\n'))
            .Select(line => line.Trim().TrimStart('\uFEFF'));
        foreach (var line in singleLines)
        {
            number++;
            if (line.Contains('\0'))
            {
                throw new ExternalsException(
                    ErrorId.InvalidSvnExternals,
                    $"Line {number} of {source} is not text. Save it as UTF-8, or as UTF-16 with a byte-order mark."
                );
            }

            var isComment = line.StartsWith('#');
            var value = SvnExternalsValue.Parse(isComment ? line[1..] : line);
            var parsed = value.Lines is [var first, ..] ? first : null;
            var url = AbsoluteUrl(parsed?.Entry?.Url);
            if (url is not null)
            {
                urls.Add(url);
            }
            else if (!isComment && line.Length > 0)
            {
                var cause = parsed?.Error ?? "its URL cannot be resolved, or is not in UTF-8";
                reporter.Warn($"Line {number} of {source} is passed over, because {cause}.");
            }
        }

        return urls;
    }

    private string? AbsoluteUrl(string? written)
    {
        if (written is null || TextDocument.HasStrayBytes(written))
        {
            return null;
        }

        return resolve(written);
    }

    /// <summary>The file may be a pipe, or open for appending by the shell that takes the output.</summary>
    private static byte[] Read(string file)
    {
        if (!File.Exists(file))
        {
            throw new ExternalsException(
                ErrorId.PathNotFound,
                $"There is no file '{file}'. Name one with the previous svn:externals lines; it may be empty."
            );
        }

        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var bytes = GC.AllocateUninitializedArray<byte>(Limits.DefinitionBytes + 1);
        var count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (count > Limits.DefinitionBytes)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"'{file}' is larger than the limit of {Limits.DefinitionBytes / (1024 * 1024)} MiB."
            );
        }

        return bytes[..count];
    }
}
