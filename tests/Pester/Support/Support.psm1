$ErrorActionPreference = 'Stop'

foreach ($file in Get-ChildItem -LiteralPath $PSScriptRoot -Filter *.ps1) {
    . $file.FullName
}

$ProjectRoot = [IO.Path]::GetFullPath("$PSScriptRoot/../../..")
$ModuleManifest = $env:EXTERNALS_MODULE ? $env:EXTERNALS_MODULE : (Join-Path $ProjectRoot Externals.psd1)
Import-Module $ModuleManifest -Global

# The launchers would otherwise look for pwsh on PATH.
$env:EXTERNALS_PWSH = @(Get-PowerShellCommand)[-1]

$null = Register-EngineEvent PowerShell.Exiting -SupportEvent -Action { Exit-Sandbox }

Export-ModuleMember -Function * -Variable ProjectRoot, ModuleManifest
