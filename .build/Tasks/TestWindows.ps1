[CmdletBinding()]
param([string[]] $Path, [string] $Filter)

Invoke-Task Build
& "$PSScriptRoot/../Windows/TestWindows.ps1" @PSBoundParameters
