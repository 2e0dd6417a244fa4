[CmdletBinding()]
param([string[]] $Workload = 'All', [ValidateRange(1, 1000)] [int] $Runs = 3, [ValidateRange(0.001, 1000)] [double] $Scale = 1)

if ($IsWindows) { throw 'The benchmark needs a Unix shell and its peers from Debian.' }
Install-Prerequisite Subversion, Apache, OpenSSH, vcstool, myrepos, SvnDump
Invoke-Task Build

$options = '-Workload', ($Workload -join ','), '-Runs', $Runs, '-Scale', "$Scale"
Invoke-InChild "$ProjectRoot/tests/Benchmarks/Bench.ps1" ($options + '-Module', "$StagedModule/Externals.psd1", '-Report', "$Artifacts/bench.md")
