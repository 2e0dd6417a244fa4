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
            foreach (var line in value.Lines)
            {
                if (line.Error is { } reason)
                {
                    var place = (blank with { Line = line.Number }).Place;
                    var message = $"{place}: {reason.TrimEnd('.')}. Mend it with 'svn propedit'.";
                    throw new ExternalsException(ErrorId.InvalidSvnExternals, message) { Line = line.Number };
                }
            }

            return value;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.LimitExceeded)
        {
            throw error.About(blank.Place);
        }
    }

    /// <summary>A line that has no -r gets none while its peg says it all.</summary>
    public static SvnExternalEntry EntryOf(Definition definition, SvnExternalEntry? written)
    {
        var pegSaysItAll = written?.Revision is null && definition.Revision == definition.PegRevision;
        var revision = pegSaysItAll ? null : definition.Revision;
        return new SvnExternalEntry(definition.Target, definition.Repository, revision, definition.PegRevision);
    }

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

        var pending = new Dictionary<string, DefinitionEdit>();
        foreach (var edit in edits)
        {
            if (edit.Before is { } before)
            {
                pending.TryAdd(before.Target, edit);
            }
        }

        var edited = value.Edit(line => TakeEdit(pending, line.Entry));
        foreach (var addition in edits.Where(edit => edit.Before is null))
        {
            edited = edited.Add(EntryOf(addition.Subject, null));
        }

        return edited;
    }

    /// <summary>The entry after its edit; null if that removes it. An edit is used up by the first line with its target.</summary>
    private static SvnExternalEntry? TakeEdit(Dictionary<string, DefinitionEdit> pending, SvnExternalEntry? entry)
    {
        if (entry is null || !pending.Remove(entry.Target, out var edit))
        {
            return entry;
        }

        return edit.After is { } after ? EntryOf(after, entry) : null;
    }
}
