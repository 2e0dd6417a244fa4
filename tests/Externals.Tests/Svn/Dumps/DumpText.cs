using System.Text;
using Externals.Platform;
using Externals.Svn.Dumps;

namespace Externals.Tests.Dumps;

/// <summary>Makes dumps and runs the filter on them in memory. Each character of a text here is one byte.</summary>
internal static class DumpText
{
    public const string Start = "SVN-fs-dump-format-version: 2\n\nUUID: 0b0e5b6a-1111-2222-3333-444455556666\n\n";

    public static string Field(char tag, string text) => $"{tag} {text.Length}\n{text}\n";

    public static string Property(string name, string value) => Field('K', name) + Field('V', value);

    public static string Revision(int number, string properties = "") => Record($"Revision-number: {number}\n", properties);

    public static string Folder(string path, string externals, string otherProperties = "") =>
        Record($"Node-path: {path}\nNode-kind: dir\nNode-action: add\n", otherProperties + Property("svn:externals", externals));

    public static string FileNode(string path, string text) =>
        Record($"Node-path: {path}\nNode-kind: file\nNode-action: add\n", "", text);

    public static string WithValue(string externals) => Start + Revision(1) + Folder("app", externals) + FileNode("app/a.txt", "one");

    public static Stream Open(string dump) => new MemoryStream(Encoding.Latin1.GetBytes(dump));

    public static string Repair(string dump, DumpRules rules = null, DumpReport report = null) => Repair(Open(dump), rules, report);

    public static string Repair(Stream source, DumpRules rules = null, DumpReport report = null)
    {
        using var result = new MemoryStream();
        Repair(source, result, rules, report);
        return Encoding.Latin1.GetString(result.ToArray());
    }

    public static void Repair(Stream source, Stream destination, DumpRules rules = null, DumpReport report = null)
    {
        (rules, report) = (rules ?? new(), report ?? new());
        DumpRepair.Filter(
            new Run(report, default),
            source,
            destination,
            new ValueRepair(report, rules.Repointer(null), rules.KeepBackslash)
        );
    }

    private static string Record(string headers, string properties, string text = null) =>
        $"{headers}Prop-content-length: {properties.Length + 10}\n{(text is null ? "" : $"Text-content-length: {text.Length}\n")}"
        + $"Content-length: {properties.Length + 10 + (text?.Length ?? 0)}\n\n{properties}PROPS-END\n{text}\n\n";
}
