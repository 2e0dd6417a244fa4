# Runs each test file in a PowerShell of its own, several at once, and returns the counts of each.
param([string[]] $Path = "$ProjectRoot/tests/Pester", [string] $Filter, [int] $TimeoutSeconds = 900, [string] $PowerShell)

$pester = Install-Pester
$runFile = "$PSScriptRoot/RunFile.ps1"
$command = @($PowerShell ? $PowerShell : (Get-TestPowerShellCommand))
$environment = & "$PSScriptRoot/GetEnvironment.ps1"
# Tests also wait, for servers and time-outs. One file more than there are cores fills those gaps.
$atOnce = [Environment]::ProcessorCount + 1

# The slow files go first and then the large ones, so that no core is left with a long one at the end.
$slow = 'Interruption', 'Package', 'RandomRun', 'Terminal', 'SvnDifferential', 'Connections', 'Limits', 'Concurrency', 'Import',
    'FullDisk', 'SvnTunnel', 'SvnLargeWorkingCopy'
$isSlow = { $_.Name.Replace('.Tests.ps1', '') -in $slow }
$files = @(Get-ChildItem -LiteralPath $Path -Recurse -File | Where-Object Name -Like *.Tests.ps1 |
        Sort-Object $isSlow, Length -Descending)
$verbosity = $files.Count -eq 1 ? 'Detailed' : 'Normal'
if (-not $files) {
    Write-Host "There is no *.Tests.ps1 in $Path."
    return [pscustomobject]@{ Passed = 0; Failed = 1 }
}

$files | ForEach-Object -ThrottleLimit $atOnce -Parallel {
    $countsFile = [IO.Path]::GetTempFileName()
    $program, $arguments = $using:command + @(
        '-NoProfile', '-NonInteractive', '-File', $using:runFile, $using:pester, $_.FullName, $countsFile, $using:verbosity, "$using:Filter")
    $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]]$arguments)
    $start.RedirectStandardInput = $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    foreach ($variable in ($using:environment).GetEnumerator()) { $start.Environment[$variable.Key] = $variable.Value }
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $child = [Diagnostics.Process]::Start($start)
    try {
        $child.StandardInput.Close()
        $streams = $child.StandardOutput.ReadToEndAsync(), $child.StandardError.ReadToEndAsync()
        # Short waits let Ctrl+C through.
        while (-not $child.WaitForExit(200) -and $clock.Elapsed.TotalSeconds -lt $using:TimeoutSeconds) { }
        $ending = $child.HasExited ? "ended with exit code $($child.ExitCode) and no result" : "was stopped after $using:TimeoutSeconds seconds"
    }
    finally {
        $child.Kill($true)
        $counts = Get-Content -LiteralPath $countsFile -Raw | Where-Object { $_ } | ConvertFrom-Json
        Remove-Item -LiteralPath $countsFile
    }
    $output = $streams.ForEach{ if ($_.Wait(5000)) { $_.Result.TrimEnd() } } -join "`n"
    [pscustomobject]@{
        Name    = $_.Name
        Seconds = $clock.Elapsed.TotalSeconds
        Passed  = $counts.Passed ?? 0
        Failed  = $counts.Failed ?? 1
        Output  = $counts ? $output : "$output`n[-] $($_.Name) $ending."
    }
} | ForEach-Object {
    if ($_.Failed -or $verbosity -eq 'Detailed') { Write-Host $_.Output }
    Write-Host ('[{0}] {1} (passed {2}, failed {3}, {4:0} s)' -f ($_.Failed ? '-' : '+'), $_.Name, $_.Passed, $_.Failed, $_.Seconds)
    $_
}
