#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests, shows and installs Externals.

.DESCRIPTION
Build        Builds the module and its help, and stages artifacts/Externals.
Lint         Checks formatting, analyzers and the PowerShell files.
Test         Installs what is missing, lints, then runs xunit and Pester.
Quick        Builds the module and runs the tests closest to the core.
Pester       Runs Pester files against the module as last built.
TestWindows  Tests the Windows build.
TestOldest   Tests the main workflow on PowerShell 7.4.
Demo         Walks through the workflow on local repositories.
Install      Puts the module on your module path.
Package      Makes the .nupkg in artifacts.
Surface      Rewrites the snapshot of the public surface.
Bench        Times Externals against its peers.

.EXAMPLE
dotnet tool exec powershell --yes -- ./build.ps1 Test

.EXAMPLE
./build.ps1 Pester -Path tests/Pester/PowerShell/Help.Tests.ps1 -Filter '*synopsis*'

.EXAMPLE
./build.ps1 Bench -Workload Mixed,Dump -Runs 5
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Lint', 'Test', 'Quick', 'Pester', 'TestWindows', 'TestOldest',
        'Demo', 'Install', 'Package', 'Surface', 'Bench')]
    [string] $Task = 'Build',

    # Pester, TestWindows, TestOldest: the files or folders to run. Install: the modules folder to use instead of yours.
    [string[]] $Path,

    # Pester, TestWindows, TestOldest: a wildcard for the full names of the tests to run.
    [string] $Filter,

    # Bench: the workloads to run.
    [string[]] $Workload,

    # Bench: how often each side is timed.
    [int] $Runs,

    # Bench: the size of the workloads, where 1 is the standard.
    [double] $Scale
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/.build/Common.ps1"

$null = $PSBoundParameters.Remove('Task')
try {
    Invoke-Task $Task $PSBoundParameters
    exit 0
}
catch {
    Write-Verbose $_.ScriptStackTrace
    $Host.UI.WriteErrorLine("$Task failed: $_")
    exit 1
}
