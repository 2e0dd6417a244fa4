# Times the built module against its peers and prints one Markdown table. It fails if a result is wrong, not if a target is missed.
param([string] $Workload = 'All', [int] $Runs = 3, [double] $Scale = 1, [string] $Module, [string] $Report)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$env:EXTERNALS_MODULE = $Module
Import-Module $PSScriptRoot/../Pester/Support
. $PSScriptRoot/Measure.ps1
. $PSScriptRoot/Dumps.ps1
. $PSScriptRoot/Fleet.ps1
. $PSScriptRoot/Report.ps1

$sized = 'Mixed', 'Diff', 'SvnExternals', 'Forest', 'Dump', 'LargeFile', 'Manifest'
$known = @('Start', 'Https', 'Ssh', 'Cache', 'LargeGit', 'LargeSvn') + $sized + 'Growth'
$chosen = $Workload -eq 'All' ? $known : $Workload -split ','
$unknown = $chosen.Where{ $_ -notin $known }
if ($unknown) { throw "There is no workload $unknown. Choose from $($known -join ', ')." }

# Growth repeats the other chosen workloads, or all of them if it stands alone, at ten times the size and without the peers.
$compared = @($chosen -ne 'Growth')
$grown = 'Growth' -notin $chosen ? @() : $compared ? $compared.Where{ $_ -in $sized } : $sized

$Results = [Collections.Generic.List[object]]::new()
$clock = [Diagnostics.Stopwatch]::StartNew()
foreach ($name in $known.Where{ $_ -in $compared -or $_ -in $grown }) {
    Invoke-Workload $name @{ Scale = $Scale; Runs = $Runs; WithPeers = $name -in $compared; IsGrown = $false }
    if ($name -in $grown) { Invoke-Workload $name @{ Scale = $Scale * 10; Runs = 1; WithPeers = $false; IsGrown = $true } }
}

$system = [Runtime.InteropServices.RuntimeInformation]::OSDescription
$text = @(
    Format-Report $Results
    ''
    "Seconds, as medians of $Runs interleaved runs at scale $Scale; a first call and a run at ten times the size are timed once."
    "$([Environment]::ProcessorCount) cores, $system, PowerShell $($PSVersionTable.PSVersion), $(git --version), svn $(svn --version --quiet)."
)
if ($Report) { Set-Content -LiteralPath $Report $text }
Write-Host ("Done in {0:0.0} minutes.`n" -f $clock.Elapsed.TotalMinutes)
$text
exit [int][bool]$Results.Where{ $_.Failure }
