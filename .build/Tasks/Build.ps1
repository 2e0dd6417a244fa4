[CmdletBinding()]
param()

Write-Step 'Building the module'
Invoke-Checked dotnet build, "$ProjectRoot/src/Externals.PowerShell", '--configuration', Release, '--verbosity', quiet

Write-Step 'Building the help'
Invoke-InChild "$PSScriptRoot/../Help/BuildHelp.ps1"

Write-Step "Staging $StagedModule"
if (Test-Path -LiteralPath $StagedModule) { Remove-Item -LiteralPath $StagedModule -Recurse -Force -ProgressAction Ignore }
$null = New-Item $StagedModule -ItemType Directory
Get-ChildItem -LiteralPath $ProjectRoot | Where-Object Name -In Externals.psd1, LICENSE, README.md, docs, en-US, module |
    Copy-Item -Destination $StagedModule -Recurse -ProgressAction Ignore

# The native packages also serve platforms that PowerShell does not run on.
Get-ChildItem -LiteralPath "$StagedModule/module/bin/runtimes" |
    Where-Object Name -NotMatch '^(win(-(x64|x86|arm64))?|linux(-musl)?-(x64|arm|arm64)|osx-(x64|arm64))$' |
    Remove-Item -Recurse -Force -ProgressAction Ignore

# A clone made without file modes has lost the launchers' own.
if (-not $IsWindows) { Get-Launcher $StagedModule | ForEach-Object { $_.UnixFileMode = $LauncherMode } }
