using Externals.Model;

namespace Externals.Svn.Properties;

/// <summary>Translates between definitions and the lines of one <c>svn:externals</c> value.</summary>
internal static class PropertyValues
{
    public static SvnExternalsValue Parse(string text, Definition blank)
    {
        try
        {
            var value = SvnExternalsValue.Parse(text);
            return value.Lines.FirstOrDefault(line => line.Error is not null) is { } bad
                ? throw new ExternalsException(
                    ErrorId.InvalidSvnExternals,
                    $"{(blank with { Line = bad.Number }).Place}: {bad.Error!.TrimEnd('.')}. Mend it with 'svn propedit'."
                )
                {
                    Line = bad.Number,
                }
                : value;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.LimitExceeded)
        {
            throw error.About(blank.Place);
        }
    }

    /// <summary>A line that has no -r gets none while its peg says it all.</summary>
    public static SvnExternalEntry EntryOf(Definition definition, SvnExternalEntry? written) =>
        new(
            definition.Target,
            definition.Repository,
            written?.Revision is null && definition.Revision == definition.PegRevision ? null : definition.Revision,
            definition.PegRevision
        );

    public static SvnExternalsValue Apply(SvnExternalsValue value, List<DefinitionEdit> edits)
    {
        var targets = value.Lines.Select(line => line.Entry?.Target).OfType<string>().ToHashSet();
        foreach (var edit in edits)
        {
            if (edit.Before is not null && !targets.Contains(edit.Before.Target))
            {
                throw edit.Gone();
            }

            if (edit.After is not null && edit.After.Target != edit.Before?.Target && !targets.Add(edit.After.Target))
            {
                throw edit.AlreadyDefined();
            }
        }

        var changes = edits
            .Where(edit => edit.Before is not null)
            .DistinctBy(edit => edit.Before!.Target)
            .ToDictionary(edit => edit.Before!.Target);
        var edited = value.Edit(line =>
            !changes.Remove(line.Entry!.Target, out var edit) ? line.Entry
            : edit.After is { } after ? EntryOf(after, line.Entry)
            : null
        );
        return edits.Where(edit => edit.Before is null).Aggregate(edited, (result, edit) => result.Add(EntryOf(edit.Subject, null)));
    }
}
