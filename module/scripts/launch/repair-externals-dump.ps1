# Translates a command line to Repair-ExternalsDump. Changes and warnings go to standard error.
$usage = @'
Usage: repair-externals-dump [PATH [DESTINATION]] [-From OLD -To NEW] [-Relative] [-RepositoryRoot URL]...
                             [-KeepBackslash] [-Force] [-WhatIf] [-Verbose]

Rewrites svn:externals through all the history in a Subversion dump. PATH is a dump or a repository's folder.
PATH and DESTINATION default to -, standard input and output. Options may also be written --keep-backslash or --from=OLD.

    svnadmin dump old | repair-externals-dump -From old.example.com -To new.example.com | svnadmin load new
'@

function Exit-WithUsage([string] $Problem) {
    [Console]::Error.WriteLine("repair-externals-dump: $Problem`n$usage")
    exit 2
}

$options = @{}
$paths = [Collections.Generic.Queue[string]]::new()
$words = [Collections.Generic.Queue[string]]::new([string[]]$args)
while ($words.Count) {
    $word = $words.Dequeue()
    if ($word -eq '--') {
        while ($words.Count) { $paths.Enqueue($words.Dequeue()) }
    }
    elseif ($word -match '(?s)^--?(?<name>[^=:]+)([=:](?<value>.*))?$') {
        $name, $value = $Matches.name.Replace('-', ''), $Matches.value
        if ($name -in 'h', 'help', '?') { [Console]::Out.WriteLine($usage); exit 0 }
        if ($name -in 'Relative', 'KeepBackslash', 'Force', 'WhatIf', 'Verbose' -and $null -eq $value) { $options[$name] = $true; continue }
        if ($name -notin 'Path', 'Destination', 'From', 'To', 'RepositoryRoot') { Exit-WithUsage "$word is not an option." }
        $value ??= $words.Count ? $words.Dequeue() : (Exit-WithUsage "$word needs a value.")
        if ($name -eq 'RepositoryRoot') { $options[$name] += @($value) }
        elseif ($options.ContainsKey($name)) { Exit-WithUsage "$word is given twice." }
        else { $options[$name] = $value }
    }
    else {
        $paths.Enqueue($word)
    }
}
foreach ($name in 'Path', 'Destination') {
    $path = $options[$name] ?? ($paths.Count ? $paths.Dequeue() : '-')
    if ($path -eq '') { Exit-WithUsage "The $($name.ToLower()) is empty." }
    # A full path, so that PowerShell takes no part of a name for one of its drives.
    $options[$name] = $path -eq '-' ? $path : [IO.Path]::GetFullPath($path)
}
if ($paths.Count) { Exit-WithUsage "'$($paths.Peek())' is one path too many." }

Repair-ExternalsDump @options *>&1 | ForEach-Object {
    [Console]::Error.WriteLine(
        $_ -is [Externals.ExternalChange] ? [Externals.Platform.StandardErrorReporter]::Describe($_) :
        $_ -is [Management.Automation.WarningRecord] ? "WARNING: $_" : "$_")
}
