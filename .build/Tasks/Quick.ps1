# Runs the tests that are closest to the core, for use between two edits.
[CmdletBinding()]
param()

$core = 'Update', 'Install', 'NoWorkLost', 'Nesting', 'Pipeline'
$libraryTests = 'FullyQualifiedName!~.SvnClient.&FullyQualifiedName!~.Dumps.'

Install-Prerequisite ($IsWindows ? 'Subversion' : ('Subversion', 'Apache'))
Write-Step 'Building the module'
Invoke-Checked dotnet build, "$ProjectRoot/src/Externals.PowerShell", '--configuration', Release, '--verbosity', quiet

Write-Step 'Running xunit on the core'
$counts = @(& "$PSScriptRoot/../RunXunit.ps1" "$ProjectRoot/tests/Externals.Tests" -Filter $libraryTests)
Write-Step 'Running Pester on the core'
$counts += & "$PSScriptRoot/../Pester/RunFiles.ps1" -Path $core.ForEach{ Get-TestFile $_ }
Exit-WithTotal $counts
