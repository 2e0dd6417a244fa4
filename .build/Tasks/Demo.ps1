[CmdletBinding()]
param()

Install-Prerequisite Subversion
Invoke-Task Build
Invoke-InChild "$PSScriptRoot/../Demo.ps1"
