namespace Externals.Providers;

/// <summary>One run of changed lines with the unchanged ones around it.</summary>
/// <param name="OldStart">The number of its first line in the old file, from 1.</param>
/// <param name="NewStart">The same in the new file.</param>
/// <param name="Lines">In order.</param>
public sealed record Hunk(int OldStart, int NewStart, IReadOnlyList<HunkLine> Lines)
{
    /// <summary>The function that it lies in, if the SCM names one.</summary>
    public string Heading { get; init; } = "";

    /// <summary>False if the SCM counts its lines otherwise than patch would, as it may where a lone CR ends a line.</summary>
    public bool IsWellFormed { get; init; } = true;
}

/// <param name="Mark">A space, a minus or a plus.</param>
/// <param name="Text">As <see cref="RawText"/>, with its line end if it has one.</param>
public sealed record HunkLine(char Mark, string Text)
{
    public bool IsInOldFile => Mark != '+';

    public bool IsInNewFile => Mark != '-';
}
