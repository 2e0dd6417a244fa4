using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>
/// The file in the main project's SCM folder that holds its <see cref="LocalChoices"/>, as JSON. It is never committed.
/// </summary>
public static class LocalFile
{
    public const string Name = "externals-local";

    /// <summary>Null where the project has no SCM folder of its own.</summary>
    public static string? PathIn(Project main) => ScmFolder.Find(main.Root, main.Scm) is { } folder ? Path.Join(folder, Name) : null;

    /// <summary>The same, where choices are to be stored: it fails if there is no such place.</summary>
    public static string RequirePathIn(Project main) =>
        PathIn(main)
        ?? throw new ExternalsException(
            ErrorId.NotSupported,
            $"'{main.Root}' is not the top of a working copy, so your choice cannot be saved there. Check the project out."
        );

    public static LocalChoices Read(Project main) =>
        PathIn(main) is { } file && TextFile.Read(file) is { } document ? Parse(document, file) : new LocalChoices();

    /// <summary>Every write to the file passes through here. With no choice left, the file goes.</summary>
    public static void Edit(Project main, Action<LocalChoices> change, CancellationToken cancellation)
    {
        var file = RequirePathIn(main);
        TextFile.Edit(file, Rewrite, cancellation, deleteIfEmpty: true);

        void Rewrite(TextDocument document)
        {
            var choices = Parse(document, file);
            change(choices);
            document.Lines.Clear();
            if (!choices.IsEmpty)
            {
                document.Lines.AddRange(new TextDocument(Encoding.UTF8.GetBytes(Format(choices))).Lines);
            }
        }
    }

    // Made on first use, since most workspaces have no such file and should not pay for loading the serializer.
    private static JsonSerializerOptions Options =>
        field ??= new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            WriteIndented = true,
        };

    private static string Format(LocalChoices choices) => JsonSerializer.Serialize(choices, Options) + "\n";

    /// <summary>
    /// Going on without the choices would update checkouts away from them, so a file that cannot be read is an error.
    /// </summary>
    private static LocalChoices Parse(TextDocument document, string file) =>
        document.Lines.Count == 0 ? new LocalChoices() : Deserialize(document.ToString(), file);

    private static LocalChoices Deserialize(string text, string file)
    {
        LocalChoices? choices;
        try
        {
            choices = JsonSerializer.Deserialize<LocalChoices>(text, Options);
        }
        catch (JsonException error)
        {
            throw Unreadable($"{file}, line {error.LineNumber + 1}: it is damaged. Correct it");
        }

        return choices switch
        {
            { Version: > LocalChoices.CurrentVersion } => throw Unreadable(
                $"{file} is of version {choices.Version}. Update this module"
            ),
            { AddedGroups: not null, SkippedGroups: not null, Enabled: not null, Overrides: { } overrides }
                when overrides.TrueForAll(entry => entry is { Path: not null, Values: not null }) => choices,
            _ => throw Unreadable($"{file} is damaged. Correct it"),
        };
    }

    private static ExternalsException Unreadable(string causeAndRemedy) =>
        new(ErrorId.InvalidManifest, $"{causeAndRemedy}, or delete the file to drop this workspace's own choices.");
}
