# Runs a script with the module in a real terminal, on a tmux server of the sandbox's own. Get-Screen ends in "<ended>" after it.
function Start-Terminal([string] $Script) {
    $root = (Get-Sandbox).Root
    Set-File $root/terminal.ps1 "Import-Module '$($ModuleManifest.Replace("'", "''"))'", "try { $Script } finally { [IO.File]::WriteAllText('$root/ended', '') }"
    Set-File $root/tmux.conf 'set -g remain-on-exit on', ''
    $null = Start-Program tmux '-S', "$root/tmux", '-f', "$root/tmux.conf", '-D'
    $null = Wait-Until { Test-Path $root/tmux }
    Invoke-Native tmux (@('-S', "$root/tmux", 'new-session', '-d', '-x', 100, '-y', 60, '-c', $PWD.Path) + @(Get-PowerShellCommand) + '-NoProfile', '-File', "$root/terminal.ps1")
}

function Get-Screen {
    $root = (Get-Sandbox).Root
    $ending = (Test-Path $root/ended) ? '<ended>' : ''
    "$((Invoke-Native tmux '-S', "$root/tmux", capture-pane, '-p', '-J', '-S', '-') -join "`n")$ending"
}

# Waits until the screen has that many matches of a regular expression, and returns it.
function Wait-Screen([string] $Pattern, [int] $Count = 1) {
    try { $null = Wait-Until { Get-Screen | Where-Object { [regex]::Matches($_, $Pattern).Count -ge $Count -or $_ -match '<ended>' } } }
    catch { Write-Verbose "$_" }
    $screen = Get-Screen
    if ([regex]::Matches($screen, $Pattern).Count -lt $Count) { throw "The terminal does not show '$Pattern': $($screen.TrimEnd())" }
    $screen.TrimEnd()
}

# Types text and keys by tmux's names, such as Enter and C-c.
function Send-Key { Invoke-Native tmux (@('-S', "$((Get-Sandbox).Root)/tmux", 'send-keys') + $args) }
