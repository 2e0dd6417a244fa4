namespace Externals;

/// <summary>The order of the fields in a line of <c>svn:externals</c>.</summary>
public enum SvnExternalsFormat
{
    /// <summary><c>[-rN] URL[@PEG] TARGET</c>, read by Subversion 1.5 and later.</summary>
    Modern,

    /// <summary><c>TARGET [-rN] URL</c>.</summary>
    Legacy,
}
