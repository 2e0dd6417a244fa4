namespace Externals.Model;

/// <summary>The port that an address means when it names none.</summary>
internal static class DefaultPorts
{
    public static string? Of(string scheme) =>
        scheme switch
        {
            "http" => "80",
            "https" => "443",
            "svn" => "3690",
            "git" => "9418",
            "ssh" or "svn+ssh" or "git+ssh" => "22",
            _ => null,
        };
}
