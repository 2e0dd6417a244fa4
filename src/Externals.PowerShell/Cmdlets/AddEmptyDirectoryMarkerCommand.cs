using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Add, "EmptyDirectoryMarker", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class AddEmptyDirectoryMarkerCommand : ExternalsCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string? Path { get; set; }

    protected override void EndProcessing()
    {
        var top = Path is null ? Location : ResolvePath(Path);
        Operate(tools => new EmptyFolderOperation(tools.Workspace).Mark(top));
    }
}
