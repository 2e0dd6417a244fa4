namespace Externals.Tests.SvnClient;

/// <summary>A server that the build script has started, outside Wine, and named in variables.</summary>
public abstract class StartedServer : IDisposable
{
    public void Dispose() => GC.SuppressFinalize(this);

    protected static string Variable(string name) =>
        Environment.GetEnvironmentVariable(name)
        ?? throw new InvalidOperationException($"{name} is not set. Run ./build.ps1 TestWindows.");
}

public sealed class PasswordServer : StartedServer
{
    public string Url { get; } = Variable("EXTERNALS_TEST_SVNSERVE");

    public string Folder { get; } = Variable("EXTERNALS_TEST_REPOSITORIES");
}

public sealed class SelfSignedServer : StartedServer
{
    public string Url { get; } = Variable("EXTERNALS_TEST_SELF_SIGNED");

    public string Fingerprint { get; } = Variable("EXTERNALS_TEST_FINGERPRINT");
}
