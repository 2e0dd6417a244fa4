using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Externals.Tests;

internal static class Wine
{
    /// <summary>
    /// Under Wine 8 a thread that ends sometimes never returns from user32's clean-up. It holds the loader's lock there, so no other thread
    /// can start. These programs have no windows to clean up.
    /// </summary>
    [ModuleInitializer]
    internal static void KeepEndingThreadsOutOfUser32()
    {
        if (NativeLibrary.TryGetExport(NativeLibrary.Load("ntdll.dll"), "wine_get_version", out _))
        {
            DisableThreadLibraryCalls(NativeLibrary.Load("user32.dll"));
        }
    }

    [DllImport("kernel32.dll")]
    private static extern bool DisableThreadLibraryCalls(nint library);
}
