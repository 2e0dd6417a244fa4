namespace Externals.Model;

/// <summary>For code that is only reached once the URL is known. A missing one is then a bug in the module.</summary>
public static class RequiredUrls
{
    public static string RequireUrl(this Wanted wanted) =>
        wanted.Url ?? throw new InvalidOperationException($"No URL is wanted for '{wanted.Folder}'.");

    public static string RequireUrl(this Checkout checkout) =>
        checkout.Url ?? throw new InvalidOperationException("The checkout has no URL.");
}
