using System.Collections.Concurrent;
using Externals.Model;
using Externals.Platform;

namespace Externals.Servers;

/// <summary>Decides what each server is offered, and puts the questions: each once for a server, and one at a time.</summary>
internal sealed class SignIn(IReporter reporter, Credential? given)
{
    // For each host, whether it was named with a scheme that has no encryption.
    private readonly ConcurrentDictionary<string, bool> trustedHosts = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, Access> answers = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<(string Server, string? User), Credential> written = new();
    private readonly HashSet<(string Server, ErrorId Question)> asked = [];
    private readonly object terminal = new();

    public void Trust(string url)
    {
        trustedHosts.AddOrUpdate(RepositoryUrl.Host(url), IsUnencrypted(url), (_, before) => before || IsUnencrypted(url));

        // A checkout keeps the user name of its address and not the password, so later requests come without it.
        if (RepositoryUrl.CredentialIn(url) is { } credential)
        {
            written[(RepositoryUrl.Server(url), credential.UserName)] = credential;
        }
    }

    /// <summary>What <see cref="Try{T}"/> starts with.</summary>
    public Access FirstOffer(string url)
    {
        var known = answers.GetValueOrDefault(AnswerKey(url), Access.Stored);
        return Offers(url).FirstOrDefault() is { } offer ? known with { Credential = offer } : known;
    }

    public T Try<T>(string url, Func<Access, T> attempt)
    {
        var server = AnswerKey(url);
        var offers = new Queue<Credential>(Offers(url));
        while (true)
        {
            var known = answers.GetValueOrDefault(server, Access.Stored);
            try
            {
                return attempt(offers.TryPeek(out var offer) ? known with { Credential = offer } : known);
            }
            catch (ExternalsException error) when (NeedsAnswer(error))
            {
                if (error.Id == ErrorId.AuthenticationFailed && offers.TryDequeue(out _))
                {
                    continue;
                }

                lock (terminal)
                {
                    if (!ReferenceEquals(answers.GetValueOrDefault(server, Access.Stored), known))
                    {
                        continue;
                    }

                    if (reporter.IsInteractive && RepositoryUrl.UsesSsh(url))
                    {
                        if (asked.Contains(SshQuestion(url)))
                        {
                            throw error.Advise(Advice(url, error));
                        }

                        return LetSshAsk(url, known, attempt);
                    }

                    var answer = AskOnce(url, known, error);
                    answers[server] = answer ?? throw error.Advise(Advice(url, error));
                }
            }
        }
    }

    private static bool NeedsAnswer(ExternalsException error) =>
        error.Id is ErrorId.AuthenticationFailed or ErrorId.CertificateUntrusted or ErrorId.HostKeyUnknown;

    /// <summary>What ssh has been told serves every scheme that goes through it.</summary>
    private static string AnswerKey(string url) => RepositoryUrl.UsesSsh(url) ? RepositoryUrl.Host(url) : RepositoryUrl.Server(url);

    private static (string, ErrorId) SshQuestion(string url) => (RepositoryUrl.Host(url), ErrorId.HostKeyUnknown);

    private static bool IsUnencrypted(string url) => RepositoryUrl.Scheme(url) is "http" or "svn" or "git" or "ftp";

    private bool IsTrusted(string url) =>
        trustedHosts.TryGetValue(RepositoryUrl.Host(url), out var allowsUnencrypted) && (allowsUnencrypted || !IsUnencrypted(url));

    /// <summary>What to offer before the user's typed or stored credentials.</summary>
    private IEnumerable<Credential> Offers(string url)
    {
        if (given is not null && IsTrusted(url) && !RepositoryUrl.UsesSsh(url))
        {
            yield return given;
        }

        var inUrl =
            RepositoryUrl.CredentialIn(url) ?? written.GetValueOrDefault((RepositoryUrl.Server(url), RepositoryUrl.UserName(url)));
        if (inUrl is not null)
        {
            yield return inUrl;
        }
    }

    /// <summary>ssh takes answers only from the terminal, so the request runs again with the terminal to itself.</summary>
    private T LetSshAsk<T>(string url, Access known, Func<Access, T> attempt)
    {
        try
        {
            return reporter.LendTerminal(() => Processes.WithTerminal(() => attempt(known with { OwnsTerminal = true })));
        }
        catch (ExternalsException error) when (NeedsAnswer(error))
        {
            asked.Add(SshQuestion(url));
            throw error.Advise(Advice(url, error));
        }
        finally
        {
            // Those who waited try again without the terminal first: an accepted host key serves them all.
            answers[AnswerKey(url)] = known with { };
        }
    }

    /// <summary>Null if nobody is there to ask, the question has been put before, or the user declines.</summary>
    private Access? AskOnce(string url, Access known, ExternalsException error)
    {
        if (!reporter.IsInteractive)
        {
            return null;
        }

        var server = RepositoryUrl.Server(url);
        var isNewQuestion = asked.Add((server, error.Id));
        if (!isNewQuestion)
        {
            return null;
        }

        if (error.Id == ErrorId.CertificateUntrusted)
        {
            var isAccepted = reporter.AskYesNo(
                $"The certificate of {server} cannot be verified: {error.Message}\nTrust the certificate for this command?"
            );
            return isAccepted ? known with { TrustsCertificate = true } : null;
        }

        var typed = reporter.AskCredential($"Sign in to {server}", RepositoryUrl.UserName(url));
        return typed is null ? null : known with { Credential = typed };
    }

    private string Advice(string url, ExternalsException error) =>
        error.Id switch
        {
            ErrorId.CertificateUntrusted =>
                "Install the certificate, or accept it once with git or svn, then run the command again.",
            ErrorId.HostKeyUnknown when error.Message.Contains("has changed", StringComparison.OrdinalIgnoreCase) =>
                "Its host key is not the one that ssh knows. Have its administrator confirm the new one before you remove the old.",
            ErrorId.HostKeyUnknown => $"Connect to {RepositoryUrl.Server(url)} once with ssh to check and accept its host key.",
            _ when RepositoryUrl.UsesSsh(url) => "Load a key for this host into ssh-agent; -Credential does not apply to ssh.",
            _ when answers.GetValueOrDefault(RepositoryUrl.Server(url))?.Credential is not null =>
                "The server refused the user name and password that you typed. Run the command again, or pass -Credential.",
            _ when given is null => "Pass -Credential, or sign in once with git or svn so that it stores the password.",
            _ when IsTrusted(url) => "The server refused -Credential; check the user name and password.",
            _ when trustedHosts.ContainsKey(RepositoryUrl.Host(url)) =>
                $"-Credential was not sent to {RepositoryUrl.Server(url)}, which has no encryption "
                    + "and is named only inside an external. Sign in there once with git or svn.",
            _ =>
                $"-Credential was not sent to {RepositoryUrl.Host(url)}, which is named only inside an external. "
                    + "Sign in there once with git or svn.",
        };
}
