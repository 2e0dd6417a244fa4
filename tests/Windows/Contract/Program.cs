using System.Reflection;
using System.Runtime.Loader;
using Externals.Svn.Client;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace Externals.Tests.SvnClient;

/// <summary>Runs the tests of this assembly against SharpSvn, and writes their counts to the file named by the argument.</summary>
internal sealed class Program
    : Xunit.LongLivedMarshalByRefObject,
        IMessageSink,
        ITestFrameworkDiscoveryOptions,
        ITestFrameworkExecutionOptions
{
    private readonly TaskCompletionSource finished = new();
    private int passed;
    private int failed;

    public bool OnMessage(IMessageSinkMessage message)
    {
        switch (message)
        {
            case ITestPassed test:
                Interlocked.Increment(ref passed);
                Console.WriteLine($"[+] {test.Test.DisplayName[(typeof(Program).Namespace.Length + 1)..]}");
                break;
            case IFailureInformation failure:
                Interlocked.Increment(ref failed);
                Console.WriteLine(
                    $"[-] {(message as ITestMessage)?.Test.DisplayName}\n{string.Join('\n', failure.Messages)}\n{failure.StackTraces[0]}"
                );
                break;
            case ITestSkipped skipped:
                Interlocked.Increment(ref failed);
                Console.WriteLine($"[-] {skipped.Test.DisplayName} was skipped, which counts as a failure.");
                break;
            case ITestAssemblyFinished:
                finished.SetResult();
                break;
        }

        return true;
    }

    // Every option of xunit keeps its default.
    public TValue GetValue<TValue>(string name) => default;

    public void SetValue<TValue>(string name, TValue value) => throw new NotSupportedException();

    private static void Main(string[] arguments)
    {
        // SharpSvn can be loaded only once, so the tests borrow the copy that the client has loaded.
        Environment.SetEnvironmentVariable("EXTERNALS_SVN_CLIENT", "sharpsvn");
        SvnClients.Choose();
        var library = AppDomain.CurrentDomain.GetAssemblies().Single(assembly => assembly.GetName().Name == "SharpSvn");
        AssemblyLoadContext.Default.Resolving += (_, name) => name.Name == "SharpSvn" ? library : null;

        var program = new Program();
        using var framework = new XunitTestFramework(new NullMessageSink());
        framework.GetExecutor(Assembly.GetExecutingAssembly().GetName()).RunAll(program, program, program);
        program.finished.Task.Wait();
        File.WriteAllText(arguments[0], $$"""{ "Passed": {{program.passed}}, "Failed": {{program.failed}} }""");
    }
}
