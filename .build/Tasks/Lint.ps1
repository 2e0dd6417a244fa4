[CmdletBinding()]
param()

Write-Step 'Checking the PowerShell files'
$problems = @(& "$PSScriptRoot/../FindScriptProblems.ps1" $ProjectRoot)
$problems | Out-Host

Write-Step 'Building everything with the analyzers, warnings as errors'
Invoke-Checked dotnet build, "$ProjectRoot/Externals.sln", '--configuration', Release, '--verbosity', quiet

Write-Step 'Checking the formatting (dotnet format mends it)'
Invoke-Checked dotnet format, "$ProjectRoot/Externals.sln", '--verify-no-changes', '--no-restore'
# Some of the tests' C# is compiled by PowerShell, and is in no project.
Invoke-Checked dotnet format, whitespace, "$ProjectRoot/tests", '--folder', '--verify-no-changes'

if ($problems) { throw "The PowerShell files have problems:`n$($problems -join "`n")" }
