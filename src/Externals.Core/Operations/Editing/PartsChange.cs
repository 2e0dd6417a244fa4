using Externals.Manifests;
using Externals.Model;

namespace Externals.Operations;

/// <summary>
/// New values for <c>groups</c>, <c>optional</c> and <c>folders</c>. Null leaves a value, and an empty list removes it.
/// </summary>
public sealed record PartsChange(IReadOnlyList<string>? Groups = null, bool? IsOptional = null, IReadOnlyList<string>? Folders = null)
{
    public static PartsChange None { get; } = new();

    /// <summary>It fails for a bad value, and for a kind of definition that cannot hold one.</summary>
    public Definition ApplyTo(Definition definition)
    {
        var objections = (Groups ?? []).Select(PartKeys.GroupObjection).Concat((Folders ?? []).Select(PartKeys.FolderObjection));
        if (objections.OfType<string>().FirstOrDefault() is { } objection)
        {
            throw new ExternalsException(ErrorId.InvalidArgument, $"{objection}.");
        }

        var changed = definition with
        {
            Groups = Groups?.Distinct(StringComparer.OrdinalIgnoreCase).ToList() ?? definition.Groups,
            IsOptional = IsOptional ?? definition.IsOptional,
            Folders = Folders?.Select(RelativePath.Normalize).Distinct().ToList() ?? definition.Folders,
        };
        if (changed.Source != DefinitionKind.Manifest && changed.NeedsManifest)
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"{changed.Conventions.Name} cannot hold groups, optional or folders. Define the external in the manifest; "
                    + "Convert-Externals -To Manifest moves it there."
            );
        }

        return changed;
    }
}
