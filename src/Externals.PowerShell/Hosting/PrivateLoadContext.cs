using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Externals.Commands;

/// <summary>Holds the SCM assemblies and their third-party libraries, so that another module's copies never clash with them.</summary>
internal sealed class PrivateLoadContext() : AssemblyLoadContext("Externals")
{
    private static readonly string Folder = Path.GetDirectoryName(typeof(PrivateLoadContext).Assembly.Location)!;
    private static readonly Lazy<PrivateLoadContext> Instance = new(Attach);

    /// <summary>Must run before any code that names a type of those assemblies. It loads nothing itself.</summary>
    public static void Register() => _ = Instance.Value;

    protected override Assembly? Load(AssemblyName name)
    {
        // The output objects must be the very types that PowerShell sees.
        if (name.Name == typeof(External).Assembly.GetName().Name)
        {
            return typeof(External).Assembly;
        }

        var file = Path.Combine(Folder, name.Name + ".dll");
        return File.Exists(file) ? LoadFromAssemblyPath(file) : null;
    }

    protected override nint LoadUnmanagedDll(string name)
    {
        var (system, file) = NativeLibraryOf(name);
        var path = Path.Combine(
            Folder,
            "runtimes",
            $"{system}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant(),
            "native",
            file
        );
        return File.Exists(path) ? LoadUnmanagedDllFromPath(path) : 0;
    }

    /// <summary>The system as the folders under <c>runtimes</c> name it, and the library's file name there.</summary>
    private static (string System, string File) NativeLibraryOf(string name)
    {
        if (OperatingSystem.IsWindows())
        {
            return ("win", $"{name}.dll");
        }

        if (OperatingSystem.IsMacOS())
        {
            return ("osx", $"lib{name}.dylib");
        }

        var isMusl = RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal);
        return (isMusl ? "linux-musl" : "linux", $"lib{name}.so");
    }

    private static PrivateLoadContext Attach()
    {
        var context = new PrivateLoadContext();
        GetLoadContext(typeof(PrivateLoadContext).Assembly)!.Resolving += (_, name) =>
            name.Name is "Externals.Git" or "Externals.Svn" ? context.LoadFromAssemblyName(name) : null;
        return context;
    }
}
