using Externals.Manifests;
using Externals.Model;

namespace Externals.Operations;

/// <summary>The <c>repository</c> under <c>[.]</c>, which says where in the main project's URL the branch starts.</summary>
internal static class MainRepository
{
    public static string? Of(string root, Scm? scm) =>
        Manifest.MainSectionIn(root)?["repository"] is { } written ? Addresses.Resolve(written, scm, null, root) : null;

    /// <summary>Adds it to a manifest that lacks it.</summary>
    public static void Save(string root, string repository, CancellationToken cancellation)
    {
        if (Manifest.MainSectionIn(root) is { } section && section["repository"] is null)
        {
            ManifestEditor.Edit(
                root,
                editor => editor.Set(editor.Manifest.Main!, "repository", RepositoryUrl.WithoutPassword(repository)),
                cancellation
            );
        }
    }
}
