[CmdletBinding()]
param()

Invoke-Task Build
Write-Step 'Packing'
Write-Host (& "$PSScriptRoot/../Pack.ps1" $Artifacts)
