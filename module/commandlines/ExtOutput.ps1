# The text that ext prints. Scripts search the output of 'ext switch' for 'rm', so none of its own words may have those letters.
function Write-Item([object] $Item) {
    if ($Item -is [string]) { $Item }
    elseif ($Item -is [Externals.ExternalResult]) { Format-Result $Item }
    elseif ($Item -is [Externals.ExternalStatus]) { Format-Status $Item }
    else { Write-StandardError "ext: $(Convert-Advice "$Item")" }
}

# The cmdlets name their next step in their own terms.
function Convert-Advice([string] $Message) {
    $terms = @{
        'Get-Externals' = "'ext st'"; 'Update-Externals' = "'ext up'"; 'Install-External' = "'ext install'"; 'Uninstall-External' = "'ext uninstall'"
        'Lock-External' = "'ext freeze'"; 'Unlock-External' = "'ext unfreeze'"; '-Root' = '--workdir'; '-Scm' = '--scm'; '-Branch' = '--branch'
    }
    $text = $Message -creplace "(?<= )($($terms.Keys -join '|'))(?![\w-]| -)", { $terms[$_.Value] }

    # ext has no option for these parameters. Where the cmdlet offers another way, only that is left.
    $lacking = '-(?:Force|Rebase|Prune|Recurse|Credential|TrustOptions)\b'
    $text = $text -creplace ",? or (?:pass|use) $lacking[^.]*|; $lacking[^.;]*"
    $text = $text -creplace "(?:Pass|Use) $lacking[^.,]*, or (\w)", { $_.Groups[1].Value.ToUpperInvariant() }
    $text -creplace "(?<!-Externals?) ($lacking)", ' $1 (of the PowerShell cmdlets)'
}

function Format-Revision([string] $Revision) { $Revision -replace '^([0-9a-f]{7})[0-9a-f]{33,}$', '$1' -replace '^(?=.)', ' at ' }

function Format-Result([Externals.ExternalResult] $Result) {
    # Only a switch speaks of these, and only of those that it has caused.
    if ($Result.Action -eq 'Orphaned') { return }
    $action = $Result.Action -eq 'CheckedOut' ? 'Checked out' : $Result.Action
    "$action $($Result.Path)$(Format-Revision $Result.ToRevision)$($Result.Detail ? " ($(Convert-Advice $Result.Detail))" : '')"
}

function Format-Definition([string] $Action) {
    process { "$Action $($_.Path)$(Format-Revision $_.Revision)" }
}

function Format-Status([Externals.ExternalStatus] $Status) {
    $place = "$($Status.State)$($Status.Branch ? " on $($Status.Branch)" : '')$(Format-Revision $Status.Revision)"
    ''
    "status for $($Status.Path):"
    $Status.Detail ? "${place}: $($Status.Detail)" : $place
    foreach ($change in $Status.Changes) { '{0,-7} {1}' -f ($change.Kind -eq 'Untracked' ? '?' : "$($change.Kind)"[0]), $change.Path }
}

function Format-LeftFolder([string[]] $Paths) {
    'WARNING: These folders are no longer in .externals, and have been kept. To delete them:'
    foreach ($path in $Paths -replace '^-', './-' | Sort-Object) {
        # The path comes from somebody else's manifest, and the line gets pasted into a shell.
        $path -match '^[\w./+-]+$' ? "  rm -r $path" : "  rm -r '$($path.Replace("'", $IsWindows ? "''" : "'\''"))'"
    }
}
