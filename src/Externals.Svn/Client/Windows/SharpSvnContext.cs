using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Externals.Svn.Client.Windows;

/// <summary>
/// Holds SharpSvn and the client built on it. It is native code for one processor, and can be loaded only once and never unloaded.
/// </summary>
internal sealed class SharpSvnContext() : AssemblyLoadContext("Externals.SharpSvn")
{
    private const string ClientAssembly = "Externals.Svn.Windows";

    private static readonly Assembly[] Shared = [typeof(ISvnClient).Assembly, typeof(External).Assembly];
    private static readonly string Folder = Path.GetDirectoryName(typeof(ISvnClient).Assembly.Location) ?? "";
    private static readonly Lazy<(ISvnClient? Client, string? Failure)> Loaded = new(Open);

    /// <summary>Null if it cannot be loaded.</summary>
    public static ISvnClient? Client => Loaded.Value.Client;

    public static string? Failure => Loaded.Value.Failure;

    /// <summary>x64, x86 or arm64.</summary>
    private static string Processor => RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();

    protected override Assembly? Load(AssemblyName name) =>
        name.Name switch
        {
            ClientAssembly => LoadFromAssemblyPath(Path.Join(Folder, ClientAssembly + ".dll")),
            "SharpSvn" => LoadFromAssemblyPath(Path.Join(Folder, "sharpsvn", Processor, "SharpSvn.dll")),
            _ => Array.Find(Shared, assembly => assembly.GetName().Name == name.Name),
        };

    private static (ISvnClient?, string?) Open()
    {
        try
        {
            var assembly = new SharpSvnContext().LoadFromAssemblyName(new(ClientAssembly));
            var type = assembly.GetType($"{ClientAssembly}.SharpSvnClient") ?? throw new TypeLoadException();
            return ((ISvnClient?)Activator.CreateInstance(type), null);
        }
        catch (Exception error)
            when (error is IOException or BadImageFormatException or TypeLoadException or TargetInvocationException)
        {
            return (null, error.GetBaseException().Message.ReplaceLineEndings(" ").Trim());
        }
    }
}
