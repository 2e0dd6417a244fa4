namespace Externals;

/// <summary>How far a listing goes below a folder, as for svn's <c>--depth</c>.</summary>
public enum ListDepth
{
    Empty,
    Files,
    Immediates,
    Infinity,
}
