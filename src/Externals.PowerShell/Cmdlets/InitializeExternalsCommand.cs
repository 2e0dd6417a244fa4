using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsData.Initialize, "Externals", SupportsShouldProcess = true)]
[OutputType(typeof(External))]
public sealed class InitializeExternalsCommand : ExternalsCmdlet
{
    [Parameter]
    public Scm? Scm { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Branch { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Repository { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Type { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    protected override void EndProcessing()
    {
        var givenRoot = Root is null ? null : RootFrom(Root);
        var location = Location;
        var repository = Repository is null ? null : RepositoryFrom(Repository);
        Operate(tools =>
        {
            var foundRoot = givenRoot is null ? Projects.NearestRoot(location) : givenRoot(tools.Workspace);
            var root = foundRoot ?? location;
            new InitializeOperation(tools.Workspace).Initialize(root, Scm, repository?.Invoke(root), Branch, Type);
        });
    }
}
