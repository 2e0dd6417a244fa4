using System.Runtime.CompilerServices;
using Externals.Git;
using Externals.Model;
using Externals.Svn;

namespace Externals.Tests;

/// <summary>Does for the library tests what importing the module does.</summary>
internal static class KnownScms
{
    [ModuleInitializer]
    internal static void Register() => KnownConventions.Register(() => [new GitConventions(), new SvnConventions()]);
}
