# Runs one test file in this process, and writes its counts to a file.
param([string] $Pester, [string] $Path, [string] $CountsFile, [string] $Verbosity, [string] $Filter)

Import-Module $Pester -ErrorAction Stop
$ProgressPreference = 'SilentlyContinue'
$configuration = New-PesterConfiguration
$configuration.Run.Path = $Path
$configuration.Run.PassThru = $true
$configuration.Output.Verbosity = $Verbosity
$configuration.Output.RenderMode = 'Plaintext'
$configuration.TestRegistry.Enabled = $false
# Where Wine and Windows itself differ, a test is tagged Wine or RealWindows.
$isWine = $IsWindows -and $env:WINEPREFIX
$configuration.Filter.ExcludeTag = ($IsWindows ? 'Unix' : 'Windows'), ($isWine ? 'RealWindows' : 'Wine')
if ($Filter) { $configuration.Filter.FullName = $Filter }

try {
    $result = Invoke-Pester -Configuration $configuration
}
finally {
    if (Get-Module Support) { Exit-Sandbox }
}

$unproven = @($result.Tests | Where-Object Result -In Skipped, Inconclusive)
$unproven | ForEach-Object { Write-Host "[-] $($_.ExpandedPath) was skipped, which counts as a failure." }
$failed = $result.FailedCount + $unproven.Count
if (-not $failed -and ($result.Result -ne 'Passed' -or -not $result.TotalCount)) {
    Write-Host "[-] $Path has no tests, or failed outside them."
    $failed = 1
}
@{ Passed = $result.PassedCount; Failed = $failed } | ConvertTo-Json | Set-Content -LiteralPath $CountsFile
