[CmdletBinding()]
param()

Invoke-Task Build
$snapshot = Join-Path $ProjectRoot tests Pester Surface Surface.txt
Write-Step "Writing $snapshot"
Invoke-InChild "$ProjectRoot/tests/Pester/Surface/GetSurface.ps1" '-Destination', $snapshot
Write-Host 'Read the difference before you commit it: a line that left can break a script.'
