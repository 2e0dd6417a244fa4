using System.Management.Automation;
using Externals.Model;

namespace Externals.Commands;

/// <summary>Tells the core where the providers are when the module is imported. It loads none of them.</summary>
public sealed class ModuleStart : IModuleAssemblyInitializer
{
    static ModuleStart()
    {
        PrivateLoadContext.Register();
        KnownConventions.Register(ListConventions);
    }

    /// <summary>The static constructor has done it, once for all runspaces.</summary>
    public void OnImport() { }

    // A method of its own, because naming the registry loads the providers.
    private static IReadOnlyList<ScmConventions> ListConventions() => ProviderRegistry.ListConventions();
}
