using System.Collections.Concurrent;
using Externals.Model;
using Externals.Platform;
using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

/// <summary>
/// The ground for the tests that every <see cref="ISvnClient"/> must pass. These files are compiled twice: beside a <c>Backend</c> that
/// runs Subversion's programs, and in tests/Windows beside one that needs only SharpSvn.
/// </summary>
public abstract class ContractTest : IDisposable
{
    private static readonly Lazy<string> Template = new(LoadTemplate);

    private readonly ScratchFolder folder = new();

    protected ContractTest()
    {
        Root = CopyRepository(folder["repo"]);
        Call = new SvnCall(new Run(Reporter, CancellationToken.None));
    }

    protected ISvnClient Client { get; } = Backend.Client;

    protected SvnCall Call { get; }

    protected string Root { get; }

    private protected Recorder Reporter { get; } = new();

    public void Dispose()
    {
        folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Makes another repository with the same history, and returns its URL.</summary>
    protected static string CopyRepository(string destination)
    {
        foreach (var entry in new DirectoryInfo(Template.Value).EnumerateFileSystemInfos("*", SearchOption.AllDirectories))
        {
            var copy = Path.Join(destination, Path.GetRelativePath(Template.Value, entry.FullName));
            Directory.CreateDirectory(entry is FileInfo ? Path.GetDirectoryName(copy) : copy);
            (entry as FileInfo)?.CopyTo(copy);
        }

        // Within one process, Subversion takes repositories with the same instance id for one and the same.
        File.WriteAllText(Path.Join(destination, "db", "uuid"), $"{History.Uuid}\n{Guid.NewGuid()}\n");
        return UrlPaths.FromPath(destination);
    }

    protected static string Fails(ErrorId id, Action action)
    {
        var error = Assert.Throws<ExternalsException>(action);
        Assert.True(error.Id == id, $"Expected {id}, but got {error.Id}: {error.Message}");
        Assert.DoesNotContain('\n', error.Message);
        return error.Message;
    }

    protected string Url(string path) => UrlPaths.Append(Root, path);

    protected SvnLocation At(string path, string peg = null, string revision = null) => new(Url(path), peg, revision);

    protected string Local(string path) => Path.GetFullPath(folder[path]);

    protected SvnCall With(params string[] options) => Call with { Options = options };

    protected string Checkout(string path = "trunk", string name = "wc", string revision = null)
    {
        Client.Checkout(At(path, null, revision), Local(name), SvnDepth.Infinity, Call);
        return Local(name);
    }

    protected string Read(string path) => File.ReadAllText(Local(path));

    protected void Write(string path, string text) => File.WriteAllText(Local(path), text);

    protected string Cat(string path) => System.Text.Encoding.UTF8.GetString(Client.Cat(At(path), Call));

    protected string[] Names(string path) =>
        [.. Directory.GetFileSystemEntries(Local(path)).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    /// <summary>The changed items of a working copy, each as its path and its state.</summary>
    protected string[] Changes(string name = "wc") =>
        [
            .. Client
                .Status([Local(name)], all: false, Call)
                .Where(item => item.State is not (SvnItemState.Normal or SvnItemState.External))
                .Select(item => $"{Path.GetRelativePath(Local(name), item.Path).Replace('\\', '/')} {item.State}")
                .Order(StringComparer.Ordinal),
        ];

    private static string LoadTemplate()
    {
        var template = new ScratchFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => template.Dispose();
        Backend.CreateRepository(template["repo"], History.Dump());
        return template["repo"];
    }

    private protected sealed class Recorder : IReporter
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ConcurrentQueue<Progress> Bars { get; } = new();

        public bool IsInteractive => false;

        public void Verbose(string message) => Lines.Enqueue(message);

        public void Show(Progress progress) => Bars.Enqueue(progress);

        // A client has no business with the rest.
        public void Emit(object result) => throw new NotSupportedException();

        public void Fail(ExternalsException error, object target) => throw new NotSupportedException();

        public void Warn(string message) => throw new NotSupportedException();

        public void Inform(string message) => throw new NotSupportedException();

        public bool Approve(string target, string action) => throw new NotSupportedException();

        public bool AskYesNo(string question) => throw new NotSupportedException();

        public Credential AskCredential(string message, string userName) => throw new NotSupportedException();
    }
}
