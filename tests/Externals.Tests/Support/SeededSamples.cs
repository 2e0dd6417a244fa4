using CsCheck;

namespace Externals.Tests.Support;

public static class SeededSamples
{
    /// <summary>The same values on every run. The seed of CsCheck's own <c>Sample</c> fixes only the first.</summary>
    public static T[] Seeded<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 2024);
        return [.. Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _))];
    }
}
