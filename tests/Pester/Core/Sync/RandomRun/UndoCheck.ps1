# An undo straight after a step must give back the files from before it. Undoing that undo lets the run go on.

function Get-FileState {
    foreach ($folder in @(Get-Folder) + $PWD.Path) {
        [IO.Directory]::GetFiles($folder).Where{ $_ -notmatch '[/\\]\.git$' }.ForEach{ "$_=$([IO.File]::ReadAllText($_))" }
    }
}

function Get-LastRun { (Get-ExternalsHistory | Select-Object -First 1).Id }

# Null while an interrupted command has left half-written files, which the next one clears up for good.
function Get-UndoPoint {
    $journals = [IO.Directory]::GetFiles($PWD.Path, 'externals-journal', [IO.EnumerationOptions]@{ RecurseSubdirectories = $true; AttributesToSkip = 0 })
    if (-not $journals.Where{ $_ -notmatch 'externals-history' }) { @{ Files = @(Get-FileState); LastRun = Get-LastRun } }
}

function Get-FileFault([string] $What, [string[]] $Expected) {
    $differences = Compare-Object @($Expected) @(Get-FileState) -CaseSensitive
    if ($differences) { "$What $($differences.ForEach{ "$($_.SideIndicator) $($_.InputObject)" })" }
}

function Get-UndoFault([hashtable] $Start) {
    $run = Get-LastRun
    if ($run -eq $Start.LastRun) { return Get-FileFault 'no run was recorded for' $Start.Files }

    $after = @(Get-FileState)
    (Invoke-Captured { Undo-Externals $run -WarningAction Ignore }).Errors.ForEach{ "the undo failed: $_" }
    Get-FileFault 'the undo left' $Start.Files
    if (($undo = Get-LastRun) -eq $run) { return }

    # What the undo has put back may hold work.
    (Invoke-Captured { Undo-Externals $undo -Force -WarningAction Ignore }).Errors.ForEach{ "the redo failed: $_" }
    Get-FileFault 'the redo left' $after
}
