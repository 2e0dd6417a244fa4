# The words that start this same PowerShell. As a .NET tool it runs inside dotnet, and there is no pwsh to call.
function Get-PowerShellCommand {
    [Environment]::ProcessPath
    if ([IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll }
}
