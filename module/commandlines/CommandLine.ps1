# What ext and repoexternals share. Like programs, they print text and end with an exit code, whatever the caller's preferences.
$ErrorActionPreference = 'Continue'
$ProgressPreference = 'SilentlyContinue'

# Reads options as optparse does in Ruby and Python: anywhere, clustered, abbreviated, and with the value attached or next.
# $Table maps each spelling to a name, which ends in = if the option takes a value. A flag's value is how often it was given.
function Read-CommandLine([string[]] $Words, [hashtable] $Table) {
    $options = @{}
    $operands = [Collections.Generic.List[string]]::new()
    for ($i = 0; $i -lt $Words.Count; $i++) {
        $word = $Words[$i]
        if ($word -ceq '--') {
            while (++$i -lt $Words.Count) { $operands.Add($Words[$i]) }
            break
        }
        if ($word -notmatch '^-.') { $operands.Add($word); continue }

        while ($word) {
            $isLong = $word.StartsWith('--')
            $spelling, $attached = $isLong ? $word.Split('=', 2) : ($word.Substring(0, 2), ($word.Length -gt 2 ? $word.Substring(2) : $null))
            $name = Find-Option $spelling $Table
            $word = $null
            if ($name.EndsWith('=')) {
                $options[$name.TrimEnd('=')] = $attached ?? (++$i -lt $Words.Count ? $Words[$i] : $(throw "$spelling needs a value."))
            }
            elseif ($null -ne $attached -and ($isLong -or $attached.StartsWith('-'))) { throw "$spelling takes no value." }
            else {
                $options[$name] += 1
                if ($attached) { $word = "-$attached" }
            }
        }
    }
    $options, $operands.ToArray()
}

function Find-Option([string] $Spelling, [hashtable] $Table) {
    $candidates = @($Table.Keys) -ceq $Spelling
    if (-not $candidates) { $candidates = @($Table.Keys).Where{ $_.StartsWith($Spelling, [StringComparison]::Ordinal) } }
    if (-not $candidates) { throw "no such option: $Spelling" }
    if ($candidates.Where{ $Table[$_] -ne $Table[$candidates[0]] }) { throw "$Spelling could be $(($candidates | Sort-Object) -join ' or ')." }
    $Table[$candidates[0]]
}

# With this id PowerShell shows the bare text, as for a program's standard error. Only a nameless block adds nothing to the id.
function Write-StandardError([string] $Text) {
    & { Write-Error -Message $Text -ErrorId NativeCommandErrorMessage }
}
