BeforeAll {
    Import-Module $PSScriptRoot/../Support

    function Enter-WorkingCopy([string[]] $Lines) {
        $null = Add-SvnCommit $url -Externals @{ trunk = $Lines }
        $null = Invoke-Svn checkout $url/trunk app
        Set-Location app
    }

    function Get-Change { @(Invoke-Svn status) -match '^[^X]' -notmatch '^ {4}X|^Performing' -replace '\\', '/' }
}

Describe 'A file external that gives way' {
    BeforeEach {
        Enter-Sandbox
        $url = New-SvnRepository app @{ 'trunk/t.txt' = 't'; 'inc/a.h' = 'one'; 'lib/l.txt' = 'l' }
    }

    It 'to Reset-External -Force at <Path> comes back with an undo, when the server has <Server>' -ForEach @(
        @{ Path = 'a.h'; Server = 'one' }
        @{ Path = 'a.h'; Server = 'two' }
        @{ Path = 'gen/a.h'; Server = 'one' }
    ) {
        Enter-WorkingCopy "^/inc/a.h $Path"
        Set-File $Path mine
        if ($Server -ne 'one') { $null = Add-SvnCommit $url @{ 'inc/a.h' = $Server } }
        Reset-External $Path -Force | Format-Outcome | Should -Be "$Path CheckedOut"
        Get-File $Path | Should -Be $Server
        $null = Undo-Externals
        Get-File $Path | Should -Be mine
        Invoke-ExternalsStatus $Path | Format-Outcome | Should -Be "$Path Modified"
        $null = Undo-Externals (Get-ExternalsHistory)[0].Id
        Get-File $Path | Should -Be $Server
    }

    It 'loses its conflict and its changed properties, and an undo brings them back' {
        Enter-WorkingCopy '^/inc/a.h a.h'
        Set-File a.h mine
        $null = Invoke-Svn propset note mine a.h
        $null = Add-SvnCommit $url @{ 'inc/a.h' = 'two' }
        $null = Invoke-Svn update --accept postpone
        $before, $changes = (Get-Snapshot), (Get-Change)
        $null = Reset-External a.h -Force
        Get-File a.h | Should -Be two
        Get-Change | Should -BeNullOrEmpty
        $null = Undo-Externals
        Get-Snapshot | Should -Be $before
        Get-Change | Should -Be $changes
    }

    It 'with the external that defines it comes back with an undo' {
        $null = Add-SvnCommit $url -Externals @{ lib = '^/inc/a.h a.h' }
        Enter-WorkingCopy '^/lib lib'
        Set-File lib/a.h mine
        $null = Reset-External lib -Force
        Get-File lib/a.h | Should -Be one
        $null = Undo-Externals
        Get-File lib/a.h | Should -Be mine
    }

    It 'to a move stays where it was if the move fails, and takes -Force to drop an edit' {
        Enter-WorkingCopy '^/inc/a.h a.h'
        Assert-ErrorId RepositoryNotFound { Set-External a.h -NewPath b.h -Repository $url/inc/none.h }
        Get-File a.h | Should -Be one

        Set-File a.h mine
        Assert-ErrorId WorkWouldBeLost { Set-External a.h -NewPath b.h }
        $null = Set-External a.h -NewPath b.h -Force
        Get-File b.h | Should -Be one
    }

    It 'stays if svn cannot fetch it alone' {
        Enter-WorkingCopy '^/lib lib'
        $null = Invoke-Svn mkdir sub
        $null = Invoke-Svn propset svn:externals "^/lib lib`n^/inc/a.h a.h" sub
        $null = Invoke-Svn update
        Set-File sub/a.h mine
        Assert-ErrorId NotSupported { Reset-External sub/a.h -Force }
        Get-File sub/a.h | Should -Be mine
    }

    It 'to a folder of another repository, by <_>, leaves a working copy that svn can update' -ForEach 'an update', 'Set-External' {
        $other = New-SvnRepository other @{ 'trunk/o.txt' = 'o' }
        Enter-WorkingCopy '^/inc/a.h w'
        $change = $_ -eq 'Set-External' ? { Set-External w -Repository $other/trunk } : { Update-Externals }
        if ($_ -ne 'Set-External') { $null = Add-SvnCommit $url -Externals @{ trunk = "$other/trunk w" } }
        $null = & $change
        $null = Undo-Externals
        Get-File w | Should -Be one
        Get-Change | Should -BeNullOrEmpty

        $null = & $change
        @(Get-Change) -notmatch '^ M +\.$' | Should -BeNullOrEmpty
        $null = Add-SvnCommit $url @{ 'trunk/t.txt' = 'new' }
        $null = Invoke-Svn update
        (Get-File t.txt), (Get-File w/o.txt) | Should -Be new, o
    }
}
