using Externals.Model;

namespace Externals;

/// <summary>A failure that the user can act on. Its message gives the cause and the next step, and never holds a password.</summary>
public sealed class ExternalsException(ErrorId id, string message, Exception? inner = null)
    : Exception(RepositoryUrl.Mask(message), inner)
{
    // How Windows says that another program holds a file, or a part of it.
    internal const int SharingViolation = unchecked((int)0x80070020);
    internal const int LockViolation = unchecked((int)0x80070021);

    public ErrorId Id { get; } = id;

    /// <summary>The line of the file or property at fault, where there is one.</summary>
    public int? Line { get; init; }

    /// <summary>Whether <paramref name="error"/> comes from the input or the machine rather than from a bug.</summary>
    public static bool IsExpected(Exception error) =>
        error is ExternalsException or IOException or UnauthorizedAccessException || IsFileTooLarge(error);

    public static ExternalsException From(Exception error) =>
        error as ExternalsException ?? new(ErrorId.FileAccessFailed, Describe(error), error);

    /// <summary>The same failure, with what it concerns in front.</summary>
    public ExternalsException About(string subject) => new(Id, $"{subject}: {Message}", InnerException);

    /// <summary>The same failure, with a next step behind it.</summary>
    public ExternalsException Advise(string nextStep) => new(Id, $"{Message} {nextStep}", InnerException);

    private static string Describe(Exception error) =>
        error switch
        {
            _ when IsFileTooLarge(error) =>
                "A file would be too large for the file system or your quota. Choose another disk, or have the limit raised.",
            { HResult: SharingViolation or LockViolation } =>
                $"{error.Message} Close the program that has the file open, then run the command again.",
            _ => $"{error.Message} Check the permissions and the free space, then run the command again.",
        };

    // This is how .NET reports a limit on the size of files.
    private static bool IsFileTooLarge(Exception error) =>
        error is ArgumentOutOfRangeException { ParamName: "value" }
        && error.TargetSite?.DeclaringType?.Namespace?.StartsWith("System.IO", StringComparison.Ordinal) == true;
}
