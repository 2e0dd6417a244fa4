BeforeAll {
    Import-Module $PSScriptRoot/../Support

    # Commits the lines as the property of trunk or of another folder, and moves into a working copy that svn has made.
    function Enter-WorkingCopy([string[]] $Lines, [string] $Folder = 'trunk') {
        $null = Add-SvnCommit $url -Externals @{ $Folder = $Lines }
        $null = Invoke-Svn checkout $url/trunk app
        Set-Location app
    }

    function Get-Place([string] $Path) { Invoke-Svn info --show-item relative-url $Path }
}

Describe 'A Subversion working copy' {
    BeforeEach {
        Enter-Sandbox
        $url = New-SvnRepository app @{ 'trunk/sub/s.txt' = 's'; 'trunk/slot/' = ''; 'lib/l.txt' = 'l'; 'lib/in/i.txt' = 'i'; 'other/o.txt' = 'o' }
    }

    It 'warns of a folder that svn skips, because another working copy stands in its place' {
        Enter-WorkingCopy '^/lib lib'
        Remove-Item lib/in -Recurse
        $null = Invoke-Svn checkout $url/lib/in ../in
        Move-Item ../in lib/in
        $null = Add-SvnCommit $url @{ 'lib/in/i.txt' = 'two' }
        foreach ($run in 1, 2) {
            $null = Update-Externals -WarningVariable warnings -WarningAction SilentlyContinue
            "$warnings" | Should -BeLike "svn skipped '*lib?in'*"
        }
    }

    Context 'with a folder that its user has switched' {
        It 'keeps the switch on the way to a revision, in the main project and in an external' {
            Enter-WorkingCopy '^/lib lib'
            'sub', 'lib/in' | ForEach-Object { $null = Invoke-Svn switch --ignore-ancestry $url/other $_ }
            $null = Add-SvnCommit $url @{ 'lib/l.txt' = 'two' }
            $null = Update-Externals -Revision 2
            $null = Lock-External lib 1
            (Get-Place sub), (Get-Place lib/in), (Get-File lib/l.txt) | Should -Be ^/other, ^/other, l
        }

        It 'is not followed back through a copy, which would undo the switch' {
            $null = Add-SvnCommit $url -Copy @{ trunk = 'branches/b' }
            $null = Invoke-Svn checkout $url/branches/b app
            $null = Invoke-Svn switch --ignore-ancestry $url/other app/sub
            Assert-ErrorId RevisionNotFound { Update-Externals -Root app -Revision 1 } -Message '*undo the switch*'
            Get-Place app/sub | Should -Be ^/other
        }
    }

    Context 'that is not plain' {
        It 'has its broken lock noticed by an idle update of <_>' -ForEach '^/lib lib', '^/lib@1 lib' {
            Enter-WorkingCopy $_
            $null = Invoke-Svn lock lib/l.txt
            $null = Invoke-Svn unlock --force $url/lib/l.txt
            $null = Update-Externals
            "$(Invoke-Svn info lib/l.txt)" | Should -Not -BeLike '*Lock Token*'
        }

        It 'has a conflict with an ignored file reported, also by the next update of <_>' -ForEach '^/lib lib', '^/lib@3 lib' {
            Enter-WorkingCopy '^/lib lib'
            Set-File lib/built.o mine
            $null = Add-SvnCommit $url @{ 'lib/built.o' = 'theirs' } -Externals @{ trunk = "$_`n#" }
            1..2 | ForEach-Object { Assert-ErrorId Conflict { Update-Externals } -Message '*built.o*' }
            Get-File lib/built.o | Should -Be mine
        }

        It 'gets no externals in a folder of the depth <_>, and still lists them' -ForEach empty, immediates {
            Enter-WorkingCopy '^/lib lib', '^/lib/l.txt l.txt' trunk/sub
            $null = Invoke-Svn update --set-depth $_ sub
            Update-Externals -SkipMain | Format-Outcome | Should -Be 'sub/l.txt Skipped', 'sub/lib Skipped'
            'sub/lib', 'sub/l.txt' | Should -Not -Exist
            (Get-Externals).Count | Should -Be 2
        }

        It 'keeps the versioned folder <_> from an external, also with -Force' -ForEach slot, sub {
            $null = Add-SvnCommit $url -Externals @{ trunk = "^/lib $_" }
            Assert-ErrorId DestinationOccupied { Invoke-ExternalsCheckout $url/trunk app }
            Assert-ErrorId DestinationOccupied { Update-Externals -Root app -Force } -Message '*choose another path*'
            Invoke-Svn status app | Should -BeNullOrEmpty
            "app/$_/.svn" | Should -Not -Exist
        }

        It 'gets the folder that takes the place of a nested external, although it is frozen' {
            $null = Add-SvnCommit $url -Externals @{ lib = '^/other inner' }
            Enter-WorkingCopy '^/lib@2 lib'
            $null = Add-SvnCommit $url @{ 'lib/inner/own.txt' = 'own' } -Externals @{ lib = $null; trunk = '^/lib@4 lib' }
            $null = Update-Externals -Prune
            Get-Snapshot lib/inner | Should -Be 'own.txt=own'
        }

        It 'is read although an unversioned name has a control character' -Tag Unix {
            Enter-WorkingCopy '^/lib lib'
            Set-File "lib/a`e`tb"
            (Invoke-ExternalsStatus lib).Changes.Path | Should -BeExactly "lib/a`e`tb"
            (Update-Externals lib).Action | Should -Be Unchanged
        }
    }

    Context 'that is plain' {
        It 'takes one request for an idle update, however many externals it has' -Tag Unix {
            Enter-WorkingCopy '^/lib a', '^/lib b', '^/other@1 c'
            Watch-ProgramCall
            (Update-Externals).Action | Select-Object -Unique | Should -Be Unchanged
            (Get-ProgramCall).Line -match '^svn (update|switch)|://' | Should -HaveCount 1
        }

        It 'says when an update has changed no file' {
            Enter-WorkingCopy '^/lib lib', '^/other other'
            $null = Add-SvnCommit $url @{ 'other/o.txt' = 'two' }
            Remove-Item sub/s.txt
            Update-Externals | Sort-Object Path | ForEach-Object { "$($_.Action) $($_.Detail)" } |
                Should -Be 'Updated ', 'Updated no file changed', 'Updated '
        }
    }

    Context 'with an external that -r leads to' {
        It 'is mismatched once that is switched by hand, and brought back' {
            Enter-WorkingCopy '-r1 ^/lib lib'
            $null = Invoke-Svn switch --ignore-ancestry $url/other@1 lib
            (Invoke-ExternalsStatus lib).State | Should -Be Mismatched
            (Update-Externals lib).Action | Should -Be Switched
            Get-Place lib | Should -Be ^/lib
        }

        It 'is clean where svn followed a copy, also offline from then on, until the definition names another folder' {
            $null = Add-SvnCommit $url -Copy @{ lib = 'copy' }
            Enter-WorkingCopy '-r1 ^/copy lib', '-r1 ^/copy/l.txt l.txt'
            (Invoke-ExternalsStatus).State | Should -Be Clean, Clean, Clean
            (Update-Externals).Action | Should -Be Unchanged, Unchanged, Unchanged

            $repository = ([uri]$url).LocalPath
            Move-Item $repository "$repository-away"
            (Invoke-ExternalsStatus).State | Should -Be Clean, Clean, Clean
            Move-Item "$repository-away" $repository

            $null = Invoke-Svn propset svn:externals '--' '-r1 ^/other lib' .
            (Invoke-ExternalsStatus lib).State | Should -Be Mismatched
        }

        It 'follows what has replaced its URL, as a new checkout would' {
            Enter-WorkingCopy '-r1 ^/lib lib'
            $null = Add-SvnCommit $url -Delete lib -Copy @{ 'other@1' = 'lib' }
            $null = Update-Externals
            Get-Snapshot lib | Should -Be 'o.txt=o'
        }

        It 'is unchanged when the server is down' {
            $server = Start-SvnServer
            Enter-WorkingCopy "-r1 $($server.Url)/app/lib lib"
            Stop-Server $server
            (Update-Externals lib).Action | Should -Be Unchanged
        }
    }

    It 'is clean behind a redirect, when <_> has checked it out' -Tag Unix -ForEach svn, 'the module' {
        $server = Start-Apache
        $null = Add-SvnCommit $url -Externals @{ trunk = "$($server.MovedSvnUrl)/app/lib lib" }
        $null = $_ -eq 'svn' ? (Invoke-Svn checkout $url/trunk app) : (Invoke-ExternalsCheckout $url/trunk app)
        Set-Location app
        (Invoke-ExternalsStatus lib).State | Should -Be Clean
        (Update-Externals lib).Action | Should -Be Unchanged

        $null = Add-SvnCommit $url -Externals @{ trunk = "$($server.MovedSvnUrl)/app/other lib" }
        $null = Update-Externals
        (Get-Snapshot lib), (Invoke-ExternalsStatus lib).State | Should -Be 'o.txt=o', Clean
    }

    It 'goes to a moment in history without access to the root of its repository' {
        $null = Add-SvnCommit $url -Externals @{ trunk = '^/lib lib' }
        $null = Add-SvnCommit $url @{ 'lib/l.txt' = 'two' }
        $server = Start-SvnServer -Rights @{ '/' = ''; '/trunk' = 'r'; '/lib' = 'r' }
        $null = Invoke-ExternalsCheckout "$($server.Url)/app/trunk" app -Revision 2 -Historical
        Get-File app/lib/l.txt | Should -Be l
    }

    It 'is exported with no read-only file, and with the options for its file externals too' {
        $null = Add-SvnCommit $url @{ 'lib/id.txt' = '$Rev$'; 'trunk/.externals' = "[.]`nscm = svn`nsvn_opts_ex = --ignore-keywords`n" } `
            -Externals @{ trunk = '^/lib lib', '^/lib/id.txt id.txt' } `
            -Properties @{ 'lib/id.txt' = @{ 'svn:needs-lock' = '*'; 'svn:keywords' = 'Rev' }; 'trunk/sub/s.txt' = @{ 'svn:needs-lock' = '*' } }
        $null = Export-Externals $url/trunk out
        Get-ChildItem out -Recurse -File | Where-Object IsReadOnly | Should -BeNullOrEmpty
        (Get-File out/lib/id.txt), (Get-File out/id.txt) | Should -Be '$Rev$', '$Rev$'
    }

    It 'whose database is held is waited for once, and svn is not asked to wait again' -Tag Unix {
        Enter-WorkingCopy '^/lib lib'
        Set-File sub/s.txt mine
        $root = (Get-Sandbox).Root
        $editor = Set-ShellScript editor "touch '$root/open'; until [ -e '$root/close' ]; do sleep 0.05; done; echo text > `"`$1`""
        $exclusive = '--config-option=config:working-copy:exclusive-locking=true'
        $commit = Start-Program svn commit, --force-interactive, --editor-cmd, $editor, $exclusive
        $null = Wait-Until { Test-Path $root/open }
        Watch-ProgramCall

        Assert-ErrorId Locked { Invoke-ExternalsStatus } -Message '*Another program holds*wc.db*'
        Get-ProgramCall | Should -BeNullOrEmpty
        Set-File $root/close
        $null = Wait-Program $commit
        (Invoke-ExternalsStatus).State | Should -Be Clean, Clean
    }
}
