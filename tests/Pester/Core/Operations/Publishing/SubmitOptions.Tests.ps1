BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Submit-Externals, with untracked files and with no message' {
    BeforeEach {
        Enter-Sandbox
        $git, $svn = (New-GitRepository lib @{ 'a.txt' = 'one'; '.gitignore' = '*.o' }), (New-SvnRepository icons @{ 'a.txt' = 'one' })
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $git; icons = $svn }; '.gitignore' = 'lib', 'icons' }
        $null = Update-Externals
    }

    It 'adds untracked files on request, but nothing ignored and no other checkout' {
        'lib', 'icons' | ForEach-Object {
            Set-File "$_/new [1]/me@2.txt" new
            Set-File "$_/new [1]/built.o" built
            Invoke-Git clone --quiet $git $_/stranger
        }
        Submit-Externals Nothing | Format-Outcome | Should -Be '. Unchanged', 'icons Unchanged', 'lib Unchanged'
        $null = Submit-Externals Rehearsal -IncludeUntracked -WhatIf
        (Invoke-ExternalsStatus).Changes.Kind | Sort-Object -Unique | Should -Be Untracked

        $results = Submit-Externals 'Add files' -IncludeUntracked -Push -SkipMain
        $results | Format-Outcome | Should -Be 'icons Committed', 'lib Committed'
        $results.Detail | Should -BeLike '*left out: untracked stranger'
        Invoke-Git -C $git log -1 --format=%s --name-only | Should -Be 'Add files', '', 'new [1]/me@2.txt'
        Invoke-Svn list --recursive $svn | Should -Be 'a.txt', 'new [1]/', 'new [1]/me@2.txt'
    }

    It 'pushes what is committed, and commits nothing' {
        $id = Add-LocalCommit lib
        'lib/a.txt', 'icons/a.txt' | ForEach-Object { Set-File $_ edited }
        Assert-ErrorId InvalidArgument { Submit-Externals }
        Assert-ErrorId InvalidArgument { Submit-Externals -Push -IncludeUntracked }

        (Submit-Externals -Push -SkipMain | Sort-Object Path).Detail |
            Should -Be 'left out: edits to a.txt', 'pushed to origin/main; left out: edits to a.txt'
        Invoke-Git -C $git rev-parse main | Should -Be $id
        Invoke-Svn info --show-item revision $svn | Should -Be 1
    }
}
