# What can happen in a step of a random run, by who does it.

$commitWork = 'work', 'add *.txt', 'commit --message Work'

function Select-Checkout([switch] $WithSvn) {
    $folders = @(Get-Checkout -WithSvn:$WithSvn)
    Select-Told ($folders + @($folders -match "app[/\\]$($world.Favourite)([/\\]sub)?$") * 3)
}

function Add-Work([string] $Folder) {
    if (-not $Folder) { return }
    $world.WorkCount++
    $world.Work.Add("work-$($world.Step).")
    Add-Content (Join-Path $Folder (Select-Told 'a.txt', 'b.txt', "new$($world.Random.Next(3)).txt")) $world.Work[-1]
}

# Runs git commands in one checkout until one fails. 'work' stands for an edit, and 'choose' marks the branch as the user's choice.
function Use-Git([string[]] $Commands) {
    if (-not ($folder = Select-Checkout)) { return }
    if (Read-Git $folder 'ls-files', '--unmerged') { $Commands = , 'rebase --abort' }
    foreach ($command in $Commands) {
        if ($command -eq 'work') { Add-Work $folder; continue }
        if ($command -eq 'choose') { Set-File (Get-ChoiceMark $folder); continue }
        $null = Read-Git $folder $command.Split()
        if ($LASTEXITCODE) { $world.Story.Add("      failed: git $command"); return }
    }
}

function Add-Ignored {
    if (-not ($folder = Select-Checkout)) { return }
    $name = Select-Told 'local.env', 'other.env'
    $null = Read-Git $folder 'check-ignore', $name
    if ($LASTEXITCODE) { return }
    Add-Content "$folder/$name" "ignored-$($world.Step)."
    $world.Ignored["ignored-$($world.Step)."] = "$folder/$name"
}

function Add-Worktree {
    if (-not ($folder = Select-Checkout)) { return }
    $tree = Join-Path (Get-Sandbox).Work "tree$($world.Step)"
    $null = Read-Git $folder 'worktree', 'add', '--detach', $tree
    if ($LASTEXITCODE) { return }
    $world.Worktrees.Add($tree)
    Add-Work $tree
    $null = Read-Git $tree 'add', '*.txt'
    $null = Read-Git $tree 'commit', '--message', 'Work'
}

# Only a checkout of the repository that was forked gets the fork as a remote.
function Add-Fork {
    $folder = Select-Told @(Get-Checkout).Where{ (Read-Git $_ 'remote', '--verbose') -match 'one\.git' }
    if (-not $folder) { return }
    $null = Read-Git $folder 'remote', 'add', 'fork', $world.Fork
    $command = Select-Told 'config remote.pushDefault fork', 'config branch.main.pushRemote fork', 'fetch fork', 'push --set-upstream fork HEAD'
    $null = Read-Git $folder $command.Split()
}

function Set-UnusualSetting {
    $setting = Select-Told @(
        'merge.autoStash true', 'rebase.autoStash true', 'submodule.recurse true', 'pull.rebase true', 'merge.ff false'
        'push.default current', 'push.default upstream', 'push.default matching', 'push.followTags true', 'rebase.updateRefs true'
        'fetch.prune true', 'fetch.pruneTags true', 'status.showUntrackedFiles no', 'status.branch true', 'color.ui always'
        'branch.autoSetupMerge false', 'branch.autoSetupRebase always', 'clone.defaultRemoteName upstream', 'diff.ignoreSubmodules dirty'
    )
    $key, $value = $setting.Split()
    Invoke-Git config --global $key $value
}

function Select-Server { Select-Told (@($world.One, $world.Two, $world.Fork) + @($world.Upstream) * 4) }

function Add-Upstream([string] $Repository, [string] $Branch, [hashtable] $Files) {
    Add-GitCommit $Repository $Files -Branch $Branch -Message "up $($world.Step)"
}

function Undo-Upstream {
    $repository, $branch = (Select-Server), (Select-Told main, main, edge)
    $commits = @(Read-Git $repository 'log', '-2', '--format=%s', $branch)
    if ($commits.Count -lt 2 -or $commits[0] -notmatch '^up \d') {
        # A commit that the checkouts get, and that is withdrawn at once.
        $commits = , "up $($world.Step)"
        $null = Add-Upstream $repository $branch @{ 'b.txt' = "first try`n" }
        $null = Invoke-Step module { Update-Externals -SkipMain }
    }
    $world.Withdrawn.Add("$(Split-Path $repository -Leaf) $branch $($commits[0])")
    Invoke-Git -C $repository update-ref refs/heads/$branch "$branch~1"
    if (Select-Told $true, $false) { Add-GitCommit $repository @{ 'c.txt' = "amended $($world.Step)`n" } -Branch $branch }
}

function Update-Submodule {
    $null = Add-Upstream $world.Part main @{ 'a.txt' = "up $($world.Step)`n" }
    Set-Submodule $world.Two (Select-Told main, edge) $world.Part (Invoke-Git -C $world.Part rev-parse (Select-Told main, main, main~1))
}

# The first definitions again, with one dropped, and one added or re-pointed.
function Select-Definition {
    $externals = [ordered]@{ p = $world.One; q = $world.Two; r = $world.Urls[3] }
    $externals.Remove((Select-Told $world.Paths))
    $externals[(Select-Told $world.Paths)] = Select-Told $world.Urls
    $externals
}

function Select-Name {
    $paths = @(@(Get-Externals).Path ?? 'p')
    Select-Told ($paths + @($paths -eq $world.Favourite) * 4)
}

# The command gets Ctrl+C as git comes to c.txt, when that has written a.txt.
function Invoke-Interrupted([string] $Command) {
    $settings, $attributes, $mark = (Get-File $env:GIT_CONFIG_GLOBAL), "$((Get-Sandbox).Root)/attributes", "$((Get-Sandbox).Root)/mark$($world.Step)"
    Set-File $attributes 'c.txt filter=slow'
    Invoke-Git config --global core.attributesFile $attributes
    Invoke-Git config --global filter.slow.smudge "touch '$mark'; sleep 60"
    $shell = [powershell]::Create().AddScript("Import-Module '$ModuleManifest'; $Command -Root '$PWD'")
    try {
        $running = $shell.BeginInvoke()
        $null = Wait-Until { $running.IsCompleted -or [IO.File]::Exists($mark) }
        $shell.Stop()
        $world.Story.Add("      $($shell.InvocationStateInfo.State)")
    }
    finally {
        $shell.Dispose()
        Set-File $env:GIT_CONFIG_GLOBAL $settings
    }
}

function Get-Action {
    $user = @(
        { Add-Work (Select-Checkout -WithSvn) }
        { Add-Work (Select-Checkout -WithSvn) }
        { Use-Git 'work' }
        { Use-Git $commitWork }
        { Use-Git $commitWork }
        { Use-Git 'work', 'add *.txt', 'stash' }
        { Use-Git (@("switch --create side$($world.Step)") + $commitWork + 'switch -') }
        { Use-Git (@('choose', "switch --create topic$($world.Step) --track @{upstream}") + $commitWork) }
        { Use-Git (@('switch --detach') + $commitWork) }
        { Use-Git (@('switch --detach') + $commitWork + "tag mine$($world.Step)", 'switch -') }
        { Use-Git ($commitWork + 'pull --rebase --no-autostash') }
        { Use-Git 'fetch' }
        { Add-Ignored }
        { Add-Ignored }
        { Add-Worktree }
        { Add-Fork }
        { Set-UnusualSetting }
        { Set-UnusualSetting }
        { Set-File .externals (Format-Manifest (Select-Definition)) }
    )
    $colleague = @(
        { Add-Upstream (Select-Server) (Select-Told main, edge) @{ (Select-Told a.txt, c.txt, new0.txt, local.env) = Select-Told "up $($world.Step)`n", $null } }
        { Add-Upstream (Select-Server) main @{ 'a.txt' = "up $($world.Step)`n"; 'c.txt' = "up $($world.Step)`n" } }
        { Add-SvnCommit $world.Svn @{ (Select-Told trunk/a.txt, trunk/new1.txt, other/b.txt) = "up $($world.Step)`n" } }
        { Undo-Upstream }
        { Undo-Upstream }
        { Invoke-Git -C (Select-Server) tag --force (Select-Told v2, v3) (Select-Told main, edge) }
        { Update-Submodule }
        { Read-Git . 'reset', '--hard', '--no-recurse-submodules', '@{upstream}'; Add-Upstream $world.App main (Get-ProjectFile (Select-Definition)) }
    )
    $module = @(
        { Update-Externals }
        { Update-Externals }
        { Update-Externals -Rebase }
        { Update-Externals -Prune }
        { Update-Externals -Rebase -Prune }
        { Invoke-Interrupted Update-Externals }
        { Invoke-Interrupted "Set-External $(Select-Name) -Branch $(Select-Told main, edge)" }
        { Install-External (Select-Told $world.Urls) (Select-Told $world.Paths) }
        { Uninstall-External (Select-Name) -RemoveFiles }
        { Set-External (Select-Name) -Repository (Select-Told $world.Urls) }
        { Set-External (Select-Name) -Branch (Select-Told main, edge) }
        { Set-External (Select-Name) -NewPath (Select-Told $world.Paths) }
        { Lock-External (Select-Name) }
        { Lock-External (Select-Name) v1 }
        { Unlock-External -All }
        { Export-Externals }
        { Invoke-ExternalsStatus -Remote }
        { Submit-Externals -SkipMain -Message Submitted -Push }
        { Submit-Externals -SkipMain -Message Submitted -Push }
        { Submit-Externals -Message Submitted -Push }
    )
    @{ user = $user; colleague = $colleague; module = $module }
}
