# What a workload script uses. It builds its repositories in the sandbox, at $Pass.Scale, and calls Measure-Case for each kind of work.

$RoundTripMilliseconds = 40

function Invoke-Workload([string] $WorkloadName, [hashtable] $Pass) {
    Write-Host "$WorkloadName at scale $($Pass.Scale)"
    Enter-Sandbox
    try { $null = & "$PSScriptRoot/Workloads/$WorkloadName.ps1" }
    catch { Add-Result $WorkloadName @{ Failure = "$_" } }
    finally { Exit-Sandbox }
}

function Get-Scaled([long] $Size, [long] $Least = 1) { [Math]::Max($Least, [long][Math]::Round($Size * $Pass.Scale)) }

function Start-DistantServer([psobject] $Server) { Start-Relay $Server -RoundTripMilliseconds $RoundTripMilliseconds }

function Assert-Equal([string] $What, [object] $Actual, [object] $Expected) {
    if ("$Actual" -cne "$Expected") { throw "$What is '$("$Actual" -replace '(?s)(?<=^.{200}).+', '...')', not '$("$Expected" -replace '(?s)(?<=^.{200}).+', '...')'" }
}

function Get-FileCount([string] $Folder) {
    @([IO.Directory]::EnumerateFiles("$PWD/$Folder", '*.txt', 'AllDirectories')).Count
}

function Get-Median([double[]] $Value) {
    $sorted = @($Value | Sort-Object)
    ($sorted[[Math]::Floor(($sorted.Count - 1) / 2)] + $sorted[[Math]::Floor($sorted.Count / 2)]) / 2
}

function Add-Result([string] $Name, [hashtable] $Values) {
    $Results.Add([pscustomobject]($Values + @{ Name = $Name; IsGrown = $Pass.IsGrown }))
    Write-Host "  ${Name}: $($Values.Failure ? "FAILED: $($Values.Failure)" : '{0:0.000} s' -f $Values.Seconds)"
}

# Times each side in turn, again and again. The blocks get the side's name, and -Check its output too; only the command is timed.
function Measure-Case {
    param(
        [string] $Case,
        # PowerShell code.
        [string] $Externals,
        # Names and shell commands.
        [Collections.IDictionary] $Peers = @{},
        # How many times faster than the fastest peer Externals should be.
        [double] $Target,
        [scriptblock] $Reset = {},
        [scriptblock] $Check,
        # Doing nothing passes for an update with nothing new. So one more run, untimed, follows this block's change and must pass -CheckChange.
        [scriptblock] $Change,
        [scriptblock] $CheckChange,
        [switch] $WithMemory
    )
    $commands = [ordered]@{ Externals = $Externals }
    if ($Pass.WithPeers) { $commands += $Peers }
    $times = @{}
    $outcome = @{ Target = $Target }
    try {
        if (-not $Pass.IsGrown -or $WithMemory) {
            $null = & $Reset Externals
            # PowerShell compiles ahead whatever its last run used, so the idle one must go first.
            $idle = $WithMemory ? (Measure-InChild '' -NoImport)[1] : 0
            $outcome.FirstCall, $peak = Measure-InChild $Externals
            if ($WithMemory) { $outcome.ExtraMegabytes = ($peak - $idle) / 1MB }
        }
        foreach ($round in 1..$Pass.Runs) {
            foreach ($sideName in $commands.Keys) {
                $null = & $Reset $sideName
                $seconds, $output = Measure-Side $sideName $commands[$sideName]
                $null = & $Check $sideName $output
                $times[$sideName] += @($seconds)
            }
        }
        if ($Change -and -not $Pass.IsGrown) {
            $null = & $Change
            foreach ($sideName in $commands.Keys) { $null = (Measure-Side $sideName $commands[$sideName]), (& $CheckChange $sideName) }
        }
        $outcome.Seconds = Get-Median $times.Externals
        $outcome.Peers = @($commands.Keys | Select-Object -Skip 1 | ForEach-Object { [pscustomobject]@{ Name = $_; Seconds = Get-Median $times[$_] } })
    }
    catch {
        $outcome.Failure = "$($sideName ?? 'Externals'): $_"
    }
    Add-Result $Case $outcome
}

function Measure-Side([string] $Side, [string] $Command) {
    $block = $Side -eq 'Externals' ? [scriptblock]::Create($Command) : $null
    # The previous side's unwritten pages are not this one's cost.
    sync --file-system $PWD.Path
    $watch = [Diagnostics.Stopwatch]::StartNew()
    $result = $block ? @(& $block 6>$null) : (Invoke-Program sh '-c', $Command -TimeoutSeconds 900)
    $elapsed = $watch.Elapsed.TotalSeconds
    if (-not $block -and $result.ExitCode) { throw "exit code $($result.ExitCode): $($result.Error)" }
    $elapsed, ($block ? $result : $result.Output -split '\n')
}

# Runs code in a new PowerShell, after the import, and returns its seconds and the peak memory of the process.
function Measure-InChild([string] $Code, [switch] $NoImport) {
    $child = Invoke-PowerShell -NoImport:$NoImport -TimeoutSeconds 900 @"
`$ProgressPreference = 'SilentlyContinue'
`$watch = [Diagnostics.Stopwatch]::StartNew()
`$null = & { $Code }
"`$(`$watch.Elapsed.TotalSeconds) `$([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64)"
"@
    if ($child.ExitCode) { throw $child.Error }
    [double[]]($child.Output -split '\n')[-1].Split(' ')
}
