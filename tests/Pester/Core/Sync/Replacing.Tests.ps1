BeforeAll { Import-Module $PSScriptRoot/../../Support }

Describe 'An external that is replaced, removed or moved' {
    BeforeEach {
        Enter-Sandbox
        $inner = New-GitRepository inner @{ 'inner.txt' = 'one' }
        $old = New-GitRepository old @{ 'old.txt' = 'old'; 'a/a.txt' = 'a'; 'b/b.txt' = 'b'; '.externals' = Format-Manifest @{ dep = $inner } }
        $new = New-GitRepository new @{ 'new.txt' = 'new'; '.gitignore' = '*.log' }
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $old }; '.gitignore' = '/lib'; 'docs/d.txt' = 'd' }
        $null = Update-Externals
    }

    It 'takes its own externals with it, even without -Recurse' {
        $null = Update-Externals -Recurse
        $null = Set-External lib -Repository $new
        'lib/dep' | Should -Not -Exist
        $null = Undo-Externals
        Get-File lib/dep/inner.txt | Should -Be one
    }

    It 'still ignores what the user had it ignore' {
        Set-File lib/.git/info/exclude .env
        Set-File lib/.env secret
        $null = Set-External lib -Repository $new
        Get-File lib/.env | Should -Be secret
        Invoke-Git -C lib status --porcelain | Should -BeNullOrEmpty
    }

    It 'keeps the ignored files of its successor when that is undone' {
        $null = Set-External lib -Repository $new
        Set-File lib/run.log mine
        $null = Undo-Externals
        (Get-File lib/old.txt), (Get-File lib/run.log) | Should -Be old, mine
    }

    It 'is refused by -WhatIf as by the real run' {
        Set-File lib/old.txt mine
        $null = Set-External lib -Repository (New-SvnRepository other @{ 'o.txt' = 'o' }) -NoUpdate
        Assert-ErrorId WorkWouldBeLost { Update-Externals lib -WhatIf }
    }

    It 'is not held back by work in an external that stays inside it' {
        $null = Install-External $inner lib/other
        $null = Add-LocalCommit lib/other
        Set-File lib/other/inner.txt mine
        $null = Uninstall-External lib -RemoveFiles
        Get-Snapshot lib | Should -Be 'other/', 'other/inner.txt=mine', 'other/local.txt=local'
    }

    It 'gets the folders that come with a new path' {
        $null = Set-External lib -NewPath moved -Folder a
        (Test-Path moved/a), (Test-Path moved/b) | Should -Be $true, $false
    }

    It 'does not move onto tracked files that are missing' {
        Remove-Item docs -Recurse
        Assert-ErrorId DestinationOccupied { Set-External lib -NewPath docs } -Message '*d.txt*'
        Get-File lib/old.txt | Should -Be old
    }

    It 'leaves what has taken its place when its checkout is undone' {
        $first = (Get-ExternalsHistory)[0].Id
        $null = Set-External lib -Repository $new
        Assert-ErrorId NotCheckedOut { Undo-Externals $first } -Message '*Another checkout*'

        Remove-Item lib -Recurse -Force
        Set-File lib/mine.txt mine
        (Get-Item lib/mine.txt).LastWriteTime = (Get-Date).AddYears(-1)
        Assert-ErrorId WorkWouldBeLost { Undo-Externals $first }
        Get-File lib/mine.txt | Should -Be mine
    }

    It 'leaves an external that was put inside it later when its checkout is undone' {
        $first = (Get-ExternalsHistory)[0].Id
        $null = Install-External $inner lib/other
        $null = Undo-Externals $first
        Get-Snapshot lib | Should -Be 'other/', 'other/inner.txt=one'
    }
}
