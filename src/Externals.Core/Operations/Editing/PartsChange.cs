using Externals.Manifests;
using Externals.Model;
using Externals.Platform;

namespace Externals.Operations;

/// <summary>
/// New values for <c>groups</c>, <c>optional</c> and <c>folders</c>. Null leaves a value, and an empty list removes it.
/// </summary>
public sealed record PartsChange(IReadOnlyList<string>? Groups = null, bool? IsOptional = null, IReadOnlyList<string>? Folders = null)
{
    public static PartsChange None { get; } = new();

    /// <summary>Gives each folder the letters that it has in a checkout, since <c>src</c> would leave <c>Src</c> out.</summary>
    public PartsChange SpeltAsIn(string checkout)
    {
        string Spelt(string folder)
        {
            if (PartKeys.FolderObjection(folder) is not null)
            {
                return folder;
            }

            var place = RelativePath.Under(checkout, RelativePath.Normalize(folder));
            return Directory.Exists(place) ? RelativePath.Between(DiskSpelling.Of(checkout), DiskSpelling.Of(place)) : folder;
        }

        return Folders is null ? this : this with { Folders = [.. Folders.Select(Spelt)] };
    }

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
