BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Get-FileName([string] $Folder = 'lib') { @(Get-Snapshot $Folder) -match '=' -replace '=.*' -join ', ' }
}

Describe 'The folders of a <_> external' -ForEach 'git', 'svn' {
    BeforeEach {
        Enter-Sandbox
        $scm = $_
        $files = @{ 'top.txt' = 't'; 'src/s.txt' = 's'; 'src/deep/d.txt' = 'd'; 'api docs/a.txt' = 'a'; 'big/b.txt' = 'b'; 'x[1]/x.txt' = 'x' }
        $all = 'api docs/a.txt, big/b.txt, src/deep/d.txt, src/s.txt, top.txt, x[1]/x.txt'
        $lib = $scm -eq 'git' ? (New-GitRepository lib $files) : (New-SvnRepository lib $files)
        $commit = $scm -eq 'git' ? 'Add-GitCommit' : 'Add-SvnCommit'
        $app = Enter-Project
    }

    It 'are all that is checked out, updated and exported, with the files of the top folder' {
        $null = Install-External $lib lib -Folder src/deep, 'api docs', later -WarningVariable warnings
        "$warnings" | Should -BeLike "*has no folder 'later'*"
        Get-File .externals | Should -BeLike '*folders = src/deep "api docs" later*'
        Get-FileName | Should -Be 'api docs/a.txt, src/deep/d.txt, top.txt'
        Invoke-ExternalsStatus lib | Format-Outcome | Should -Be 'lib Clean'

        $null = & $commit $lib @{ 'new.txt' = 'n'; 'new/n.txt' = 'n'; 'later/l.txt' = 'l'; 'src/deep/more/m.txt' = 'm'; 'src/n.txt' = 'n' }
        $null = Update-Externals
        $expected = 'api docs/a.txt, later/l.txt, new.txt, src/deep/d.txt, src/deep/more/m.txt, top.txt'
        Get-FileName | Should -Be $expected
        $null = Export-Externals -Destination ../out
        Get-FileName ../out/lib | Should -Be $expected
    }

    It 'narrow and widen in place, keeping the edits in what stays' {
        $null = Install-External $lib lib
        Set-File lib/src/deep/d.txt mine
        Set-External lib -Folder src -WhatIf | Should -BeNullOrEmpty
        Get-FileName | Should -Be $all

        $null = Set-External lib -Folder src/deep
        Get-FileName | Should -Be 'src/deep/d.txt, top.txt'
        $null = & $commit $lib @{ 'new/n.txt' = 'n' }
        $null = Update-Externals
        Get-FileName | Should -Be 'src/deep/d.txt, top.txt'
        $null = Set-External lib -Folder src, 'x[1]'
        Get-FileName | Should -Be 'src/deep/d.txt, src/s.txt, top.txt, x[1]/x.txt'
        $null = Set-External lib -Folder $null
        Get-FileName | Should -Be $all.Replace('b.txt, ', 'b.txt, new/n.txt, ')
        Get-File lib/src/deep/d.txt | Should -Be 'mine'
    }

    It 'follow the manifest at the revision of a frozen external' {
        $null = Install-External $lib lib -Folder src
        $null = Lock-External lib
        $null = & $commit $lib @{ 'api docs/a.txt' = 'newer' }
        Set-File .externals (Get-File .externals).Replace('folders = src', 'folders = "api docs"')
        (Invoke-ExternalsStatus lib).Detail | Should -BeLike 'has only src, not only api docs*'
        Update-Externals lib | Format-Outcome | Should -Be 'lib Updated'
        Get-Snapshot lib | Should -Be 'api docs/', 'api docs/a.txt=a', 'top.txt=t'
        Update-Externals lib | Format-Outcome | Should -Be 'lib Unchanged'

        $null = Disable-External lib
        $null = Enable-External lib
        Get-Snapshot lib | Should -Be 'api docs/', 'api docs/a.txt=a', 'top.txt=t'
    }

    It 'are not narrowed over an edit, an untracked or ignored file, or a checkout, unless that is forced' {
        $null = Install-External $lib lib
        Set-File lib/big/b.txt mine
        Set-File lib/big/new.txt mine
        Set-File 'lib/api docs/cache.o' mine
        Invoke-Git init --quiet lib/src/deep/own
        if ($scm -eq 'git') { Set-File lib/.git/info/exclude '*.o' }
        $before = Get-Snapshot

        $failure = (Assert-ErrorId WorkWouldBeLost { Set-External lib -Folder 'x[1]' } -PassThru).Errors[0]
        'big/b.txt (modified)', 'big/new.txt (untracked)', 'api docs/cache.o (ignored)', 'src/deep/own (a checkout)' |
            ForEach-Object { "$failure" | Should -BeLike "*$_*" }
        Get-Snapshot | Should -Be $before

        Set-File lib/top.o mine
        $null = Set-External lib -Folder 'x[1]' -Force
        Get-FileName | Should -Be 'top.o, top.txt, x[1]/x.txt'
    }

    It 'let the work that is in their way be submitted' {
        $null = Install-External $lib lib
        Set-File lib/big/b.txt mine
        Add-Content .externals 'folders = src'
        Assert-ErrorId WorkWouldBeLost { Update-Externals lib }
        Submit-Externals Mine -Name lib -Push | Format-Outcome | Should -Be 'lib Committed'
        $null = Update-Externals lib
        Get-FileName | Should -Be 'src/deep/d.txt, src/s.txt, top.txt'
    }
}

Describe 'Folders' {
    BeforeEach { Enter-Sandbox }

    It 'keep git from downloading other content' {
        $lib = New-GitRepository lib @{ 'src/s.txt' = 's'; 'big/b.txt' = 'b' }
        Invoke-Git -C $lib config uploadpack.allowFilter true
        $null = Enter-Project
        $null = Install-External "$((Start-GitDaemon).Url)/lib.git" lib -Folder src
        Get-FileName | Should -Be 'src/s.txt'
        @(Invoke-Git -C lib rev-list --objects --missing=print HEAD) -match '^\?' | Should -Be "?$(Invoke-Git -C $lib rev-parse main:big/b.txt)"
    }

    It 'decide which of the externals that an external defines are fetched' {
        $files = @{ 'trunk/src/s.txt' = 's'; 'trunk/big/b.txt' = 'b'; 'part/p.txt' = 'p' }
        $lib = New-SvnRepository lib $files -Externals @{ trunk = '^/part src/part', '^/part outside' }
        $null = Enter-Project
        $null = Install-External $lib/trunk lib -Folder src
        $null = Update-Externals
        Get-FileName | Should -Be 'src/part/p.txt, src/s.txt'
        Invoke-ExternalsStatus lib | Format-Outcome | Should -Be 'lib Clean', 'lib/outside Disabled', 'lib/src/part Clean'
    }

    It 'leave alone a checkout that the user has made sparse' {
        $null = Enter-Project
        $null = Install-External (New-GitRepository lib @{ 'src/s.txt' = 's'; 'big/b.txt' = 'b' }) lib
        Invoke-Git -C lib sparse-checkout set src
        Update-Externals lib | Format-Outcome | Should -Be 'lib Unchanged'
        Get-FileName | Should -Be 'src/s.txt'
    }

    It 'cannot be given to a line of svn:externals, or lead out of the external' {
        $app = Enter-Project svn
        Assert-ErrorId NotSupported { Install-External $app/branches lib -Source SvnProperty -Folder src }
        Assert-ErrorId InvalidArgument { Install-External $app/branches lib -Folder ../up }
        Set-File .externals '[lib]', "repository = $app", 'folders = src /etc'
        Assert-ErrorId InvalidManifest { Get-Externals } -Message "*.externals, line 3: the folder '/etc' is absolute*"
    }
}
