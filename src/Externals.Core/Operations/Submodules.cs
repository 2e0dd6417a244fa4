using Externals.Model;
using Externals.Platform;

namespace Externals.Operations;

internal static class Submodules
{
    /// <summary>Leaves the submodules out; one that was asked for by its own name is an error.</summary>
    public static IReadOnlyList<Definition> Refuse(IReadOnlyList<Definition> chosen, Selection selection, Run run)
    {
        var isNamed = selection is { Names: { } names, IsExact: false } && names.All(name => selection.Wildcard(name) is null);
        foreach (var submodule in chosen.Where(definition => definition.IsSubmodule))
        {
            var advice =
                $"{submodule.Path} is a git submodule, which follows its parent. "
                + "Name that, use 'git submodule', or Convert-Externals -To Manifest.";
            if (isNamed)
            {
                run.Reporter.Fail(new ExternalsException(ErrorId.NotSupported, advice), submodule.ToExternal());
            }
            else
            {
                run.Reporter.Verbose(advice);
            }
        }

        return [.. chosen.Where(definition => !definition.IsSubmodule)];
    }
}
