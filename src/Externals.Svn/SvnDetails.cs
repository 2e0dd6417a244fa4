using Externals.Model;

namespace Externals.Svn;

/// <param name="Peg">The revision in which the URL is looked up; null is HEAD.</param>
/// <param name="PropertyFolder">The folder whose <c>svn:externals</c> defines it. Only such an external can be a single file.</param>
internal sealed record SvnWanted(string? Peg, string? PropertyFolder) : ScmDetails;

/// <param name="RepositoryRoot">A working copy can be switched to any URL under it.</param>
/// <param name="NewestRevision">In a working copy that has had a commit, this is later than <see cref="Checkout.Revision"/>.</param>
internal sealed record SvnCheckout(string? RepositoryRoot, string? NewestRevision = null) : ScmDetails;

/// <summary>What Subversion alone keeps in a <see cref="Wanted"/> and a <see cref="Checkout"/>.</summary>
internal static class SvnDetails
{
    extension(Wanted wanted)
    {
        /// <summary>Outside a property the revision is the peg too, so that a freeze outlives the deletion of its source.</summary>
        public string? Peg => wanted.Details is SvnWanted details ? details.Peg : wanted.Revision;

        public string? PropertyFolder => (wanted.Details as SvnWanted)?.PropertyFolder;
    }

    extension(Checkout checkout)
    {
        public string? RepositoryRoot => (checkout.Details as SvnCheckout)?.RepositoryRoot;

        public string? NewestRevision => (checkout.Details as SvnCheckout)?.NewestRevision;
    }
}
