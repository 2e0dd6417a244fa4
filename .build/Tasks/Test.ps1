[CmdletBinding()]
param()

$counts = [Collections.Generic.List[object]]::new()

# A step that breaks counts as one failure, so that the last line always gives the total.
function Invoke-Counted([scriptblock] $Step) {
    try {
        & $Step | Where-Object { $_.PSObject.Properties['Failed'] } | ForEach-Object { $counts.Add($_) }
    }
    catch {
        Write-Host "[-] $_" -ForegroundColor Red
        $counts.Add([pscustomobject]@{ Passed = 0; Failed = 1 })
    }
}

Invoke-Counted {
    Install-Prerequisite ($IsWindows ? 'Subversion' : ('Subversion', 'Apache', 'tmux', 'OpenSSH', 'GitLfs', 'patch'))
    $null = Install-Pester
    Install-PrecompiledPowerShell
    Invoke-Task Build
}
if ($counts.Count) { Exit-WithTotal $counts }

Invoke-Counted { Invoke-Task Lint }
Write-Step 'Running xunit'
Invoke-Counted { & "$PSScriptRoot/../RunXunit.ps1" "$ProjectRoot/tests/Externals.Tests" }
Write-Step 'Running Pester'
Invoke-Counted { & "$PSScriptRoot/../Pester/RunFiles.ps1" }
Exit-WithTotal $counts
