namespace Externals.Model;

public static class TreeOrder
{
    /// <summary>Sorts by name within each folder, with every folder followed at once by what is in it.</summary>
    public static IEnumerable<T> InPathOrder<T>(this IEnumerable<T> items, Func<T, string> path) =>
        items.OrderBy(item => path(item).Replace('/', '\0'), StringComparer.Ordinal);
}
