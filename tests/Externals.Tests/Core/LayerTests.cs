using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Externals.Providers;
using Externals.Sync;
using NetArchTest.Rules;

namespace Externals.Tests;

public partial class LayerTests
{
    private static readonly string[] Layers = ["Model", "Platform", "Servers", "Providers", "Manifests", "Sync", "Operations"];

    public static TheoryData<string> AllButTheLast => [.. Layers[..^1]];

    [Theory]
    [MemberData(nameof(AllButTheLast))]
    public void A_layer_uses_none_that_comes_after_it(string layer)
    {
        var later = Layers.SkipWhile(name => name != layer).Skip(1).Select(name => "Externals." + name);
        Assert.NotEmpty(TypesOf(layer).GetTypes());
        Assert.Empty(Users(layer, [.. later]));
    }

    [Fact]
    public void The_check_sees_a_use() => Assert.Contains(nameof(StepApplier), Users("Sync", typeof(Staging).FullName));

    [Fact]
    public void Operations_leave_building_and_deleting_checkouts_to_the_applier() =>
        Assert.Empty(Users("Operations", typeof(Staging).FullName));

    [Fact]
    public void Every_type_of_the_core_is_in_a_layer()
    {
        var namespaces = typeof(External).Assembly.GetTypes().Select(type => type.Namespace).OfType<string>();
        var own = namespaces.Where(name => name.StartsWith("Externals.", StringComparison.Ordinal)).Distinct();
        Assert.Equal(Layers.Select(layer => "Externals." + layer).Order(), own.Order());
    }

    [Fact]
    public void The_core_needs_only_the_runtime() =>
        Assert.All(typeof(External).Assembly.GetReferencedAssemblies(), used => Assert.Matches(@"^(System|Microsoft\.Win32)\b", used.Name));

    // The values of an enum leave no trace in the assembly, so this one reads the source.
    [Fact]
    public void The_core_tests_for_no_scm_and_for_no_scms_kind_of_definition()
    {
        Assert.NotEmpty(FilesThatNameAnScm("Externals.Svn"));
        Assert.Empty(FilesThatNameAnScm("Externals.Core"));
    }

    [Fact]
    public void Only_the_objects_that_scripts_know_are_named_after_an_scm()
    {
        var named = Types.InAssembly(typeof(External).Assembly).That().HaveNameMatching("^I?(Git|Svn|Subversion)").GetTypes();
        var written = named.Where(type => type.Namespace?.StartsWith("Externals", StringComparison.Ordinal) == true);
        Assert.Equal(["SvnExternalDefinition", "SvnExternalsFormat"], written.Select(type => type.Name).Order());
    }

    private static List<string> FilesThatNameAnScm(string project, [CallerFilePath] string here = "")
    {
        var folder = Path.GetFullPath($"../../../../src/{project}", here);
        var files = Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories);
        return [.. files.Where(file => ScmValue().IsMatch(File.ReadAllText(file)))];
    }

    [GeneratedRegex(@"\bScm\.(Git|Svn)\b|\bDefinitionKind\.(SvnProperty|GitModule)\b")]
    private static partial Regex ScmValue();

    // The objects that cmdlets emit are part of the model, under the name that scripts know.
    private static PredicateList TypesOf(string layer) =>
        Types
            .InAssembly(typeof(External).Assembly)
            .That()
            .ResideInNamespaceMatching(layer == "Model" ? @"^Externals(\.Model)?$" : $@"^Externals\.{layer}$");

    private static List<string> Users(string layer, params string[] used) =>
        [.. TypesOf(layer).ShouldNot().HaveDependencyOnAny(used).GetResult().FailingTypes?.Select(type => type.Name) ?? []];
}
