BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'A <Kind> checkout' -ForEach @(
    @{ Kind = 'sparse'; Make = { Invoke-Git clone --quiet --sparse $url lib; Invoke-Git -C lib sparse-checkout set src } }
    @{ Kind = 'sparse-index'; Make = { Invoke-Git clone --quiet --sparse $url lib; Invoke-Git -C lib sparse-checkout set --sparse-index src } }
    @{ Kind = 'partial'; Make = { Invoke-Git clone --quiet --filter=tree:0 $url lib } }
    @{ Kind = 'shallow'; Make = { Invoke-Git clone --quiet --depth=1 $url lib } }
    @{
        Kind = 'filtered'
        Make = {
            Invoke-Git config --global filter.case.smudge 'tr a-z A-Z'
            Invoke-Git config --global filter.case.clean 'tr A-Z a-z'
            Invoke-Git clone --quiet $url lib
        }
    }
    @{ Kind = 'SHA-256'; Make = { Invoke-Git clone --quiet $url lib } }
    @{
        Kind = 'linked-worktree'
        Make = {
            Invoke-Git clone --quiet $url ../holder
            Invoke-Git -C ../holder switch --quiet --detach
            Invoke-Git -C ../holder worktree add --quiet "$PWD/lib" main
        }
    }
) {
    BeforeAll {
        Enter-Sandbox
        if ($Kind -eq 'SHA-256') { $env:GIT_DEFAULT_HASH = 'sha256' }
        $origin = New-GitRepository lib @{ '.gitattributes' = '*.txt filter=case'; 'src/a.txt' = 'zero'; 'src/b.txt' = 'one'; 'docs/c.txt' = 'one' }
        $env:GIT_DEFAULT_HASH = $null
        $null = Add-GitCommit $origin @{ 'src/a.txt' = 'one' }
        Invoke-Git -C $origin config uploadpack.allowFilter true
        $url = [uri]::new($origin, [UriKind]::Absolute).AbsoluteUri
        & $Make
        Set-File .externals (Format-Manifest @{ lib = $url })

        function Assert-Status([string] $State, [string[]] $Changed = @()) {
            $status = Invoke-ExternalsStatus lib
            "$($status.State) $($status.Branch) $($status.Revision)" | Should -Be "$State main $(Invoke-Git -C lib rev-parse HEAD)"
            "$($status.Changes.Path | Sort-Object)" | Should -Be "$Changed"
            "$(@(Invoke-Git -C lib status --porcelain --untracked-files=all) -replace '^...', 'lib/' | Sort-Object)" | Should -Be "$Changed"
        }
    }

    It 'is clean when git says so, even after a file is touched' {
        Assert-Status Clean
        (Get-Item lib/src/a.txt).LastWriteTime = (Get-Date).AddMinutes(-5)
        Assert-Status Clean
    }

    It 'has the changes that git reports' {
        Set-File lib/src/a.txt mine
        Set-File lib/src/new.txt mine
        Remove-Item lib/src/b.txt
        Assert-Status Modified lib/src/a.txt, lib/src/b.txt, lib/src/new.txt
        Assert-ErrorId WorkWouldBeLost { Uninstall-External lib -RemoveFiles }
        Invoke-Git -C lib add --all
        Assert-Status Modified lib/src/a.txt, lib/src/b.txt, lib/src/new.txt
        Invoke-Git -C lib reset --quiet --hard
    }

    It 'is behind, and is updated' {
        $tip = Add-GitCommit $origin @{ 'src/a.txt' = 'two'; 'docs/c.txt' = 'two' }
        (Invoke-ExternalsStatus lib -Remote).Behind | Should -Be 1
        (Update-Externals).ToRevision | Should -Be $tip
        Get-File lib/src/a.txt | Should -BeExactly ($Kind -eq 'filtered' ? 'TWO' : 'two')
        Test-Path lib/docs | Should -Be ($Kind -notlike 'sparse*')
        Assert-Status Clean
    }

    It 'is frozen at a commit that it has yet to fetch, and unfrozen' {
        $next = Add-GitCommit $origin @{ 'src/a.txt' = 'three' }
        $null = Add-GitCommit $origin @{ 'src/a.txt' = 'four' }
        $null = Lock-External lib $next
        (Get-File lib/src/a.txt), (Invoke-ExternalsStatus lib).State | Should -Be three, Clean
        $null = Unlock-External lib
        Get-File lib/src/a.txt | Should -Be four
        Assert-Status Clean
    }

    It 'is ahead after a commit' {
        Set-File lib/src/a.txt mine
        Invoke-Git -C lib commit --quiet --all --message Mine
        $status = Invoke-ExternalsStatus lib
        $status.Ahead, $status.Behind | Should -Be 1, 0
    }
}
