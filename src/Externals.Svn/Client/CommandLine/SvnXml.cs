using System.Buffers;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Externals.Svn.Client.CommandLine;

/// <summary>Reads the output of <c>svn --xml</c>, one entry at a time.</summary>
internal static class SvnXml
{
    private static readonly SearchValues<byte> Controls = SearchValues.Create(
        Enumerable.Range(1, 31).Where(code => code is not ('\t' or '\n' or '\r')).Select(code => (byte)code).ToArray()
    );

    /// <param name="folder">Where svn ran, since it shortens the paths below that; null for the nodes of a repository.</param>
    public static IEnumerable<SvnInfo> Info(byte[] xml, string? folder) =>
        from entry in Elements(xml, "entry")
        where entry.Element("url") is not null
        let repository = entry.Element("repository")
        select new SvnInfo(
            folder is null ? null : Path.GetFullPath(Text(entry, "path"), folder),
            (string)entry.Element("url")!,
            (string?)repository?.Element("root") ?? "",
            (string?)repository?.Element("uuid") ?? "",
            Revision(entry) ?? -1,
            Kind(entry),
            Revision(entry.Element("commit")) ?? -1,
            (string?)entry.Element("wc-info")?.Element("wcroot-abspath") is { } root ? Path.GetFullPath(root) : null
        );

    public static IEnumerable<SvnStatus> Status(byte[] xml) =>
        from entry in Elements(xml, "entry")
        let status = entry.Element("wc-status")!
        let state = State(status)
        where state is not null
        select new SvnStatus(
            Text(entry, "path"),
            state.Value,
            Revision(status),
            Flag(status, "switched"),
            Flag(status, "file-external"),
            Flag(status, "wc-locked")
        );

    /// <summary>The path or URL of each node, with its value.</summary>
    public static IEnumerable<(string Target, string Value)> Properties(byte[] xml) =>
        from target in Elements(xml, "target")
        from property in target.Elements("property")
        select (
            Text(target, "path"),
            Text(property, "encoding") == "base64" ? Encoding.UTF8.GetString(Convert.FromBase64String(property.Value)) : property.Value
        );

    public static IEnumerable<SvnEntry> List(byte[] xml) =>
        from entry in Elements(xml, "entry")
        let commit = entry.Element("commit")
        select new SvnEntry(
            (string)entry.Element("name")!,
            Kind(entry),
            (long?)entry.Element("size"),
            Revision(commit) ?? -1,
            (string?)commit?.Element("author"),
            Date(commit),
            (string?)entry.Element("lock")?.Element("owner")
        );

    public static IEnumerable<SvnLogEntry> Log(byte[] xml) =>
        Elements(xml, "logentry").Select(entry => new SvnLogEntry(Revision(entry) ?? -1, Date(entry)));

    public static IEnumerable<SvnLogMessage> LogMessages(byte[] xml) =>
        from entry in Elements(xml, "logentry")
        let message = (string?)entry.Element("msg") ?? ""
        select new SvnLogMessage(Revision(entry) ?? -1, (string?)entry.Element("author"), Date(entry), message);

    private static SvnItemState? State(XElement status) =>
        (Text(status, "item"), Text(status, "props")) switch
        {
            _ when Flag(status, "tree-conflicted") => SvnItemState.Conflicted,
            ("conflicted", _) or (_, "conflicted") => SvnItemState.Conflicted,
            ("added", _) => SvnItemState.Added,
            ("deleted", _) => SvnItemState.Deleted,
            ("replaced", _) => SvnItemState.Replaced,
            ("missing", _) => SvnItemState.Missing,
            ("incomplete", _) => SvnItemState.Incomplete,
            ("obstructed", _) => SvnItemState.Obstructed,
            ("unversioned", _) => SvnItemState.Unversioned,
            ("external", _) => SvnItemState.External,
            ("ignored" or "none", _) => null,
            ("normal", not "modified") => SvnItemState.Normal,
            _ => SvnItemState.Modified,
        };

    private static string Text(XElement element, string attribute) => (string?)element.Attribute(attribute) ?? "";

    private static bool Flag(XElement element, string attribute) => Text(element, attribute) == "true";

    private static ItemKind Kind(XElement entry) => Text(entry, "kind") == "dir" ? ItemKind.Directory : ItemKind.File;

    private static long? Revision(XElement? element) =>
        long.TryParse((string?)element?.Attribute("revision"), provider: null, out var revision) && revision >= 0 ? revision : null;

    private static DateTimeOffset? Date(XElement? element) =>
        DateTimeOffset.TryParse((string?)element?.Element("date"), System.Globalization.CultureInfo.InvariantCulture, out var date)
            ? date
            : null;

    private static IEnumerable<XElement> Elements(byte[] xml, string name)
    {
        var settings = new XmlReaderSettings { CheckCharacters = false };
        using var reader = XmlReader.Create(new MemoryStream(WithControlsEscaped(xml)), settings);
        while (Next(reader, name) is { } element)
        {
            yield return element;
        }
    }

    /// <summary>svn prints the control characters in an unversioned file's name as they are, which XML does not allow.</summary>
    private static byte[] WithControlsEscaped(byte[] xml) =>
        xml.AsSpan().ContainsAny(Controls)
            ? [.. xml.SelectMany(code => Controls.Contains(code) ? Encoding.ASCII.GetBytes($"&#{code};") : [code])]
            : xml;

    private static XElement? Next(XmlReader reader, string name)
    {
        try
        {
            var isThere = reader.NodeType == XmlNodeType.Element && reader.Name == name;
            return isThere || reader.ReadToFollowing(name) ? (XElement)XNode.ReadFrom(reader) : null;
        }
        catch (XmlException error)
        {
            throw new ExternalsException(ErrorId.ScmFailed, $"The answer of the svn program cannot be read: {error.Message}", error);
        }
    }
}
