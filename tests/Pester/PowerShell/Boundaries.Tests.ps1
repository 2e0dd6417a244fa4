BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'A command that is meant for an external' {
    BeforeAll {
        Enter-Sandbox
        $lib, $art = (New-GitRepository lib @{ 'src/lib.txt' = 'one' }), (New-SvnRepository art @{ 'art.txt' = 'one' })
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ 'vendor/lib' = $lib; art = $art }; 'vendor/app.txt' = 'app' }
        $null = Update-Externals -SkipMain
        $root = $PWD.Path
    }

    BeforeEach { Set-Location $root }

    It 'finds no git repository from a Subversion external' {
        Invoke-ExternalsCommand { $null = git rev-parse HEAD 2>&1; "$($_.Path) $LASTEXITCODE" } | Sort-Object | Should -Be '. 0', 'art 128', 'vendor/lib 0'
        $env:GIT_CEILING_DIRECTORIES | Should -BeNullOrEmpty
    }

    It 'does not see the repository of the hook that it runs in' {
        $env:GIT_DIR, $env:GIT_INDEX_FILE = "$root/.git", "$root/.git/index"
        try {
            Invoke-ExternalsCommand -Name lib { git ls-files } | Should -Be src/lib.txt
            $env:GIT_DIR, $env:GIT_INDEX_FILE | Should -Be "$root/.git", "$root/.git/index"
        }
        finally { Remove-Item Env:GIT_DIR, Env:GIT_INDEX_FILE }
    }

    It 'takes the name . in <Folder> for <Path>, and with -Root for the main project' -ForEach @(
        @{ Folder = 'vendor/lib/src'; Path = 'vendor/lib' }
        @{ Folder = 'art'; Path = 'art' }
        @{ Folder = 'vendor'; Path = '.' }
    ) {
        Set-Location $Folder
        (Submit-Externals -Name . -Message Mine).Path | Should -Be $Path
        (Invoke-ExternalsStatus -Name . -Root $root).Path | Should -Be .
    }
}

Describe 'An ignore entry that the user wrote' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
    }

    It 'outlasts an external in .gitignore' {
        $null = Enter-Project git @{ '.gitignore' = "build`n" }
        $null = 'build', 'other' | ForEach-Object { Install-External $lib $_ }
        $null = Update-ExternalsIgnore
        Add-Content .gitignore other/
        $null = Uninstall-External build, other
        Get-Content .gitignore | Should -Be build, other/
    }

    It 'outlasts an external in svn:ignore' {
        $null = Enter-Project svn
        $null = Invoke-Svn propset svn:ignore build .
        $null = Install-External $lib build
        $null = Set-External build -NewPath other
        $null = Uninstall-External other
        "$(Invoke-Svn propget svn:ignore .)".Trim() | Should -Be build
    }
}

Describe 'ext' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $app = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib }; '.gitignore' = 'lib' }
    }

    It 'says when a switch makes a branch, and only then' {
        $null = Add-GitCommit $app -Branch theirs
        Assert-Ext switch typo | Should -Contain 'Created branch typo, as there was none of that name'
        'theirs', 'typo' | ForEach-Object { Assert-Ext switch $_ } | Should -Not -Match Created
    }

    It 'advises no option that it lacks' {
        Set-File lib/mine.txt
        $occupied = (Invoke-Ext up).Error
        Remove-Item lib -Recurse
        $null = Assert-Ext up
        $null = Add-LocalCommit lib
        $null = Add-GitCommit $lib
        $diverged = (Invoke-Ext up).Error

        $occupied | Should -Match 'Move it'
        $diverged | Should -Match 'with git'
        $occupied, $diverged | Should -Not -Match '-Force|-Rebase'
    }
}
