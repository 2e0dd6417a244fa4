# What must hold after a step of a random run. Each Get-*Fault function describes what does not.

# Work exists while a file, a branch, a tag, a stash or a HEAD has it. What reaches a server leaves the list.
function Get-LostWork {
    $texts = Read-Text (@(Get-Folder) + $world.Worktrees) *.txt
    $missing = @($world.Work.Where{ -not $texts.Contains($_) })
    foreach ($folder in @(Get-Checkout) + $world.Worktrees) {
        if (-not $missing) { return }
        $stashes = @(Read-Git $folder 'stash', 'list', '--format=%H')
        $history = "$(Read-Git $folder (@('log', '--patch', '-m', '--branches', '--tags', 'HEAD') + $stashes))"
        $missing = @($missing.Where{ -not $history.Contains($_) })
    }

    # A submodule that is not checked out keeps its history with its parent.
    foreach ($folder in @(Get-Checkout).ForEach{ "$_/.git/modules/sub" }.Where{ $missing -and [IO.Directory]::Exists($_) }) {
        $history = "$(Read-Git . "--git-dir=$folder", '--work-tree=.', 'log', '--patch', '-m', '--all')"
        $missing = @($missing.Where{ -not $history.Contains($_) })
    }
    $missing
}

# Only the module is to blame for a loss. Ignored files may go with the removal of their checkout.
function Get-LossFault([bool] $IsModule, [bool] $MayRemove) {
    foreach ($word in Get-LostWork) {
        if ($IsModule) { "$word is gone" }
        $null = $world.Work.Remove($word)
    }

    if (-not $world.Ignored.Count) { return }
    $files = @(Get-Folder).ForEach{ [IO.Directory]::GetFiles($_, '*.env') }
    foreach ($word in @($world.Ignored.Keys)) {
        $before = $world.Ignored[$word]
        $world.Ignored[$word] = "$($files.Where({ [IO.File]::ReadAllText($_).Contains($word) }, 'First'))"
        if ($world.Ignored[$word]) { continue }
        $world.Ignored.Remove($word)
        if ($IsModule -and -not ($MayRemove -and -not (Test-Path "$(Split-Path $before)/.git"))) { "$word in $before is gone" }
    }
}

# Where plain git would push each checkout, as 'one.git refs/heads/main'. A branch with no upstream goes to its own name.
function Get-PushTarget {
    foreach ($folder in @(Get-Checkout) + $PWD.Path) {
        foreach ($line in Read-Git $folder '-c', 'push.autoSetupRemote=true', 'push', '--dry-run', '--porcelain', '--recurse-submodules=no') {
            if ($line -match '^To .*[/\\](.+)') { $server = $Matches[1] }
            elseif ($line -match '^[^!]\t.*:(\S+)\t') { "$server $($Matches[1])" }
        }
    }
}

# Reads and empties the log of pushes. $Allowed is null for a push of the user's own, which may go anywhere.
function Get-PushFault([object] $Allowed) {
    $pushes = [IO.File]::ReadAllLines($world.PushLog)
    if ($pushes) { Set-File $world.PushLog }
    foreach ($push in $pushes) {
        $server, $old, $new, $ref = $push.Split()
        $repository = Join-Path (Get-Sandbox).Repositories $server
        $range = $old -match '^0+$' ? $new : "$old..$new"
        Remove-Published (Read-Git $repository 'log', '--patch', $range)
        if ($null -eq $Allowed) { continue }

        # A tag follows the commit that is made after the targets were asked for.
        if ("$server $ref" -notin $Allowed -and $ref -notlike 'refs/tags/*') { "$server received $ref, where git would not push" }
        foreach ($commit in Read-Git $repository 'log', '--format=%H %s', $range) {
            $id, $subject = $commit.Split(' ', 2)
            if ("$server $($ref -replace '^refs/heads/') $subject" -in $world.Withdrawn) { "$server received '$subject' back" }
            if ($subject -eq 'Submitted' -and $repository -ne $world.App) { Get-CommitFault $repository $id }
        }
    }
}

# The user only ever adds lines, and moves a submodule only by committing in it.
function Get-CommitFault([string] $Repository, [string] $Id) {
    foreach ($line in @(Read-Git $Repository 'show', '--format=', '--unified=0', $Id) -match '^[-+](?![-+]{2})') {
        if ($line -match '^\+Subproject commit (\w+)') {
            if ((Read-Git $world.Part 'log', '-1', '--format=%an', $Matches[1]) -ne 'User') { "$Id moves the submodule to a commit that the user did not push" }
        }
        elseif ($line -notmatch '^(\+(work|ignored)-\d+\.|-Subproject commit \w+)$') { "$Id in $Repository holds '$line', which the user did not write" }
    }
}

function Remove-Published([string[]] $Patch) {
    $text = "$Patch"
    @($world.Work).Where{ $text.Contains($_) }.ForEach{ $null = $world.Work.Remove($_) }
}

function Get-StatusFault {
    # An external inside another is no change of that one, and an untracked checkout is only one.
    $statuses = @(Invoke-ExternalsStatus -ErrorAction Ignore -WarningAction Ignore)
    $checkouts = @(Get-Checkout -WithSvn).ForEach{ [IO.Path]::GetRelativePath($PWD.Path, $_).Replace('\', '/') + '/' }
    $checkouts += $statuses.ForEach{ "$($_.Path)/" }
    foreach ($status in $statuses) {
        if ($status.Scm -ne 'Git' -or -not [IO.Path]::Exists("$PWD/$($status.Path)/.git")) { continue }
        $prefix = $status.Path -eq '.' ? '' : "$($status.Path)/"
        $inner = $checkouts.Where{ $_.StartsWith($prefix) -and $_ -ne $prefix }
        $expected = @(foreach ($line in Read-Git $status.Path '--no-optional-locks', 'status', '--porcelain', '--untracked-files=all') {
                $path = $prefix + ($line.Substring(3).TrimEnd('/') -replace '.* -> ')
                if ($line[0] -ne '?' -or -not $inner.Where{ "$path/".StartsWith($_) }) { $path }
            })
        $actual = @(foreach ($change in $status.Changes) {
                if ($change.Kind -ne 'Untracked' -or -not $inner.Where{ "$($change.Path)/".StartsWith($_) }) { $change.Path }
            })
        if (-not [Collections.Generic.HashSet[string]]::new([string[]]$expected).SetEquals([string[]]$actual) -or ($expected -and $status.State -eq 'Clean')) {
            "$($status.Path) is $($status.State) with '$actual', and git lists '$expected'"
        }
    }
}

# The text files of a checkout and of its submodule.
function Read-Checkout([string] $Folder) {
    foreach ($part in '', 'sub/') {
        if (-not [IO.Directory]::Exists("$Folder/$part")) { continue }
        [IO.Directory]::GetFiles("$Folder/$part", '*.txt') | Sort-Object | ForEach-Object {
            "$part$([IO.Path]::GetFileName($_))=$([IO.File]::ReadAllText($_) -replace '\s+', ' ')"
        }
    }
}

# Compares the externals that an update says it has dealt with to a fresh checkout of the same manifest.
function Get-UpdateFault([psobject] $Outcome) {
    $failed = @($Outcome.Errors.TargetObject.Path)
    $updated = $Outcome.Output.Where{ $_.Path -ne '.' -and $_.Path -notin $failed -and $_.Action -in 'CheckedOut', 'Updated', 'Switched', 'Unchanged' }
    if (-not $updated) { return }
    $fresh = Join-Path (Get-Sandbox).Work "fresh$($world.Step)"
    Set-File $fresh/.externals (Get-File .externals)
    $made = @(Update-Externals -Root $fresh -ErrorAction Ignore -WarningAction Ignore).Path
    foreach ($external in @(Get-Externals -ErrorAction Ignore).Where{ $_.Path -in $updated.Path -and $_.Path -in $made -and -not $_.IsOverridden }) {
        $actual, $expected = "$(Read-Checkout $external.FullName)", "$(Read-Checkout $fresh/$($external.Path))"
        if ($actual -ceq $expected) { continue }
        $hasWork = [regex]::Matches($actual, 'work-\d+\.').Where{ -not $expected.Contains($_.Value) }
        $isChosen = -not $external.Branch -and -not $external.IsFrozen -and (Test-Path (Get-ChoiceMark $external.FullName))
        if (-not $hasWork -and -not $isChosen) { "$($external.Path) has '$actual', and a fresh checkout '$expected'" }
    }
}
