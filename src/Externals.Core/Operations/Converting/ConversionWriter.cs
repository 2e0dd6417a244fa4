using Externals.Manifests;
using Externals.Model;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>One definition and its successor, which an earlier run may have written already.</summary>
internal sealed record Conversion(Definition Old, Definition New, bool IsWritten)
{
    public bool IsCopy => !New.Owner.Equals(Old.Owner);
}

/// <summary>
/// Carries a conversion out. The old definition goes last and every step can be repeated, so a second run finishes one that was
/// cut short.
/// </summary>
internal sealed class ConversionWriter(
    Workspace workspace,
    IReadOnlyDictionary<DefinitionKind, IDefinitionConverter> converters,
    Layout layout
)
{
    /// <returns>The new definition, which as a submodule has only now got its commit.</returns>
    public Definition Perform(Conversion conversion)
    {
        var (old, next, isWritten) = conversion;
        if (converters.TryGetValue(next.Source, out var converter))
        {
            next = converter.Complete(next, layout.Of(old));
        }

        if (!isWritten)
        {
            workspace.Sources[next.Source].Edit(next.Owner, [new DefinitionEdit(null, next)]);
        }

        var ignores = new IgnoreEntries(workspace.Scms, layout);
        if (conversion.IsCopy)
        {
            CopyOptions(old, next);
            ignores.Set(next, ignored: true);
            return next;
        }

        ignores.Set(old, ignored: false);
        Claim(next, old);
        ignores.Set(next, ignored: true);
        Release(old);
        return next;
    }

    private void Claim(Definition next, Definition old)
    {
        converters.GetValueOrDefault(next.Source)?.Claim(next);
        if (ScmFolder.KindAt(next.FullName, old.Scm) == next.Scm)
        {
            workspace.Sources[next.Source].Remember(next.Owner, [next]);
        }
    }

    private void Release(Definition old)
    {
        if (converters.TryGetValue(old.Source, out var converter))
        {
            converter.Release(old, () => RemoveDefinition(old));
        }
        else
        {
            RemoveDefinition(old);
        }
    }

    private void RemoveDefinition(Definition old)
    {
        // While the SCM has the external on record, its next update would delete the checkout.
        var source = workspace.Sources[old.Source];
        source.Forget(old.Owner, old.OwnPath);
        source.Edit(old.Owner, [new DefinitionEdit(old, null)]);
    }

    /// <summary>
    /// A section that goes to another manifest takes its name and options along, those that <c>[.]</c> gave it included.
    /// </summary>
    private void CopyOptions(Definition old, Definition next)
    {
        if (old.Source != DefinitionKind.Manifest || next.Scm is not { } scm)
        {
            return;
        }

        var manifest = Manifest.Load(old.Owner.Folder);
        if (manifest?.Find(old.Target) is not { } section)
        {
            return;
        }

        var own = section.Values.Where(pair => pair.Key == "name" || pair.Key.Contains("_opts", StringComparison.Ordinal));
        var scmOptionsKey = $"{ScmNames.Of(scm)}_opts";
        var fromMain = manifest.Main?.Values.Where(pair => pair.Key.StartsWith(scmOptionsKey, StringComparison.Ordinal));
        var valuesByKey = own.Concat(fromMain ?? []).GroupBy(pair => pair.Key, pair => pair.Value.Text).ToList();
        ManifestEditor.Edit(next.Owner.Folder, WriteValues, workspace.Run.Cancellation);

        void WriteValues(ManifestEditor editor)
        {
            foreach (var values in valuesByKey)
            {
                var written = editor.Manifest.Find(next.Target) ?? throw new DefinitionEdit(next, null).Gone();
                editor.Set(written, values.Key, string.Join(' ', values));
            }
        }
    }
}
