[CmdletBinding()]
param()

Invoke-Task Build
& "$PSScriptRoot/../Windows/TestWindows.ps1"
