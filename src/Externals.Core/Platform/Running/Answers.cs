using System.Collections.Concurrent;

namespace Externals.Platform;

/// <summary>Asks each question once, however many threads have it. A failure is an answer too.</summary>
public sealed class Answers<TQuestion, TAnswer>
    where TQuestion : notnull
{
    private readonly ConcurrentDictionary<TQuestion, Lazy<TAnswer>> known = new();

    public TAnswer To(TQuestion question, Func<TAnswer> ask) => known.GetOrAdd(question, new Lazy<TAnswer>(ask)).Value;
}
