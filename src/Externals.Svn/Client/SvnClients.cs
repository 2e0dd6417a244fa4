namespace Externals.Svn.Client;

/// <summary>Picks the client for this machine.</summary>
public static class SvnClients
{
    public static ISvnClient Choose() =>
        throw new ExternalsException(ErrorId.ScmNotInstalled, "No Subversion client is installed.");
}
