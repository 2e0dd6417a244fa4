# Translates the command line of repoexternals to Find-External.
param([string[]] $Words, [hashtable] $Piped)

. "$PSScriptRoot/CommandLine.ps1"

function Read-StandardInput {
    $reader = [IO.StreamReader]::new([Console]::OpenStandardInput())
    try { $reader.ReadToEnd() } finally { $reader.Dispose() }
}

try {
    $options, $operands = Read-CommandLine $Words @{
        '-h' = 'Help'; '--help' = 'Help'
        '-v' = 'Verbosity'; '--verbose' = 'Verbosity'
        '-p' = 'Previous='; '--previous' = 'Previous='
        '-i' = 'Include='; '--include' = 'Include='
        '-e' = 'Exclude='; '--exclude' = 'Exclude='
        '-m' = 'MatchedTemplate='; '--matched-template' = 'MatchedTemplate='
        '-t' = 'ParentTemplate='; '--parent-template' = 'ParentTemplate='
        '-d' = 'Depth='; '--depth' = 'Depth='
        '-s' = 'ThrottleLimit='; '--pool-size' = 'ThrottleLimit='
    }
    if ($options.Help) {
        [IO.File]::ReadAllLines("$PSScriptRoot/repoexternals.txt")
        $global:LASTEXITCODE = 0
        return
    }
    if ($operands.Count -ne 1 -or -not $operands[0]) { throw 'give one URL or working copy.' }
    if (($options.Depth ?? 0) -notmatch '^[0-9]{1,9}$') { throw "the depth must be a whole number, not '$($options.Depth)'." }
    if (($options.ThrottleLimit ?? 5) -notmatch '^0*[1-9][0-9]{0,8}$') { throw "the pool size must be 1 or more, not '$($options.ThrottleLimit)'." }
    $options.ThrottleLimit = [Math]::Min([int]($options.ThrottleLimit ?? 5), 256)
}
catch {
    Write-StandardError 'usage: repoexternals [options] url_or_path'
    Write-StandardError "repoexternals: $($_.Exception.Message)"
    $global:LASTEXITCODE = 2
    return
}

$verbosity = [int]$options.Verbosity
$options.Remove('Verbosity')
$options += @{ Root = $operands[0]; Verbose = $verbosity -gt 0 }
$search = { Find-External @options }
if ($options.Previous -eq '-') {
    $options.Remove('Previous')
    $search = { ($Piped ? $Piped.Lines : (Read-StandardInput)) | Find-External @options }
}

try {
    & $search *>&1 | ForEach-Object {
        if ($_ -is [Externals.External]) { ConvertTo-SvnExternals $_ -Format Legacy }
        elseif ($_ -isnot [Management.Automation.VerboseRecord] -or $verbosity -gt 1 -or "$_" -cmatch '^(Listing|Found) ') { Write-StandardError "repoexternals: $_" }
    }
    $global:LASTEXITCODE = 0
}
catch {
    Write-StandardError "repoexternals: $($_.Exception.Message)"
    $global:LASTEXITCODE = 1
}
