[CmdletBinding()]
param([ValidateCount(1, 1)] [string[]] $Path)

$modules = if ($Path) { $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path[0]) }
elseif ($IsWindows) { Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules }
else { Join-Path ($env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share") powershell Modules }
$destination = Join-Path $modules Externals (Get-ModuleVersion)

Invoke-Task Build

Write-Step "Installing into $destination"
if (Test-Path -LiteralPath $destination) {
    # Windows refuses to move a module that is in use, whereas deleting would leave half of it.
    try { [IO.Directory]::Move($destination, "$destination.old-$PID") }
    catch { throw "$destination cannot be replaced. Close every PowerShell that has imported Externals, and run this again. $_" }
    Remove-Item -LiteralPath "$destination.old-$PID" -Recurse -Force -ProgressAction Ignore
}
$null = [IO.Directory]::CreateDirectory((Split-Path $destination))
Copy-Item -LiteralPath $StagedModule -Destination $destination -Recurse -ProgressAction Ignore

$scripts = Join-Path $destination module scripts
Write-Host 'Installed. In a new PowerShell, try: Get-Command -Module Externals'
Write-Host 'To run ext, repoexternals and repair-externals-dump from other shells, add their folder to PATH:'
Write-Host ($IsWindows ?
    "    [Environment]::SetEnvironmentVariable('PATH', [Environment]::GetEnvironmentVariable('PATH', 'User') + ';$scripts', 'User')" :
    "    export PATH=`"`$PATH:$scripts`"")
if (-not (Test-Program pwsh)) {
    Write-Host 'They need PowerShell, and there is no pwsh on PATH. Install it, or name this one:'
    Write-Host "    $($IsWindows ? 'setx EXTERNALS_PWSH ' : 'export EXTERNALS_PWSH=')`"$(@(Get-PowerShellCommand)[-1])`""
}
