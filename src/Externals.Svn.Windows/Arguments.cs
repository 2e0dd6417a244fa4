using System.Globalization;
using Externals.Svn.Client;
using SharpSvn;
using SvnDepth = SharpSvn.SvnDepth;

namespace Externals.Svn.Windows;

/// <summary>Turns locations, revisions and the options of the svn program into SharpSvn's arguments.</summary>
internal static class Arguments
{
    public static Uri Url(string url) => new(SvnInput.Url(url), UriKind.Absolute);

    public static SvnUriTarget Target(SvnLocation location) => new(Url(location.Url), Revision(location.Peg));

    public static SvnRevision Operative(SvnLocation location) => Revision(location.Revision ?? location.Peg);

    public static SvnRevision Revision(string? text) =>
        RevisionText.Normalize(text ?? RevisionText.Head) switch
        {
            null => throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{text}' is not a Subversion revision. Give a number or a date in braces."
            ),
            RevisionText.Head => SvnRevision.Head,
            "BASE" => SvnRevision.Base,
            "PREV" => SvnRevision.Previous,
            "COMMITTED" => SvnRevision.Committed,
            ['{', .. var date, '}'] => new(DateTimeOffset.Parse(date, CultureInfo.InvariantCulture).UtcDateTime),

            // Subversion counts revisions in 32 bits on Windows, and a larger number must not wrap round to one that exists.
            var number => new(Math.Min(long.Parse(number, CultureInfo.InvariantCulture), int.MaxValue)),
        };

    public static SvnDepth Reach(bool recurse) => recurse ? SvnDepth.Infinity : SvnDepth.Empty;

    public static bool SetsDepth(SvnCall call) => SvnOptions.Value(call.Options, "--set-depth") is not null;

    public static SvnDepth Depth(string subcommand, SvnCall call)
    {
        var options = SvnOptions.For(subcommand, call.Options);
        var name = SvnOptions.Value(options, "--set-depth") ?? SvnOptions.Value(options, "--depth");
        return name switch
        {
            null => SvnDepth.Unknown,
            "empty" => SvnDepth.Empty,
            "files" => SvnDepth.Files,
            "immediates" => SvnDepth.Children,
            "infinity" => SvnDepth.Infinity,
            _ => throw Invalid(name, "a depth", "empty, files, immediates or infinity"),
        };
    }

    public static SvnExportArgs Export(SvnRevision revision, SvnCall call)
    {
        var depth = Depth("export", call);
        return new()
        {
            Revision = revision,
            Depth = depth == SvnDepth.Unknown ? SvnDepth.Infinity : depth,
            IgnoreExternals = true,
            Overwrite = true,
            IgnoreKeywords = call.Options.Contains("--ignore-keywords"),
            LineStyle = LineStyle(SvnOptions.Value(call.Options, "--native-eol")),
        };
    }

    public static ExternalsException Invalid(string value, string what, string choices) =>
        new(ErrorId.InvalidArgument, $"'{value}' is not {what}. Use {choices}.");

    private static SvnLineStyle LineStyle(string? name) =>
        name switch
        {
            null => SvnLineStyle.Default,
            "LF" => SvnLineStyle.Linefeed,
            "CR" => SvnLineStyle.CarriageReturn,
            "CRLF" => SvnLineStyle.CarriageReturnLinefeed,
            _ => throw Invalid(name, "a line end", "LF, CR or CRLF"),
        };
}
