using System.Collections;
using System.Management.Automation;
using Externals.Model;
using Externals.Operations;

namespace Externals.Commands;

/// <summary>The parameters with which checkout, export and update rebuild a past state.</summary>
internal interface IHistoryParameters
{
    string? Revision { get; }

    DateTime? AsOf { get; }

    SwitchParameter Historical { get; }

    IDictionary? UrlMap { get; }
}

internal static class HistoryParameters
{
    public static HistoryOptions ToHistoryOptions(this IHistoryParameters parameters) =>
        new(
            parameters.Revision,
            parameters.AsOf is { } date ? new DateTimeOffset(date.ToUniversalTime()) : null,
            parameters.Historical
        );

    /// <summary>The longest prefix comes first, since a hash table has no order. The caller named the new hosts, so the credential may go there.</summary>
    public static IReadOnlyList<UrlRewrite> ToUrlMap(this IHistoryParameters parameters, Workspace workspace)
    {
        if (parameters.UrlMap is not { } map)
        {
            return [];
        }

        var pairs = map.Keys.Cast<object>().Select(key => (From: $"{key}", To: $"{map[key]}")).ToList();

        // A bare host keeps the scheme of each URL, so it is named for the unencrypted ones too.
        foreach (var (_, to) in pairs)
        {
            workspace.Scms.Trust(RepositoryUrl.HasScheme(to) ? to : "http://" + to);
        }

        return [.. pairs.OrderByDescending(pair => pair.From.Length).Select(pair => new UrlRewrite(pair.From, pair.To))];
    }
}
