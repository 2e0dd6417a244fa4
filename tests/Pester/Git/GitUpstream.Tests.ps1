BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'A git external follows its definition' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $first = Invoke-Git -C $lib rev-parse main
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'trial' } -Branch trial
        Invoke-Git init --quiet

        function Set-Definition([string[]] $Lines) { Set-File .externals (Format-Manifest @{ lib = $Lines }) }
        function Copy-Repository([string] $Name) { Invoke-Git clone --quiet --mirror $lib ($copy = "$lib/../$Name.git"); Convert-Path $copy }
        function Get-Branch { Invoke-Git -C lib branch --show-current }
        Set-Definition $lib
        $null = Update-Externals
    }

    It 'after a push that made a fork the upstream' {
        Invoke-Git -C lib remote add fork (Copy-Repository fork)
        $null = Invoke-Git -C lib push --quiet --set-upstream fork main
        $tip = Add-GitCommit $lib @{ 'lib.txt' = 'three' }
        (Update-Externals lib).ToRevision | Should -Be $tip
        Invoke-Git -C lib config branch.main.remote | Should -Be fork
    }

    It 'to an address that a second remote has, even if that is behind' {
        $fork = Copy-Repository fork
        Invoke-Git -C $fork update-ref refs/heads/main $first
        Invoke-Git -C lib remote add mine $fork
        Set-Definition $fork
        (Update-Externals lib 3>$null).ToRevision | Should -Be $first
        (Invoke-Git -C lib config branch.main.remote), (Invoke-Git -C lib config remote.origin.url) | Should -Be mine, $lib
    }

    It 'to a new address, without the old one for pushing, and leaves a fork''s alone' {
        $fork, $new = (Copy-Repository fork), (Copy-Repository new)
        Invoke-Git -C lib remote add fork $fork
        $null = Invoke-Git -C lib push --quiet --set-upstream fork main
        Invoke-Git -C lib remote set-url --push origin $lib
        Set-Definition $new
        Get-Warning { Update-Externals lib } | Should -BeLike '*no longer pushes*'
        (Invoke-Git -C lib remote get-url --push origin), (Invoke-Git -C lib remote get-url fork) | Should -Be $new, $fork
    }

    It 'to a mirror that has its commit on a tag only' {
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'release' } -Branch gone -Tag v1
        Invoke-Git -C $lib branch --quiet -D gone
        Set-Definition $lib, 'revision = v1'
        $null = Update-Externals
        Set-Definition (Copy-Repository new), 'revision = v1'
        Update-Externals lib | Format-Outcome | Should -Be 'lib Switched'
    }

    It 'back to the default branch when the branch key goes, in a checkout <Kind>' -ForEach @{ Kind = 'with a record' }, @{ Kind = 'without one' } {
        Remove-Item lib -Recurse -Force
        Set-Definition $lib, 'branch = trial'
        $null = Update-Externals
        if ($Kind -eq 'without one') { Remove-Item lib/.git/externals-followed }
        Set-Definition $lib
        $null = Update-Externals
        Get-Branch | Should -Be main
    }

    It 'to a new default branch while the old one exists, but not off a branch that the user chose' {
        Invoke-Git -C $lib symbolic-ref HEAD refs/heads/trial
        (Invoke-ExternalsStatus lib -Remote).Detail | Should -BeLike '*default branch is trial*'
        $null = Update-Externals
        Get-Branch | Should -Be trial
        Invoke-Git -C lib switch --quiet main
        $null = Update-Externals
        Get-Branch | Should -Be main
    }

    It 'through a forced push that <Change>, and keeps the old commit under a ref' -ForEach @{ Change = 'rewinds' }, @{ Change = 'amends' } {
        $old = Invoke-Git -C lib rev-parse HEAD
        Invoke-Git -C $lib update-ref refs/heads/main $first
        $tip = $Change -eq 'amends' ? (Add-GitCommit $lib @{ 'lib.txt' = 'amended' }) : $first
        $null = Invoke-ExternalsStatus -Remote
        Get-Warning { Update-Externals lib } | Should -BeLike '*no longer has 1 commit*'
        (Invoke-Git -C lib rev-parse HEAD), (Get-Branch) | Should -Be $tip, main
        Invoke-Git -C lib for-each-ref --points-at $old refs/externals | Should -Not -BeNullOrEmpty
    }

    It 'with -Rebase through a forced push, keeping the user''s commits alone, pushed ones too' {
        $null = Add-LocalCommit lib pushed.txt
        Invoke-Git -C lib push --quiet
        $null = Add-LocalCommit lib local.txt
        Invoke-Git -C $lib update-ref refs/heads/main $first
        Assert-ErrorId Diverged { Update-Externals lib } -Message '*2 local commit(s) on top of 1 that its remote has withdrawn*'
        $null = Update-Externals lib -Rebase 3>$null
        Get-Snapshot lib | Should -Be 'lib.txt=one', 'local.txt=local', 'pushed.txt=local'
    }

    It 'when a branch becomes a folder of branches' {
        $null = Set-External lib -Branch trial
        Invoke-Git -C $lib branch --move trial trial/1
        (Invoke-ExternalsStatus lib -Remote).Detail | Should -BeLike '*no branch trial*'
        Assert-ErrorId BranchNotFound { Update-Externals lib } -Message '*Set-External -Branch*'
        $null = Set-External lib -Branch trial/1
        Get-Branch | Should -Be trial/1
    }

    It 'along a tag that is given as the branch and moves' {
        Invoke-Git -C $lib tag nightly $first
        $null = Set-External lib -Branch nightly
        Invoke-Git -C $lib update-ref refs/tags/nightly trial
        (Invoke-ExternalsStatus lib -Remote).Behind | Should -Be 2
        $null = Update-Externals
        (Get-File lib/lib.txt), (Invoke-ExternalsStatus lib).State | Should -Be trial, Clean
    }

    It 'to the server''s tag, where the user has one of that name' {
        Invoke-Git -C lib switch --quiet --detach
        Invoke-Git -C lib tag v1
        Invoke-Git -C $lib tag v1 $first
        Set-Definition $lib, 'revision = v1'
        $null = Update-Externals
        (Get-File lib/lib.txt), (Invoke-Git -C lib show v1:lib.txt), (Invoke-ExternalsStatus lib).State | Should -Be one, two, Clean
    }

    It 'but stays at a frozen tag that moves, and tells of it with -Remote' {
        Invoke-Git -C $lib tag v1 $first
        $null = Lock-External lib v1
        Invoke-Git -C $lib update-ref refs/tags/v1 trial
        (Invoke-ExternalsStatus lib -Remote).Detail | Should -BeLike '*moved the tag v1*'
        Update-Externals lib | Format-Outcome | Should -Be 'lib Unchanged'
    }

    It 'to another repository''s tag of the same name' {
        Invoke-Git -C $lib tag v1 $first
        $null = Lock-External lib v1
        $fork = Copy-Repository fork
        Invoke-Git -C $fork update-ref refs/tags/v1 trial
        Invoke-Git -C lib remote add fork $fork
        Set-Definition $fork, 'revision = v1'
        $null = Update-Externals
        Get-File lib/lib.txt | Should -Be trial
    }

    It 'when a tag takes the place of its branch' {
        $null = Set-External lib -Branch trial
        Invoke-Git -C $lib tag trial $first
        Invoke-Git -C $lib branch --quiet -D trial
        1..2 | ForEach-Object { (Update-Externals lib).ToRevision | Should -Be $first }
    }

    It 'along a branch that is given as the revision <_>' -ForEach 'trial', 'origin/trial' {
        Set-Definition $lib, "revision = $_"
        $null = Update-Externals
        $tip = Add-GitCommit $lib @{ 'lib.txt' = 'later' } -Branch trial
        (Update-Externals lib).ToRevision | Should -Be $tip
    }

    It 'out of a shallow freeze at a short id' {
        Remove-Item lib -Recurse -Force
        Set-Definition $lib, 'branch = trial', "revision = $(Invoke-Git -C $lib rev-parse --short=10 trial)", 'scm_opts_co = --depth 1'
        $null = Update-Externals
        $null = Unlock-External lib
        Invoke-Git -C lib rev-parse --abbrev-ref '@{upstream}' | Should -Be origin/trial
    }

    It 'to a branch that only the checkout has yet, with a warning' {
        Invoke-Git -C lib switch --quiet --create topic
        Get-Warning { Set-External lib -Branch topic } | Should -BeLike "*no branch 'topic' yet*"
        (Get-Externals).Branch | Should -Be topic
    }
}
