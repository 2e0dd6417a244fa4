# Runs ext in this process, and returns its ExitCode, its Output lines and its Error text.
function Invoke-Ext {
    $words = [string[]]$args
    $result = Invoke-Captured { ext @words }
    if ($result.Terminated) { throw $result.Errors[-1] }
    [pscustomobject]@{ ExitCode = $global:LASTEXITCODE; Output = $result.Output; Error = $result.Errors -join "`n" }
}

# The same for a command that must succeed; returns the lines.
function Assert-Ext {
    $result = Invoke-Ext @args
    if ($result.ExitCode) { throw "ext $args failed: $($result.Error)" }
    $result.Output
}

# The sections of a manifest as the Ruby ext sees them. Throws where that would refuse the file or miss a part of it.
function Read-AsRubyExt([string] $Path = '.externals') {
    $sections = [ordered]@{}
    $bytes = [IO.File]::ReadAllBytes($ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path))
    foreach ($line in [Text.Encoding]::UTF8.GetString($bytes).Split("`n").Trim() -notmatch '^(#|$)') {
        if ($line -match '^\[([^\]]*)\]$') { $sections.Add($Matches[1], ($section = @{})) }
        elseif ($line -cmatch '^(name|path|repository|branch|type|scm|revision|(?:scm|git|svn)_opts(?:_(?:co|ex|st|up))?)\s*=([^#]*)') { $section.Add($Matches[1], $Matches[2].Trim()) }
        else { throw "The Ruby ext cannot read '$line'." }
    }
    if (-not $sections['.']) { throw 'The Ruby ext needs a section [.].' }
    if ($sections.Values.Where{ $_.scm -cnotin 'git', 'svn' }) { throw 'The Ruby ext needs an scm in each section.' }
    $sections
}
