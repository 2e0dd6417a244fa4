BeforeAll {
    Import-Module $PSScriptRoot/../Support

    # Commits the lines as the property of trunk or of another folder, and moves into a working copy that svn has made.
    function Enter-WorkingCopy([string[]] $Lines, [string] $Folder = 'trunk') {
        $null = Add-SvnCommit $url -Externals @{ $Folder = $Lines }
        $null = Invoke-Svn checkout $url/trunk app
        Set-Location app
    }

    function Get-Change { @(Invoke-Svn status) -match '^[^X]' -notmatch '^ {4}X|^Performing' -replace '\\', '/' }

    function Test-FileExternal([string] $Path) { "$(Invoke-Svn status --xml $Path)" -like '*file-external="true"*' }
}

Describe 'A file external' {
    BeforeEach {
        Enter-Sandbox
        $url = New-SvnRepository app @{ 'trunk/sub/s.txt' = 's'; 'inc/a.h' = "one`n`n`nend`n"; 'inc/b.h' = 'b'; 'inc/id.h' = '$Rev$'; 'lib/l.txt' = 'l' } `
            -Properties @{ 'inc/id.h' = @{ 'svn:keywords' = 'Rev' } }
    }

    It 'is merged, stays an external, and reports a conflict' {
        Enter-WorkingCopy '^/inc/a.h a.h'
        Set-File a.h "one`n`n`nmine`n"
        $null = Add-SvnCommit $url @{ 'inc/a.h' = "two`n`n`nend`n" }
        Update-Externals -SkipMain | Format-Outcome | Should -Be 'a.h Updated'
        (Get-File a.h), (Test-FileExternal a.h) | Should -Be "two`n`n`nmine`n", $true
        Invoke-ExternalsStatus | Format-Outcome | Should -Be '. Clean', 'a.h Modified'

        $null = Add-SvnCommit $url @{ 'inc/a.h' = "two`n`n`ntheirs`n" }
        Assert-ErrorId Conflict { Update-Externals } -Message '*a.h (conflicted)*'
        Get-File a.h | Should -BeLike '*mine*theirs*'
    }

    It 'that is edited in an unversioned folder ends up as svn update leaves it' {
        Enter-WorkingCopy '^/inc/a.h gen/deep/a.h'
        $null = Invoke-Svn checkout $url/trunk ../plain
        'gen/deep/a.h', '../plain/gen/deep/a.h' | ForEach-Object { Set-File $_ "one`n`n`nmine`n" }
        $null = Add-SvnCommit $url @{ 'inc/a.h' = "two`n`n`nend`n" }
        $conflicts = @(Invoke-Svn update ../plain) -like 'C *'
        (Invoke-Captured { Update-Externals }).Errors.Count | Should -Be $conflicts.Count
        Get-Snapshot | Should -Be (Get-Snapshot ../plain)
        Get-Change | Should -BeNullOrEmpty
    }

    It 'at <_> keeps its time, changelist and an edit of the same size through a commit elsewhere' -ForEach 'b.h', 'gen/b.h' {
        Enter-WorkingCopy "^/inc/b.h $_"
        $null = Invoke-Svn changelist review $_
        $time = (Get-Item $_).LastWriteTimeUtc
        Set-File $_ x
        (Get-Item $_).LastWriteTimeUtc = $time
        $null = Add-SvnCommit $url @{ 'lib/l.txt' = 'two' }

        (Update-Externals -SkipMain).Detail | Should -Be 'no file changed'
        (Get-File $_), (Get-Item $_).LastWriteTimeUtc | Should -Be x, $time
        Invoke-Svn info $_ | Should -Contain 'Changelist: review'
    }

    It 'keeps an edit that is saved just before svn fetches it' -Tag Unix {
        Enter-WorkingCopy '^/inc/a.h a.h'
        $null = Add-SvnCommit $url @{ 'inc/a.h' = "two`n`n`nend`n" }
        Watch-ProgramCall "case `$1 in update | switch) echo mine >> '$PWD/a.h';; esac"
        $null = Update-Externals -SkipMain
        Get-File a.h | Should -Be "two`n`n`nend`nmine`n"
    }

    It 'follows a file that was replaced' {
        Enter-WorkingCopy '^/inc/a.h a.h'
        $null = Add-SvnCommit $url -Delete inc/a.h -Copy @{ 'inc/b.h' = 'inc/a.h' }
        $null = Update-Externals
        (Get-File a.h), (Test-FileExternal a.h) | Should -Be b, $true
    }

    It 'is not modified by being saved as it was, with its keywords' {
        Enter-WorkingCopy '^/inc/id.h id.h'
        Set-File id.h (Get-File id.h)
        (Invoke-ExternalsStatus id.h).State | Should -Be Clean
    }

    It 'that svn has updated by itself, and so takes for a switched file, is an external again after an update' {
        Enter-WorkingCopy '^/inc/a.h a.h'
        $null = Add-SvnCommit $url @{ 'inc/a.h' = 'two' }
        $null = Invoke-Svn update a.h
        $null = Update-Externals -SkipMain
        Test-FileExternal a.h | Should -BeTrue
    }

    It 'is kept with a warning if it is edited and the folder that defines it is deleted' {
        Enter-WorkingCopy '^/inc/b.h gen/b.h' trunk/sub
        Set-File sub/gen/b.h mine
        $null = Add-SvnCommit $url -Delete trunk/sub
        "$(Update-Externals 3>&1)" | Should -BeLike '*b.h*which you had edited*'
        Get-File sub/gen/b.h | Should -Be mine
    }

    It 'gives way to a versioned file in the update that prunes it' {
        Enter-WorkingCopy '^/inc/a.h a.h'
        $null = Add-SvnCommit $url @{ 'trunk/a.h' = 'versioned' } -Externals @{ trunk = $null }
        $null = Update-Externals
        $null = Update-Externals -Prune -SkipMain
        Get-File a.h | Should -Be versioned
        Get-Change | Should -BeNullOrEmpty
    }

    It 'takes the place of an unversioned file only with -Force' {
        Enter-WorkingCopy '# none'
        $null = Add-SvnCommit $url -Externals @{ trunk = '^/inc/b.h b.h' }
        Set-File b.h mine
        Assert-ErrorId DestinationOccupied { Update-Externals }
        Get-File b.h | Should -Be mine
        $null = Update-Externals -Force
        (Get-File b.h), (Test-FileExternal b.h) | Should -Be b, $true
    }

    It 'becomes a folder external once it is deleted, as the error advises' {
        Enter-WorkingCopy '^/inc/b.h x'
        $null = Add-SvnCommit $url -Externals @{ trunk = '^/lib x' }
        Assert-ErrorId DestinationOccupied { Update-Externals } -Message '*Delete the file external*'
        Remove-Item x
        $null = Update-Externals
        $null = Invoke-Svn update
        Get-Snapshot x | Should -Be 'l.txt=l'
    }

    It 'is fetched into a folder that is only added, whose property stays as it was' {
        Enter-WorkingCopy '# none'
        $null = Invoke-Svn mkdir new
        $null = Invoke-Svn propset svn:externals "# mine`n^/inc/b.h b.h" new
        $null = Update-Externals
        Get-File new/b.h | Should -Be b
        (Invoke-Svn propget svn:externals new) -ne '' | Should -Be '# mine', '^/inc/b.h b.h'

        $null = Invoke-Svn propset svn:externals "^/inc/b.h b.h`n^/inc/a.h a.h" new
        Assert-ErrorId NotSupported { Update-Externals } -Message "*run 'svn update'*"
        $null = Invoke-Svn update
        (Update-Externals).Action | Should -Be Unchanged, Unchanged, Unchanged
    }

    It 'is left as svn has it by the run after one that was killed' -Tag Unix {
        Enter-WorkingCopy '^/inc/a.h a.h', '^/inc/b.h gen/b.h'
        Watch-ProgramCall 'if [ "$1" = update ] && [ "$KILL" ]; then "$real" "$@"; kill -9 $PPID; exit; fi'
        foreach ($name in 'a.h', 'gen/b.h') {
            $null = Add-SvnCommit $url @{ "inc/$(Split-Path $name -Leaf)" = 'two' }
            (Invoke-PowerShell { $env:KILL = 1; Update-Externals $args[0] } $name).ExitCode | Should -Not -Be 0
            Get-Change | Should -Not -BeNullOrEmpty
            $null = Update-Externals
            Get-Change | Should -BeNullOrEmpty
            Get-File $name | Should -Be two
        }
    }

    It 'is neither fetched nor forgotten while svn holds the working copy' -Tag Unix {
        Enter-WorkingCopy '^/inc/a.h a.h', '^/inc/b.h gen/b.h', '^/lib/l.txt l.txt'
        $null = Add-SvnCommit $url @{ 'inc/a.h' = 'two'; 'inc/b.h' = 'two' } -Externals @{ trunk = '^/inc/a.h a.h', '^/inc/b.h gen/b.h' }
        $null = Invoke-Svn update --ignore-externals
        Remove-Item l.txt
        Set-File sub/s.txt mine
        $root = (Get-Sandbox).Root
        $editor = Set-ShellScript editor "touch '$root/open'; until [ -e '$root/close' ]; do sleep 0.05; done; echo text > `"`$1`""
        $commit = Start-Program svn commit, --force-interactive, --editor-cmd, $editor
        $null = Wait-Until { Test-Path $root/open }

        (Assert-ErrorId Locked { Update-Externals -SkipMain } -PassThru).Errors.Count | Should -Be 3
        (Get-File a.h), (Get-File gen/b.h) | Should -Be "one`n`n`nend`n", b
        Set-File $root/close
        (Wait-Program $commit).ExitCode | Should -Be 0
    }

    It 'is one of many that are fetched and merged side by side' {
        Enter-WorkingCopy '# none'
        $names = (1..6).ForEach{ $_ % 3 ? "f$_" : "gen/f$_" }
        $null = Add-SvnCommit $url -Externals @{ trunk = $names.ForEach{ "^/inc/a.h $_" } }
        $null = Update-Externals
        ($names -like 'f*').ForEach{ Set-File $_ "one`n`n`nmine`n" }
        $null = Add-SvnCommit $url @{ 'inc/a.h' = "two`n`n`nend`n" }
        $null = Update-Externals
        $names.ForEach{ Get-File $_ } | Should -Be $names.ForEach{ $_ -like 'f*' ? "two`n`n`nmine`n" : "two`n`n`nend`n" }
    }

    It 'is clean and unchanged under another address of the repository' {
        Enter-WorkingCopy "$((Start-SvnServer).Url)/app/inc/b.h b.h"
        (Invoke-ExternalsStatus b.h).State | Should -Be Clean
        (Update-Externals b.h).Action | Should -Be Unchanged
    }

    It 'in an unversioned folder is committed with <Others>, and the folder is not' -ForEach @(
        @{ Others = 'a.h'; Revisions = 1 }
        @{ Others = 'sub/s.txt'; Revisions = 2 }
    ) {
        Enter-WorkingCopy '^/inc/a.h a.h', '^/inc/b.h gen/deep/b.h'
        $Others, 'gen/deep/b.h' | ForEach-Object { Set-File $_ mine }
        $null = Submit-Externals -Message Mine
        Invoke-Svn cat $url/inc/b.h | Should -Be mine
        Invoke-Svn info --show-item revision $url | Should -Be (2 + $Revisions)
        Invoke-Svn list $url/trunk | Should -Be sub/
        (Invoke-ExternalsStatus).State | Should -Be Clean, Clean, Clean
    }
}
