using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Externals.Model;
using Externals.Platform;

namespace Externals.Svn.Dumps;

/// <summary>Repairs the <c>svn:externals</c> values of one dump, and reports each change.</summary>
internal sealed class ValueRepair(IReporter reporter, SvnExternalsRepointer? repointer, bool keepBackslash) : IDumpEditor
{
    // A value is repeated in many revisions, so each problem is told once; and what is remembered must not grow with the dump.
    private const int WarningLimit = 200;

    private readonly HashSet<string> warned = new(StringComparer.Ordinal);
    private readonly RootCheck rootCheck = new();

    public long ChangedValues { get; private set; }

    public void SeeNode(long revision, ReadOnlySpan<byte> path)
    {
        if (repointer is not null)
        {
            rootCheck.SeeNode(revision, path);
        }
    }

    public void SeeOddity(string message) => reporter.Warn(message);

    public byte[]? Edit(long revision, ReadOnlySpan<byte> path, ReadOnlySpan<byte> value)
    {
        var place = new Place(path.IsEmpty ? "." : Encoding.UTF8.GetString(path), revision.ToString(CultureInfo.InvariantCulture));
        if (!Utf8.IsValid(value))
        {
            Warn(place, "A value is not UTF-8. Its bytes were kept, so 'svnadmin load' needs --bypass-prop-validation.");
        }

        var before = LosslessText.Decode(value);
        var after = new StringBuilder(value.Length);
        if (before.Contains('\r'))
        {
            Emit(place, before, before.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), "LineEnds");
        }

        foreach (var (line, ending) in SvnExternalsValue.Split(before))
        {
            if (line != "")
            {
                after.Append(Repair(place, line));
            }

            if (ending != "")
            {
                after.Append('\n');
            }
        }

        if (after.Equals(before.AsSpan()))
        {
            return null;
        }

        ChangedValues++;
        return LosslessText.Encode(after.ToString());
    }

    /// <summary>Says what can be known only at the end of the dump.</summary>
    public void Conclude()
    {
        if (rootCheck.Doubt() is { } doubt)
        {
            reporter.Warn(doubt);
        }
    }

    private string Repair(Place place, string before)
    {
        var line = SvnExternalsValue.Parse(before);
        var reasons = new List<string>();
        var slashed = keepBackslash ? before : PathBackslashes.Replace(before);
        if (slashed != before)
        {
            var candidate = SvnExternalsValue.Parse(slashed);
            if (candidate.Lines[0].Error is { } cause)
            {
                Warn(
                    place,
                    $"The backslashes in '{LineSyntax.Shorten(before)}' were left: "
                        + $"with slashes the line would not be valid, because {cause}."
                );
            }
            else
            {
                line = candidate;
                reasons.Add("Backslash");
            }
        }
        else if (line.Lines[0].Error is { } cause)
        {
            Warn(place, $"'{LineSyntax.Shorten(before)}' was left as it is: it is not valid, because {cause}.");
        }

        if (repointer?.Apply(line) is { } repointed)
        {
            line = repointed.Value;
            foreach (var warning in repointed.Warnings)
            {
                Warn(place, warning);
            }

            reasons.AddRange(repointed.Changes.Select(change => change.Reason));
            if (reasons.Contains(SvnExternalsRepointer.MadeRelative) && line.Lines[0].Entry is { } entry)
            {
                rootCheck.SeeRelativeUrl(entry.Url);
            }
        }

        if (reasons.Count > 0)
        {
            Emit(place, before, line.ToString(), string.Join(", ", reasons));
        }

        return line.ToString();
    }

    private void Emit(Place place, string before, string after, string reason) =>
        reporter.Emit(
            new ExternalChange
            {
                DefinedIn = place.Folder,
                Revision = place.Revision,
                Before = RepositoryUrl.Mask(LosslessText.Printable(before)),
                After = RepositoryUrl.Mask(LosslessText.Printable(after)),
                Reason = reason,
            }
        );

    private void Warn(Place place, string message)
    {
        if (warned.Count <= WarningLimit && warned.Add(message))
        {
            reporter.Warn(
                warned.Count > WarningLimit
                    ? $"There are more than {WarningLimit} warnings; the rest are not shown."
                    : $"r{place.Revision} {place.Folder}: {LosslessText.Printable(message)}"
            );
        }
    }

    private sealed record Place(string Folder, string Revision);
}
