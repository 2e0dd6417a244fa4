using System.Text;

namespace Externals.Svn;

/// <summary>The text of an <c>svn:externals</c> property, read as libsvn reads it, with nothing lost. Immutable.</summary>
public sealed class SvnExternalsValue
{
    private readonly string text;
    private readonly DateReader dates;

    private SvnExternalsValue(string text, DateReader dates)
    {
        if (text.Length > Limits.DefinitionBytes || Encoding.UTF8.GetByteCount(text) > Limits.DefinitionBytes)
        {
            throw TooLarge();
        }

        if (text.AsSpan().Count('\n') > Limits.DefinitionLines || text.AsSpan().Count('\r') > Limits.DefinitionLines)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"The svn:externals value has over {Limits.DefinitionLines} lines. Spread its definitions over several folders."
            );
        }

        this.text = text;
        this.dates = dates;
        Lines = [.. Split(text).Select((line, index) => new SvnExternalsLine(index + 1, line.Text, line.Ending, dates))];
    }

    public IReadOnlyList<SvnExternalsLine> Lines { get; }

    /// <summary>Reads any text within the size limit; a bad line has an <see cref="SvnExternalsLine.Error"/>.</summary>
    public static SvnExternalsValue Parse(string text) => new(text, DateReader.Local);

    /// <summary>Reads dates that have no zone, or count back from now, by <paramref name="clock"/>.</summary>
    public static SvnExternalsValue Parse(string text, TimeProvider clock) => new(text, DateReader.At(clock));

    /// <summary>Refuses the value as Subversion does: as a whole, for its first bad line.</summary>
    public void ThrowIfInvalid()
    {
        if (Lines.FirstOrDefault(line => line.Error is not null)?.ToException() is { } error)
        {
            throw error;
        }
    }

    /// <summary>The definitions, with Subversion's defaults filled in and their URLs resolved where the bases allow it.</summary>
    public IReadOnlyList<SvnExternalDefinition> Definitions(string? parentUrl, string? repositoryRoot)
    {
        ThrowIfInvalid();
        return
        [
            .. from line in Lines
            let entry = line.Entry
            where entry is not null
            select new SvnExternalDefinition
            {
                Target = entry.Target,
                Url = entry.Url,
                ResolvedUrl = RelativeUrls.Resolve(entry.Url, parentUrl, repositoryRoot),
                Revision = entry.EffectiveRevision ?? RevisionText.Head,
                PegRevision = entry.Peg ?? RevisionText.Head,
                Line = line.Number,
            },
        ];
    }

    /// <summary>Appends a line in the modern format, ended like the first.</summary>
    public SvnExternalsValue Add(SvnExternalEntry entry)
    {
        var ending = Lines is [{ Ending: not "" } first, ..] ? first.Ending : "\n";

        // Subversion stores an empty value as one line end.
        var before = Lines switch
        {
            [{ Text: "" }] => "",
            [.., { Ending: "" }] => text + ending,
            _ => text,
        };
        return new(before + SvnExternalsWriter.Write(entry) + ending, dates);
    }

    /// <summary>
    /// Asks <paramref name="change"/> about each line that has an entry. The same entry keeps the line and null removes it;
    /// for another, only the fields that differ are rewritten.
    /// </summary>
    public SvnExternalsValue Edit(Func<SvnExternalsLine, SvnExternalEntry?> change)
    {
        var result = new StringBuilder(text.Length);
        foreach (var line in Lines)
        {
            if (line.Entry is null)
            {
                result.Append(line.Text).Append(line.Ending);
                continue;
            }

            var wanted = change(line);
            if (wanted is not null)
            {
                result.Append(LineEditor.Rewrite(line, wanted, dates)).Append(line.Ending);
            }
        }

        return result.Equals(text.AsSpan()) ? this : new(result.ToString(), dates);
    }

    public override string ToString() => text;

    public static ExternalsException TooLarge() =>
        new(
            ErrorId.LimitExceeded,
            $"The svn:externals value is over {Limits.DefinitionBytes >> 20} MiB. Spread its definitions over several folders."
        );

    internal static IEnumerable<(string Text, string Ending)> Split(string text)
    {
        for (var start = 0; start < text.Length;)
        {
            var length = text.AsSpan(start).IndexOfAny('\r', '\n');
            var end = length < 0 ? text.Length : start + length;
            var ending = text.AsSpan(end) switch
            {
                [] => "",
                ['\r', '\n', ..] => "\r\n",
                ['\r', ..] => "\r",
                _ => "\n",
            };
            yield return (text[start..end], ending);
            start = end + ending.Length;
        }
    }
}
