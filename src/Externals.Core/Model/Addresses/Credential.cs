namespace Externals.Model;

public sealed record Credential(string UserName, string Password)
{
    public override string ToString() => UserName;
}
