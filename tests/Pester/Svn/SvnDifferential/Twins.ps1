# Two working copies: svn makes each step on the one called svn, and the module on the one called module.

# Every entry outside .svn, with its content or its target, and whether it is read-only.
function Get-Tree([string] $Folder, [string] $Prefix = '') {
    foreach ($entry in [IO.DirectoryInfo]::new([IO.Path]::Combine($PWD.Path, $Folder)).GetFileSystemInfos() | Sort-Object Name) {
        $name = $Prefix + $entry.Name
        if ($entry.Name -eq '.svn') { continue }
        if ($entry.LinkTarget) { "$name -> $($entry.LinkTarget)" }
        elseif ($entry -is [IO.FileInfo]) { "$name$($entry.IsReadOnly ? ' (read-only)' : '') = $([IO.File]::ReadAllText($entry) -replace '\n', ' ')" }
        else { "$name/"; Get-Tree $entry.FullName "$name/" }
    }
}

function Get-SvnStatus([string] $Folder) {
    Push-Location $Folder
    # svn does not notice the broken lock of a file external, so that column is left out for those.
    try { @(Invoke-Svn status --verbose) -replace '(?<=^.{4}X)K', ' ' -replace '(?<=.{8}) +', ' ' -ne '' | Sort-Object }
    finally { Pop-Location }
}

function Get-State([string] $Folder) { @(Get-Tree $Folder) + @(Get-SvnStatus $Folder) }

function Get-Difference([string[]] $Expected, [string[]] $Actual) {
    Compare-Object @($Expected) @($Actual) -CaseSensitive | ForEach-Object { "$($_.SideIndicator -eq '<=' ? 'expected' : 'but got ') $($_.InputObject)" }
}

function Assert-Same([string[]] $Difference) {
    if ($Difference) { throw (@($Difference) + 'after these steps:' + $run.Log -join "`n") }
}

function Copy-Twin([string] $From, [string] $To) {
    Invoke-Native rm '-rf', $To
    Invoke-Native cp '-RPp', $From, $To
}

# Runs svn in both copies, as their user might. It may well fail, as on a folder that is gone.
function Invoke-InBoth([string[]] $Arguments, [string] $Path) {
    $run.Log.Add("both: svn $Arguments $Path")
    'svn', 'module' | ForEach-Object { $null = Invoke-Program svn ($Arguments + '--non-interactive' + "$_/$Path") }
}

function Select-File { Select-One (@(Get-Tree module) -like '* = *' -replace '( \(read-only\))? = .*') }

function Edit-RandomFile {
    $path, $word, $isAtTop = (Select-File), "mine$($run.Log.Count)x", (Test-Chance 30)
    if (-not $path) { return }
    $kind = Select-One Edit, Edit, Edit, Edit, Remove, Ignored, Changelist
    $run.Log.Add("both: $kind $path $word")
    $run.HasWork = $true
    foreach ($file in "$PWD/svn/$path", "$PWD/module/$path") {
        switch ($kind) {
            Edit {
                $wasReadOnly = (Get-Item $file).IsReadOnly
                (Get-Item $file).IsReadOnly = $false
                Set-File $file ($isAtTop ? "$word$(Get-File $file)" : "$(Get-File $file)$word`n")
                (Get-Item $file).IsReadOnly = $wasReadOnly
            }
            Remove { Remove-Item $file -Force }
            Ignored { if (-not (Test-Path "$(Split-Path $file)/built.o")) { Set-File "$(Split-Path $file)/built.o" built } }
            Changelist { $null = Invoke-Program svn changelist, review, $file }
        }
    }
}

# Only one working copy can take a lock, so the other becomes a copy of it.
function Lock-RandomFile {
    $path, $isBroken = (Select-File), (Test-Chance 60)
    if (-not $path -or (Invoke-Program svn lock, "module/$path").ExitCode) { return }
    $run.Log.Add("both: lock $path, broken: $isBroken")
    Copy-Twin module svn
    if ($isBroken) { $null = Invoke-Svn unlock --force (Invoke-Svn info --show-item url "module/$path") }
}

function Get-OwnWord([string] $Folder) { [regex]::Matches("$(Get-Tree $Folder)", 'mine\d+x').Value | Sort-Object -Unique }

# Why this step is meant to end otherwise than svn's, by "Where it differs from svn"; nothing if it is not.
function Get-MeantDifference([string[]] $Arguments, [psobject] $Theirs, [psobject] $Ours) {
    $errors = "$($Ours.Errors.ForEach{ "$($_.FullyQualifiedErrorId) $_" })"
    if ($errors -match 'WorkWouldBeLost' -and $run.HasWork) { return 'it refuses to discard or tangle local changes' }
    $occupied = [regex]::Matches($errors, "/module/([^']*)' has files but is no checkout").ForEach{ $_.Groups[1].Value }
    if ($occupied.Where{ -not $Theirs.Error.Contains("svn/$_'") }) { return 'it does not check out over an unversioned folder' }
    if ("$($Ours.Output)" -match 'which you had edited') { return 'it keeps an edited file external' }

    $isMainConflicted = $errors -match 'The main project: .*with conflicts' -and $Theirs.Output -match 'Summary of conflicts'
    if ($isMainConflicted -and "$Arguments" -match '^switch| -r\d') { return 'it stops at a conflict on the way to a branch or revision' }

    $hasStayed = $Ours.Output.Where{ $_.Path -eq '.' -and $_.Action -ne 'Switched' }
    if ($Arguments[0] -eq 'switch' -and $hasStayed -and @(Invoke-Svn status --ignore-externals module) -cmatch '^.{4}S') {
        return 'it keeps switched folders when the branch stays the same'
    }

    $conflicted = [regex]::Matches($Theirs.Output, '(?m)^C.{4}svn/(.*\.h)$').ForEach{ $_.Groups[1].Value }
    if ($conflicted.Where{ -not (Test-Path "module/$_.mine") -and "$(Get-OwnWord module)" }) { return 'it merges a file external' }
}

# Of an external that is gone or replaced, svn leaves ignored files and nested externals, in its place or in a folder named .OLD.
function Remove-SvnRemnant([object[]] $Results) {
    foreach ($result in $Results.Where{ $_.Action -eq 'Removed' -or $_.Detail -eq 'replaced' }) {
        $path = $result.Action -eq 'Removed' ? $result.Path : "$($result.Path).OLD"
        if ((Test-Path "module/$path") -or (Test-Path "svn/$path/.svn") -or -not (Test-Path "svn/$path" -PathType Container)) { continue }
        Invoke-Native rm '-rf', "svn/$path"
        for ($path = Split-Path $path; $path -and -not (Test-Path "module/$path") -and -not (Get-Tree "svn/$path"); $path = Split-Path $path) {
            Remove-Item "svn/$path"
        }
    }
}

# Makes one step with svn and with the module, and compares the files, the status and whether it failed.
function Compare-Step([string[]] $Arguments, [scriptblock] $Cmdlet) {
    $run.Log.Add("step: svn $Arguments")
    $words = (Test-Path module) ? @(Get-OwnWord module) : @()
    $theirs = Invoke-Program svn ($Arguments + '--non-interactive')
    $ours = Invoke-Captured { & $Cmdlet 3>&1 }
    $ids = @($ours.Errors | ForEach-Object { $_.FullyQualifiedErrorId.Split(',')[0] })
    $run.Log.AddRange([string[]]@(@($theirs.Error) -ne ''; $ours.Errors.ForEach{ "module: $_" }))
    $kept = @(Get-OwnWord module)
    Assert-Same $words.Where{ $_ -notin $kept }.ForEach{ "the edit $_ is lost" }

    if ($Arguments[0] -ne 'checkout' -and ($reason = Get-MeantDifference $Arguments $theirs $ours)) {
        $run.Log.Add("meant: $reason")
        $run.Counts.Meant++
        return Reset-Twin
    }

    Remove-SvnRemnant $ours.Output
    $actual = Get-State module
    $difference = Get-Difference (Get-State svn) $actual
    if ($difference) {
        # svn needs a second update to bring an item for which an external was in the way.
        $null = Invoke-Program svn 'update', '--non-interactive', "--revision=$(Invoke-Svn info --show-item revision svn)", svn
        $difference = Get-Difference (Get-State svn) $actual
    }
    Assert-Same $difference
    Assert-Same (Get-Difference "failed: $($theirs.ExitCode -ne 0)" "failed: $(@($ids -ne 'Conflict').Count -gt 0)")
    $hasConflicts = "$(Get-ChildItem module -Recurse -Filter *.mine -Name)" -or $actual -cmatch '^(C|.C|.{6}C)'
    Assert-Same (Get-Difference "conflicts: $([bool]$hasConflicts)" "conflicts: $($ids -contains 'Conflict')")
    $run.Counts.Compared++
    if ($hasConflicts) { Reset-Twin }
}

function Reset-Twin {
    Invoke-Native rm '-rf', svn, module
    $run.HasWork = $false
    Compare-Step checkout, "$($run.Url)/trunk", svn { Invoke-ExternalsCheckout "$($run.Url)/trunk" module }
}

function Compare-Export {
    $run.Log.Add('step: svn export')
    $theirs = Invoke-Program svn export, "$($run.Url)/trunk", svn-export
    $ours = Invoke-Captured { Export-Externals "$($run.Url)/trunk" module-export }
    $run.Log.AddRange([string[]]@(@($theirs.Error) -ne ''; $ours.Errors.ForEach{ "module: $_" }))
    Assert-Same (Get-Difference "failed: $($theirs.ExitCode -ne 0)" "failed: $($ours.Errors.Count -gt 0)")

    # svn lets a file external overwrite a versioned file.
    if ($ours.Output.Where{ $_.Path -eq 'f.h' -and $_.Action -eq 'Skipped' }) { Copy-Twin module-export/f.h svn-export/f.h }

    # svn leaves the folders that it made for an external that then failed.
    $folders = $theirs.ExitCode ? '*/' : ''
    Assert-Same (Get-Difference (@(Get-Tree svn-export) -notlike $folders) (@(Get-Tree module-export) -notlike $folders))
    $run.Counts.Compared++
}

# Freezes or tags a new checkout. What plain svn then checks out must be the same files, also once the repository has moved on.
function Compare-Pin([string] $How) {
    if ((Invoke-Captured { Invoke-ExternalsCheckout "$($run.Url)/trunk" pinned }).Errors) {
        $run.Log.Add('an external is broken, so others are defined')
        'trunk/sub', 'lib1', 'lib2', 'copy' | ForEach-Object { Send-Change propdel, svn:externals, $_ }
        Send-Change propset, svn:externals, "-r1 ^/lib3 old`n^/lib3 lib`n^/files/id.txt gen/id.h", trunk
        Invoke-Native rm '-rf', pinned
        if ((Invoke-Captured { Invoke-ExternalsCheckout "$($run.Url)/trunk" pinned }).Errors) { return }
    }
    $files = Get-Tree pinned

    # What an external defines is not the project's to freeze.
    $floating = @(Get-Externals -Root pinned | Where-Object { $_.Parent -and -not $_.PegRevision } | ForEach-Object Path)
    $isPinned = { $line = $_; -not $floating.Where{ $line -like "$_[/ ]*" } }
    $run.Log.Add("step: $How")
    $result = Invoke-Captured {
        if ($How -eq 'Tag') { return New-ExternalsTag 1 -Root pinned -WarningAction Ignore }
        Lock-External -All -Root pinned -WarningAction Ignore
        Submit-Externals -Message Freeze -Root pinned
    }
    Assert-Same $result.Errors
    Assert-Same (Get-Difference $files (Get-Tree pinned))
    $run.Head = [int](Invoke-Svn info --show-item revision $run.Url)
    $url = $How -eq 'Tag' ? "$($run.Url)/tags/1" : "$($run.Url)/trunk@$($run.Head)"
    $null = Invoke-Svn checkout $url first
    Assert-Same (Get-Difference $files (Get-Tree first))

    1..2 | ForEach-Object { Add-RandomCommit }
    Send-Change rm, lib3, cp, 1, lib2, lib3, rm, files/id.txt, cp, 1, trunk/a.txt, files/id.txt
    $null = Invoke-Program svn checkout, $url, later
    Assert-Same (Get-Difference $files.Where($isPinned) (Get-Tree later).Where($isPinned)).Where{ $_ -notlike '*/' }
    $run.Counts.Pinned++
}
