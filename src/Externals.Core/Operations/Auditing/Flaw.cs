using System.Text.RegularExpressions;
using Externals.Model;

namespace Externals.Operations;

/// <summary>What is wrong and how to mend it, without the place.</summary>
public sealed partial record Flaw(Rule Rule, string Message, string Fix)
{
    /// <summary>A warning is about what works here and today.</summary>
    public FindingSeverity Severity =>
        Rule switch
        {
            Rule.CaseCollision or Rule.WindowsName => FindingSeverity.Warning,
            Rule.FloatingInTag or Rule.RevisionWithoutPeg or Rule.MovingRevision => FindingSeverity.Warning,
            Rule.AbsoluteUrl or Rule.PeggedRelativeUrl => FindingSeverity.Warning,
            Rule.NotIgnored or Rule.IgnoreClash => FindingSeverity.Warning,
            _ => FindingSeverity.Error,
        };

    /// <summary>The flaw behind an error. What a server said is kept whole; the module's own errors end in their next step.</summary>
    public static Flaw Of(ExternalsException error, Definition? definition = null)
    {
        var text = error.Message;
        var prefix = $"{definition?.Place}: ";
        if (text.StartsWith(prefix, StringComparison.Ordinal))
        {
            text = text[prefix.Length..];
        }

        Flaw Own(Rule rule) =>
            LastSentence().Match(text) is { Success: true } last
                ? new(rule, text[..last.Index], last.Groups[1].Value)
                : new(rule, text, "Correct the definition.");
        return error.Id switch
        {
            ErrorId.InvalidManifest or ErrorId.InvalidGitModules or ErrorId.InvalidSvnExternals => Own(Rule.Unparsable),
            ErrorId.InvalidArgument => Own(Rule.InvalidRevision),
            ErrorId.UnresolvedUrl => Own(Rule.UnresolvedUrl),
            ErrorId.UnsafePath => Own(Rule.UnsafePath),
            ErrorId.UnsafeValue => Own(Rule.UnsafeValue),
            ErrorId.UnsafeOption => Own(Rule.UnsafeOption),
            ErrorId.Cycle => Own(Rule.Cycle),
            ErrorId.LimitExceeded => Own(Rule.LimitExceeded),
            ErrorId.RepositoryNotFound or ErrorId.UnknownScm or ErrorId.NotYetCreated => new(
                Rule.MissingPath,
                text,
                "Correct the URL. In Subversion, you can instead add @N to it, for a revision N in which it existed."
            ),
            ErrorId.BranchNotFound => new(Rule.MissingBranch, text, "Choose another with Set-External -Branch."),
            ErrorId.RevisionNotFound => new(
                Rule.MissingRevision,
                text,
                "Push that revision, or freeze the external at one that the repository has."
            ),
            ErrorId.ServerUnreachable
            or ErrorId.ServerStalled
            or ErrorId.ConnectionDropped
            or ErrorId.CertificateUntrusted
            or ErrorId.HostKeyUnknown => new(Rule.UnreachableServer, text, "If the server has moved, run Update-ExternalsUrl."),
            ErrorId.AuthenticationFailed => new(Rule.AccessDenied, text, "Test it with an account that may read it."),
            _ => new(Rule.Unreadable, text, "Mend that, then test again."),
        };
    }

    public ExternalFinding At(string? path, string definedIn, int? line) =>
        new()
        {
            Rule = Rule.ToString(),
            Severity = Severity,
            Path = path,
            DefinedIn = definedIn,
            Line = line,
            Message = Printable.From(Capitalized(Message)),
            Fix = Printable.From(Fix),
        };

    private static string Capitalized(string message)
    {
        if (message.Length == 0 || StartsWithAddressOrProgram().IsMatch(message))
        {
            return message;
        }

        return char.ToUpperInvariant(message[0]) + message[1..];
    }

    [GeneratedRegex(@"(?<=\.) ([A-Z][^.]*\.)$")]
    private static partial Regex LastSentence();

    [GeneratedRegex(@"^(\S*[:/]|git\b|svn\b|scm\b)")]
    private static partial Regex StartsWithAddressOrProgram();
}
