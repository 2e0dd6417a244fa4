# What every task may use. build.ps1 dot-sources it.
$ProjectRoot = Split-Path $PSScriptRoot
$Artifacts = Join-Path $ProjectRoot artifacts
$StagedModule = Join-Path $Artifacts Externals

$env:DOTNET_NOLOGO = '1'

. "$ProjectRoot/tests/Pester/Support/PowerShellCommand.ps1"
. "$PSScriptRoot/Prerequisites.ps1"
. "$PSScriptRoot/Precompile/Precompile.ps1"

function Write-Step([string] $Text) {
    Write-Host "==> $Text" -ForegroundColor Cyan
}

# A task that ends with "exit 1" ends the whole run, and what it printed stays the last word.
function Invoke-Task([string] $Name, [Collections.IDictionary] $Options = @{}) {
    $global:LASTEXITCODE = 0
    & "$ProjectRoot/.build/Tasks/$Name.ps1" @Options
    if ($LASTEXITCODE) { exit $LASTEXITCODE }
}

# Runs a program with its output shown, and throws if it fails.
function Invoke-Checked([string] $Program, [string[]] $Arguments) {
    & $Program @Arguments | Out-Host
    if ($LASTEXITCODE) { throw "'$Program $Arguments' failed with exit code $LASTEXITCODE." }
}

# Whatever imports the module runs in a child, since a process holds on to the assemblies that it has loaded.
function Invoke-InChild([string] $Script, [string[]] $Arguments = @()) {
    $program, $words = @(Get-PowerShellCommand) + '-NoProfile', '-File', $Script + $Arguments
    & $program @words
    if ($LASTEXITCODE) { throw "$(Split-Path $Script -Leaf) ended with exit code $LASTEXITCODE." }
}

function Get-ModuleVersion {
    (Import-PowerShellDataFile -LiteralPath "$ProjectRoot/Externals.psd1").ModuleVersion
}

function Get-TestFile([string] $Name) {
    $file = Get-ChildItem -LiteralPath "$ProjectRoot/tests/Pester" -Recurse -Filter "$Name.Tests.ps1"
    if (-not $file) { throw "There is no $Name.Tests.ps1." }
    $file.FullName
}

function Exit-WithTotal([object[]] $Counts) {
    $passed, $failed = [int]($Counts | Measure-Object Passed -Sum).Sum, [int]($Counts | Measure-Object Failed -Sum).Sum
    if (-not ($passed + $failed)) {
        Write-Host 'No test was run.'
        $failed = 1
    }
    Write-Host "$passed passed, $failed failed"
    exit [int]($failed -gt 0)
}

# The launchers for Unix shells are the scripts without an extension.
$LauncherMode = [IO.UnixFileMode][Convert]::ToInt32('755', 8)
function Get-Launcher([string] $Module) {
    Get-ChildItem -LiteralPath "$Module/module/scripts" -File -ErrorAction Ignore | Where-Object Extension -EQ ''
}
