BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Undo-LastRun { Undo-Externals (Get-ExternalsHistory)[0].Id @args }

    function Assert-Refused([string] $Id, [string] $Message, [scriptblock] $Undo) {
        $before = Get-Snapshot
        Assert-ErrorId $Id $Undo -Message $Message
        Get-Snapshot | Should -Be $before
    }
}

Describe 'Undo-Externals in a Subversion working copy that is worked in' {
    BeforeEach {
        Enter-Sandbox
        $null = Enter-Project svn @{ 'a.txt' = "1`n2`n3`n4`n5`n"; 'b.txt' = 'b'; 'd/x.txt' = 'x'; 'd/y.txt' = 'y'; 'k/k.txt' = 'k' }
        $url = Invoke-Svn info --show-item repos-root-url
    }

    It 'takes all of a later update back with -Force, so that svn can update again' {
        $before = Get-Snapshot
        $null = Add-SvnCommit $url @{ 'trunk/a.txt' = 'two' }
        $null = Update-Externals
        $null = Add-SvnCommit $url @{ 'trunk/new.txt' = 'new'; 'trunk/d/x.txt' = 'two' } -Delete trunk/b.txt
        $null = Invoke-Svn update
        $after = Get-Snapshot
        $null = Undo-Externals -Force
        Get-Snapshot | Should -Be $before
        $null = Invoke-Svn update
        Get-Snapshot | Should -Be $after
        Invoke-Svn status | Should -BeNullOrEmpty
    }

    It 'takes all of a scheduled deletion back with -Force, and leaves an addition beside it' {
        $null = Add-SvnCommit $url @{ 'trunk/d/x.txt' = 'two' }
        $null = Update-Externals
        Set-File added.txt
        $null = Invoke-Svn add added.txt
        $null = Invoke-Svn delete d
        $null = Undo-Externals -Force
        Get-File d/y.txt | Should -Be y
        Invoke-Svn status | Should -Be 'A       added.txt'
        $null = Undo-LastRun
        Invoke-Svn status | Should -Be 'A       added.txt', 'D       d'
    }

    It 'refuses where a file has taken the place of a folder' {
        $null = Add-SvnCommit $url @{ 'trunk/d/x.txt' = 'two' }
        $null = Update-Externals
        Remove-Item d -Recurse
        Set-File d mine
        Assert-Refused WorkWouldBeLost '*overwrite d.*' { Undo-Externals -Force }
        $null = Invoke-Svn cleanup
    }

    It 'leaves a folder that has taken the place of a new file' {
        $null = Add-SvnCommit $url @{ 'trunk/new' = 'new' }
        $null = Update-Externals
        Remove-Item new
        Set-File new/mine.txt mine
        $null = Undo-Externals
        Invoke-Svn status | Should -Be '?       new'
        Get-File new/mine.txt | Should -Be mine
    }

    It 'takes back an update that brought nothing but a tree conflict' {
        $null = Invoke-Svn delete b.txt
        $null = Add-SvnCommit $url @{ 'trunk/b.txt' = 'two' }
        Assert-ErrorId Conflict { Update-Externals }
        $null = Undo-Externals
        Invoke-Svn status | Should -Be 'D       b.txt'
    }

    It 'gives back an edited link to a folder' -Tag Unix {
        Invoke-Native ln '-s', d, link
        $null = Invoke-Svn add link
        $null = Invoke-Svn commit --message Link
        $null = Invoke-Svn checkout $url/trunk ../other
        Invoke-Native ln '-sfn', '..', ../other/link
        $null = Invoke-Svn commit ../other --message Theirs
        Invoke-Native ln '-sfn', k, link
        Assert-ErrorId Conflict { Update-Externals }
        $null = Undo-Externals
        (Get-Item link).LinkTarget | Should -Be k
        Invoke-Svn status | Should -Be 'M       link'
    }

    It 'finishes an undo that ended before it had put the edits back' -Tag Unix {
        Set-File a.txt "mine`n2`n3`n4`n5`n"
        $before = Get-Snapshot
        $null = Add-SvnCommit $url @{ 'trunk/a.txt' = "1`n2`n3`n4`ntheirs`n" }
        $null = Update-Externals
        Set-File ../fail
        Watch-ProgramCall "case `"`$*`" in *cleanup*) rm '$PWD/../fail' && { `"`$real`" `"`$@`"; exit 1; };; esac"
        Assert-ErrorId ScmFailed { Undo-Externals }
        $null = Undo-Externals
        Get-Snapshot | Should -Be $before
    }

    It 'records a main project that is a folder deep in the working copy' {
        $env:XDG_DATA_HOME = Join-Path (Get-Sandbox).Home data
        Set-File d/.externals
        Set-Location d
        $null = Install-External $url/trunk/k lib -Source SvnProperty
        $null = Add-SvnCommit $url @{ 'trunk/d/x.txt' = 'two' }
        $null = Update-Externals
        Undo-Externals | Format-Outcome | Should -Be '. Updated'
        Get-File x.txt | Should -Be x
        $null = Undo-Externals
        Invoke-Svn status | Should -Be '?       .externals'
    }

    It 'records an update while a program holds an edited file that it does not touch' {
        Set-File b.txt mine
        $before = Get-Snapshot
        $null = Add-SvnCommit $url @{ 'trunk/a.txt' = 'two' }
        $held = [IO.File]::Open("$PWD/b.txt", 'Open', 'ReadWrite', 'None')
        try { (Update-Externals).Action | Should -Be Updated }
        finally { $held.Dispose() }
        $null = Undo-Externals
        Get-Snapshot | Should -Be $before
    }

    It 'goes to and fro over the move of a file external' {
        $null = Install-External '^/trunk/b.txt' f.txt -Source SvnProperty
        $before = Get-Snapshot
        $null = Set-External f.txt -NewPath d/g.txt
        1..3 | ForEach-Object { $null = Undo-LastRun -ErrorAction Stop }
        Get-Snapshot | Should -Be $before
    }

    It 'puts no old record into the checkout of another repository' {
        $null = Install-External $url/trunk/k lib
        $null = Add-SvnCommit $url @{ 'trunk/k/k.txt' = 'two' }
        $null = Update-Externals lib
        $update = (Get-ExternalsHistory)[0].Id
        $null = Set-External lib -Repository (New-SvnRepository other @{ 'o.txt' = 'o' })
        Assert-Refused NotCheckedOut '*Another checkout*' { Undo-Externals $update -Force }
    }

    It 'keeps a lock when it returns to the old address' {
        $null = New-SvnRepository old @{ 'l.txt' = 'l' }
        $repositories = (Get-Sandbox).Repositories
        $null = Install-External ($url -replace 'app$', 'old') lib
        $null = Invoke-Svn lock lib/l.txt
        Copy-Item $repositories/old $repositories/new -Recurse
        $null = Set-External lib -Repository ($url -replace 'app$', 'new')
        $null = Undo-Externals
        Invoke-Svn info --show-item url lib | Should -BeLike '*/old'
        Invoke-Svn status lib | Should -BeLike '     K *l.txt'
    }
}

Describe 'Undo-Externals in a git checkout that is worked in' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'a.txt' = 'one' }
        $app = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib }; '.gitignore' = "lib`n"; 'm.txt' = 'm'; 'old.txt' = 'o' }
        $null = Update-Externals
    }

    It 'undoes no external if <_> of the main project is in the way' -ForEach m.txt, old.txt {
        $null = Add-GitCommit $app @{ 'm.txt' = 'two'; 'old.txt' = $null; '.gitignore' = "lib`nold.txt`n" }
        $null = Add-GitCommit $lib @{ 'a.txt' = 'two' }
        $null = Update-Externals
        Set-File $_ mine
        Assert-Refused WorkWouldBeLost "*$_*" { Undo-Externals -Force }
    }

    It 'restores no definition if the folder cannot come back' {
        $null = Uninstall-External lib -RemoveFiles
        Set-File lib/a.txt mine
        Assert-Refused DestinationOccupied '*a.txt*' { Undo-Externals }
    }

    It 'takes other line ends in a manifest for no edit' {
        $before = Get-Snapshot
        $null = Lock-External lib
        Set-File .externals (Get-File .externals).Replace("`n", "`r`n")
        $null = Undo-Externals
        Get-Snapshot | Should -Be $before
    }

    It 'resets no branch that is not checked out, even with -Force' {
        $null = Add-GitCommit $lib @{ 'a.txt' = 'two' }
        $null = Update-Externals
        $mine = Add-LocalCommit lib
        Invoke-Git -C lib checkout --quiet -b topic HEAD~1
        Assert-Refused WorkWouldBeLost '*reset main*' { Undo-Externals -Force }
        Invoke-Git -C lib rev-parse main | Should -Be $mine
    }

    It 'takes no branch from another worktree, and makes a deleted one again with its upstream' {
        $null = Add-GitCommit $lib @{ 'a.txt' = 'edge' } -Branch edge
        $null = Set-External lib -Branch edge
        Invoke-Git -C lib worktree add --quiet ../../linked main
        Assert-Refused DestinationOccupied '*another worktree*' { Undo-Externals }
        Invoke-Git -C lib worktree remove ../../linked
        Invoke-Git -C lib branch --quiet -D main
        $null = Undo-Externals
        Invoke-Git -C lib status --short --branch | Should -Be '## main...origin/main'
    }

    It 'returns a submodule to its branch' {
        Invoke-Git config --global protocol.file.allow always
        Invoke-Git clone --quiet $app ../other
        function Publish-Other {
            Invoke-Git -C ../other commit --quiet --all --message Part
            Invoke-Git -C ../other push --quiet
        }

        Invoke-Git -C ../other submodule --quiet add $lib part
        Publish-Other
        $null = Update-Externals
        Invoke-Git -C part checkout --quiet main
        $null = Add-GitCommit $lib @{ 'a.txt' = 'two' }
        Invoke-Git -C ../other/part pull --quiet
        Publish-Other
        $null = Update-Externals
        Get-File part/a.txt | Should -Be two
        $null = Undo-Externals
        Get-File part/a.txt | Should -Be one
        Invoke-Git -C part branch --show-current | Should -Be main
    }
}
