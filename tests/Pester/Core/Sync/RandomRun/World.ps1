# The servers and the project of a random run, and what its actions and checks share. $world is the run's state.
# Each piece of the user's work is a line of its own, 'work-7.', and so is each ignored one, 'ignored-7.'.

function New-World([int] $Seed) {
    $files = @{ 'a.txt' = "a`n"; 'b.txt' = "b`n"; '.gitignore' = "*.env`n" }
    $part = New-GitRepository part $files
    $one = New-GitRepository one $files
    $two = New-GitRepository two @{ 'a.txt' = "other`n"; 'c.txt' = "c`n"; '.gitignore' = "*.env`n" }
    Set-Submodule $two main $part (Invoke-Git -C $part rev-parse main)
    $null = $one, $two | ForEach-Object { Add-GitCommit $_ @{ 'a.txt' = "edge`n"; 'c.txt' = "edge`n" } -Branch edge -Tag v1 }
    $fork = Join-Path (Get-Sandbox).Repositories fork.git
    Invoke-Git clone --quiet --bare $one $fork
    $svn = New-SvnRepository three @{ 'trunk/a.txt' = "a`n"; 'trunk/b.txt' = "b`n"; 'other/a.txt' = "other`n" }
    $app = New-GitRepository app (Get-ProjectFile ([ordered]@{ p = $one; q = $two; r = "$svn/trunk"; 'p/in' = "$svn/trunk" }))

    # Colleagues write to the repositories directly, so the hook hears only of pushes.
    $pushLog = Join-Path (Get-Sandbox).Root pushes
    Set-File $pushLog
    foreach ($repository in $one, $two, $fork, $part, $app) {
        $hook = "$repository/hooks/post-receive"
        Set-File $hook '#!/bin/sh', "sed 's/^/$(Split-Path $repository -Leaf) /' >> '$pushLog'", ''
        if (-not $IsWindows) { [IO.File]::SetUnixFileMode($hook, 'UserRead, UserWrite, UserExecute') }
    }

    Add-Content $env:GIT_CONFIG_GLOBAL '[user]', 'name = User', '[protocol "file"]', 'allow = always'
    $null = Invoke-ExternalsCheckout $app app
    Set-Location app
    [pscustomobject]@{
        Random    = [Random]::new($Seed)
        Step      = 0
        Story     = [Collections.Generic.List[string]]::new()
        App       = $app
        One       = $one
        Two       = $two
        Fork      = $fork
        Part      = $part
        Svn       = $svn
        Urls      = $one, $two, $fork, "$svn/trunk", "$svn/other"
        Paths     = 'p', 'q', 'r', 'p/in', 'r/in', 's/t'
        PushLog   = $pushLog
        WorkCount = 0

        # Faults need several things to happen to one external, so each run favours one.
        Favourite = $Seed % 2 ? 'p' : 'q'
        Upstream  = $Seed % 2 ? $one : $two

        # The lines that no server has yet, and for each ignored line the file that holds it.
        Work      = [Collections.Generic.List[string]]::new()
        Ignored   = @{}
        Worktrees = [Collections.Generic.List[string]]::new()

        # 'one.git main up 7' for each commit that a forced push took off a server.
        Withdrawn = [Collections.Generic.List[string]]::new()
    }
}

function Get-ProjectFile([Collections.IDictionary] $Externals) {
    @{ '.externals' = Format-Manifest $Externals; '.gitignore' = "$($Externals.Keys -join "`n")`n" }
}

# Commits the submodule 'sub' to a bare repository.
function Set-Submodule([string] $Repository, [string] $Branch, [string] $Url, [string] $Commit) {
    $modules = "[submodule `"sub`"]`npath = sub`nurl = $($Url.Replace('\', '/'))`n"
    $stream = @(
        "commit refs/heads/$Branch", "committer Tester <tester@example.test> $([datetimeoffset]::UtcNow.ToUnixTimeSeconds()) +0000"
        'data <<END', "up $($world.Step)", 'END', "from refs/heads/$Branch^0"
        "M 160000 $Commit sub", 'M 100644 inline .gitmodules', 'data <<END', "${modules}END", ''
    )
    $result = Invoke-Program git '-C', $Repository, 'fast-import', '--quiet' $stream
    if ($result.ExitCode) { throw $result.Error }
}

function Select-One([object[]] $Items) { if ($Items) { $Items[$world.Random.Next($Items.Count)] } }

# Picks one, and writes the choice into the story.
function Select-Told([object[]] $Items) {
    $choice = Select-One $Items
    $world.Story.Add("      $("$choice".Replace((Get-Sandbox).Root, ''))")
    $choice
}

# The lines that git prints. It may fail, as a user's commands do, and $LASTEXITCODE tells.
# A run starts git hundreds of times, and PowerShell's own way of doing that costs more than git does.
function Read-Git([string] $Folder, [string[]] $Arguments) {
    $start = [Diagnostics.ProcessStartInfo]::new('git', [string[]](@('-C', $Folder, '-c', 'color.ui=false') + $Arguments))
    $start.WorkingDirectory = $PWD.Path
    $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    $process = [Diagnostics.Process]::Start($start)
    $null = $process.StandardError.ReadToEndAsync()
    $text = $process.StandardOutput.ReadToEnd()
    $process.WaitForExit()
    $global:LASTEXITCODE = $process.ExitCode
    $process.Dispose()
    $text.Split("`n", [StringSplitOptions]::RemoveEmptyEntries)
}

# The folders of the project in a fixed order, without those of the SCMs.
function Get-Folder {
    $folders = [Collections.Generic.List[string]]@($PWD.Path)
    for ($at = 0; $at -lt $folders.Count; $at++) {
        $folders.AddRange([string[]]@([IO.Directory]::GetDirectories($folders[$at]) -notmatch '[/\\]\.(git|svn)$'))
    }
    $folders.RemoveAt(0)
    $folders.Sort([StringComparer]::Ordinal)
    $folders
}

# The externals, their submodules and what is left of former ones.
function Get-Checkout([switch] $WithSvn) {
    foreach ($folder in Get-Folder) {
        if ([IO.Path]::Exists("$folder/.git") -or ($WithSvn -and [IO.Path]::Exists("$folder/.svn"))) { $folder }
    }
}

function Read-Text([string[]] $Folders, [string] $Pattern) {
    -join @(foreach ($folder in $Folders.Where{ [IO.Directory]::Exists($_) }) {
            foreach ($file in [IO.Directory]::GetFiles($folder, $Pattern)) { [IO.File]::ReadAllText($file) }
        })
}

# A file of this name in a checkout's git folder says that the user chose its branch.
function Get-ChoiceMark([string] $Folder) { "$(Read-Git $Folder 'rev-parse', '--absolute-git-dir')/chosen-by-hand" }
