$GrowthLimit = 10
$MemoryLimitMegabytes = 64

function Format-Report([object[]] $Results) {
    Format-Row Work, Externals, 'First call', Against, Ratio, Target, Result
    '|---|---|---|---|---|---|---|'
    foreach ($result in $Results) {
        $name = $result.IsGrown ? "$($result.Name), ten times the size" : $result.Name
        $own = $name, (Format-Seconds $result.Seconds), (Format-Seconds $result.FirstCall)
        $base = $Results.Where({ $_.Name -eq $result.Name -and -not $_.IsGrown -and -not $_.Failure }, 'First').Seconds

        if ($result.Failure) { Format-Row $name, '', '', '', '', '', "**failed**: $($result.Failure -replace '[\s|]+', ' ')" }
        elseif ($result.IsGrown -and $base) {
            $ratio = $result.Seconds / $base
            Format-Row ($own + "itself $(Format-Seconds $base)", ('{0:0.0}x as long' -f $ratio), "at most ${GrowthLimit}x", (Format-Verdict ($ratio -le $GrowthLimit)))
        }
        elseif ($result.Peers) {
            $ratio = ($result.Peers | Measure-Object Seconds -Minimum).Minimum / $result.Seconds
            $peers = $result.Peers.ForEach{ "$($_.Name) $(Format-Seconds $_.Seconds)" } -join ', '
            Format-Row ($own + $peers, ('{0:0.00}x as fast' -f $ratio), "at least $($result.Target)x", (Format-Verdict ($ratio -ge $result.Target)))
        }
        else { Format-Row ($own + '', '', '', '') }

        if ($null -ne $result.ExtraMegabytes -and -not $result.Failure) {
            $verdict = Format-Verdict ($result.ExtraMegabytes -le $MemoryLimitMegabytes)
            Format-Row "${name}: peak memory", ('{0:+0;-0} MB' -f $result.ExtraMegabytes), '', 'an idle PowerShell', '', "at most +$MemoryLimitMegabytes MB", $verdict
        }
    }
}

function Format-Row([string[]] $Cells) { "| $($Cells -join ' | ') |" }

function Format-Seconds([Nullable[double]] $Seconds) { $null -eq $Seconds ? '' : $Seconds.ToString(($Seconds -lt 1 ? '0.000' : '0.00'), [cultureinfo]::InvariantCulture) }

function Format-Verdict([bool] $IsMet) { $IsMet ? 'met' : '**missed**' }
