# Tests the staged module as it runs on Windows: natively there, and under Wine elsewhere.
# With -Path or -Filter only those Pester tests run, and neither the contract nor the check of what they leave behind.
param([string[]] $Path, [string] $Filter)

. "$PSScriptRoot/WindowsPrograms.ps1"

$tests = Join-Path $ProjectRoot tests Windows
$runsAll = -not $Path -and -not $Filter
$files = Get-ChildItem -LiteralPath ($Path ? $Path : "$tests/Pester") -Filter *.Tests.ps1 -Recurse
$counts = [Collections.Generic.List[object]]::new()
try {
    Install-Prerequisite ($IsWindows ? 'Subversion' : ('Subversion', 'Apache', 'OpenSSH', 'Wine'))
    $pester = Install-Pester
    $contract = $runsAll ? (Publish-WindowsProgram "$tests/Contract") : $null
    $powerShell = Publish-WindowsProgram "$tests/Host"
    # A host finds PowerShell's own modules only beside itself.
    Copy-Item "$(Split-Path $powerShell)/runtimes/win/lib/*/Modules" (Split-Path $powerShell) -Recurse -Force -ProgressAction Ignore

    $env:EXTERNALS_MODULE = Join-Path $StagedModule Externals.psd1
    Import-Module "$ProjectRoot/tests/Pester/Support/Support.psm1"
    Enter-Sandbox
    Start-Wine
    & "$tests/StartServers.ps1"

    if ($runsAll) {
        Write-Step 'Running the contract of the Subversion client against SharpSvn'
        $counts.Add((Invoke-WindowsTests $contract { param([string] $CountsFile) $CountsFile }))
    }

    Write-Step 'Running Pester in PowerShell for Windows'
    foreach ($file in $files) {
        $paths = "$PSScriptRoot/../Pester/RunFile.ps1", $pester, $file.FullName | ForEach-Object { ConvertTo-WindowsPath $_ }
        $counts.Add((Invoke-WindowsTests $powerShell { param([string] $CountsFile) $paths + $CountsFile, 'Detailed' + ($Filter ? $Filter : @()) }))
    }

    if ($runsAll) {
        Write-Step "Judging what that left behind with Subversion's own programs"
        $counts.Add((& "$PSScriptRoot/../Pester/RunFiles.ps1" -Path "$tests/Afterwards.Tests.ps1"))
    }
}
catch {
    Write-Host "[-] $_" -ForegroundColor Red
    $counts.Add([pscustomobject]@{ Passed = 0; Failed = 1 })
}
finally {
    Stop-Wine
    if (Get-Module Support) { Exit-Sandbox }
}
Exit-WithTotal $counts
