using System.Text;

namespace Externals.Tests.SvnClient;

/// <summary>The repository that every test of the contract starts from, as a dump, which either side can load without the other's tools.</summary>
internal sealed class History
{
    public const string Uuid = "7bf7a5ef-cabf-0310-b7d4-93df341afa7e";
    public const int Head = 4;
    public const string Externals = "^/lib ext\n^/lib/lib.txt linked.txt\n";

    public static readonly string[] OddNames = ["at@dir", "@first", "last@", "two words", "é日本", "-dash", "50% #1 [a]+&'"];

    private readonly StringBuilder dump = new($"SVN-fs-dump-format-version: 2\n\nUUID: {Uuid}\n\n");

    public static DateTimeOffset DateOf(int revision) => new(2020, 1, revision + 1, 12, 0, 0, TimeSpan.Zero);

    public static string Dump()
    {
        var history = new History();
        history.Revision(0);
        history.Revision(1);
        history.Add("trunk", null, ("svn:externals", Externals), ("svn:ignore", "*.tmp\n"));
        history.Add("trunk/a.txt", "one\n");
        history.Add("trunk/sub", null, ("note", "é\r\n\u0001"));
        history.Add("trunk/sub/b.txt", "$Rev$\n", ("svn:keywords", "Rev"), ("svn:eol-style", "native"));
        history.Add("lib", null);
        history.Add("lib/lib.txt", "lib\n");
        history.Add("old", null);
        history.Add("old/inner", null, ("note", "moved"));
        history.Add("odd", null);
        foreach (var name in OddNames)
        {
            history.Add($"odd/{name}", null, ("note", name));
            history.Add($"odd/{name}/{name}", name);
        }

        history.Revision(2);
        history.Node("trunk/a.txt", "Node-kind: file\nNode-action: change\n", "", "two\n");
        history.Revision(3);
        history.Copy("trunk", "branch");
        history.Revision(4);
        history.Copy("old", "new");
        history.Node("old", "Node-action: delete\n", "", null);
        return history.dump.ToString();
    }

    private static int Size(string text) => Encoding.UTF8.GetByteCount(text);

    private static string Block(params (string Name, string Value)[] properties) =>
        string.Concat(
            properties.Select(property => $"K {Size(property.Name)}\n{property.Name}\nV {Size(property.Value)}\n{property.Value}\n")
        ) + "PROPS-END\n";

    private void Revision(int number) =>
        Record(
            $"Revision-number: {number}\n",
            Block(("svn:author", "ann"), ("svn:date", $"{DateOf(number):yyyy-MM-dd}T12:00:00.000000Z")),
            null
        );

    private void Add(string path, string text, params (string, string)[] properties) =>
        Node(path, $"Node-kind: {(text is null ? "dir" : "file")}\nNode-action: add\n", Block(properties), text);

    private void Copy(string from, string to) =>
        Node(to, $"Node-kind: dir\nNode-action: add\nNode-copyfrom-rev: 2\nNode-copyfrom-path: {from}\n", "", null);

    private void Node(string path, string headers, string properties, string text) =>
        Record($"Node-path: {path}\n{headers}", properties, text);

    private void Record(string headers, string properties, string text)
    {
        headers += properties == "" ? "" : $"Prop-content-length: {Size(properties)}\n";
        headers += text is null ? "" : $"Text-content-length: {Size(text)}\n";
        headers += $"Content-length: {Size(properties + text)}\n\n";
        dump.Append(headers).Append(properties).Append(text).Append("\n\n");
    }
}
