BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Format-Commit { $input | ForEach-Object { "$($_.Path) $($_.Message)" } }
    function Get-Day([int] $Day) { [datetimeoffset]::new(2020, 1, $Day, 12, 0, 0, 0) }
}

Describe 'A shallow checkout that is frozen' {
    It 'is compared with its branch over the commits that it lacks' {
        Enter-Sandbox
        $lib = New-GitRepository lib
        $ids = 1..5 | ForEach-Object { Add-GitCommit $lib @{ a = "$_" } -Message "Commit $_" }
        $section = ([uri]::new($lib, 'Absolute')).AbsoluteUri, 'scm = git', 'scm_opts_co = --depth 1', "revision = $($ids[1])"
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $section } }
        $null = Update-Externals
        Invoke-Git -C lib rev-parse --is-shallow-repository | Should -Be true

        (Invoke-ExternalsStatus lib -Remote).Detail | Should -Be '3 behind, frozen'
        (Get-ExternalsLog lib).Message | Should -Be 'Commit 5', 'Commit 4', 'Commit 3'
    }
}

Describe 'Get-ExternalsLog, for what is waiting' {
    BeforeAll {
        Enter-Sandbox
        $git = New-GitRepository lib
        $first = Add-GitCommit $git @{ a = '1' } -Tag v1.9
        $null = Add-GitCommit $git @{ a = 'edge' } -Branch edge -Message 'On edge'
        $svn = New-SvnRepository icons @{ 'trunk/a' = '1'; 'f.txt' = '1' }
        $null = Add-SvnCommit $svn -Copy @{ trunk = 'tags/1.9' }
        $manifest = Format-Manifest ([ordered]@{
                float = $git; tagged = $git, 'revision = v1.9'; edge = $git, 'branch = edge', "revision = $first"
                held = "$svn/trunk", 'revision = 1'
            })
        $lines = "$svn/trunk icons", "$svn/tags/1.9 release", '^/.externals copy'
        $app = New-SvnRepository app @{ '.externals' = $manifest } -Externals @{ '.' = $lines }
        $null = Invoke-ExternalsCheckout $app app
        Set-Location app
        $null = Add-LocalCommit float
        $second = Add-GitCommit $git @{ a = '2' } -Message "Zwei ü`n`nBody" -Date (Get-Day 2) -Tag v1.10
        $null = Add-GitCommit $git @{ a = '3' } -Message Three -Tag v2.0-rc1
        $null = Add-SvnCommit $svn @{ 'trunk/a' = '2' } -Message "Deux é`n`nBody" -Author ann -Date (Get-Day 3)
        $null = Add-SvnCommit $svn -Copy @{ trunk = 'tags/1.10' } -Message Elsewhere
        $null = Add-SvnCommit $app @{ '.externals' = "$manifest`n" } -Message Main
    }

    It 'lists the missing commits of every kind of external, the newest first, and changes no file' {
        $before = Get-Snapshot
        (Get-ExternalsLog | Format-Commit) -replace '(?s)\n.*' | Should -Be '. Main', 'float Three', 'float Zwei ü',
        'tagged Three', 'tagged Zwei ü', 'edge On edge', 'held Deux é', 'icons Deux é', 'copy Main'
        Get-Snapshot | Should -Be $before
    }

    It 'gives the revision, author, date and whole message' {
        $commits = (Get-ExternalsLog float)[1], (Get-ExternalsLog icons)
        $commits.ForEach{ "$($_.Scm) $($_.Revision) $($_.Author) $($_.Date.ToString('u')) $($_.Message)" } |
            Should -BeExactly "Git $second Tester 2020-01-02 12:00:00Z Zwei ü`n`nBody",
            "Svn 3 ann 2020-01-03 12:00:00Z Deux é`n`nBody"
        $commits.Root | Should -Be $PWD.Path, $PWD.Path
    }

    It 'shows one line for a commit, under its project' {
        Get-ExternalsLog icons | Out-String -Width 80 | Should -Match '(?s)Path: icons.*\n3 +2020-01-0\d ann +Deux é\s*$'
    }

    It 'has status name a later version tag, only with -Remote' {
        (Invoke-ExternalsStatus -Remote).Where{ $_.NewestTag }.ForEach{ "$($_.Path) $($_.NewestTag)" } |
            Should -Be 'tagged v1.10', 'edge v1.10', 'release 1.10'
        (Invoke-ExternalsStatus release -Remote).Detail | Should -Be '1.10 is available'
        (Invoke-ExternalsStatus).Where{ $_.NewestTag } | Should -BeNullOrEmpty
    }

    It 'goes on after an external whose branch is gone' {
        Invoke-Git -C $git branch --quiet --delete --force edge
        (Assert-ErrorId BranchNotFound { Get-ExternalsLog edge, icons } -PassThru).Output.Path | Should -Be icons
    }
}

Describe 'Get-ExternalsLog, between two revisions' {
    BeforeEach { Enter-Sandbox }

    It 'gives the release notes of a git project, from pins and from dates, with nothing checked out' {
        $git, $svn, $fork = (New-GitRepository lib), (New-SvnRepository icons), (New-GitRepository other @{ a = 'other' })
        $ids = foreach ($day in 1, 3, 5, 7) {
            Add-GitCommit $git @{ a = "$day" } -Message "git $day" -Date (Get-Day $day)
            $null = Add-SvnCommit $svn @{ a = "$day" } -Message "svn $day" -Date (Get-Day $day)
        }
        $app = New-GitRepository app
        $old = [ordered]@{
            float = $git; pin = $git, "revision = $($ids[0])"; icons = $svn; same = $svn, 'revision = 1'
            swap = $git; dropped = $git
        }
        $null = Add-GitCommit $app @{ '.externals' = Format-Manifest $old } -Date (Get-Day 2) -Tag v1
        $null = Add-GitSubmodule $app sub $git $ids[0]
        Invoke-Git -C $app tag with-sub main
        $new = [ordered]@{
            float = $git; pin = $git, "revision = $($ids[1])"; icons = $svn; same = $svn, 'revision = 1'
            swap = $fork, 'revision = main'; added = $git
        }
        $null = Add-GitCommit $app @{ '.externals' = Format-Manifest $new } -Date (Get-Day 6) -Tag v2 -Message Release
        $null = Add-GitSubmodule $app sub $git $ids[1]
        Invoke-Git clone --quiet $app app

        $notes = Get-ExternalsLog -From v1 -To v2 -Root app -WarningVariable warnings -WarningAction SilentlyContinue
        $notes | Format-Commit |
            Should -Be '. Release', '. Edit', 'float git 5', 'float git 3', 'pin git 3', 'icons svn 5', 'icons svn 3'
        "$($warnings.Message | Sort-Object)" | Should -BeLike 'added is new since v1*swap: *share no history*'
        Get-ExternalsLog float -From v2 -Root app | Format-Commit | Should -Be 'float git 7'
        Get-ExternalsLog sub -From with-sub -Root app | Format-Commit | Should -Be 'sub git 3'
        Get-ExternalsLog pin -From v1 -To v2 -Root $app | Format-Commit | Should -Be 'pin git 3'
        Assert-ErrorId RevisionNotFound { Get-ExternalsLog -From nope -Root app }
        Assert-ErrorId InvalidArgument { Get-ExternalsLog -To v2 -Root app }
    }

    It 'gives those of a Subversion project between tags or numbers, with nested and file externals' {
        $url = New-SvnRepository app @{ 'trunk/a' = '1'; 'lib/a' = '1'; 'leaf/a' = '1'; f = '1' } -Externals @{
            trunk = '^/lib lib', '^/f f'; lib = '^/leaf leaf'
        }
        $null = Add-SvnCommit $url @{ 'trunk/a' = '2' } -Message 'Missed the tag'
        $null = Add-SvnCommit $url -Copy @{ 'trunk@1' = 'tags/1.0' }
        'lib/a', 'leaf/a', 'f' | ForEach-Object { $null = Add-SvnCommit $url @{ $_ = '2' } -Message "Edit $_" }
        $null = Add-SvnCommit $url -Copy @{ trunk = 'tags/2.0' } -Message 'Tag 2.0'
        $null = Add-SvnCommit $url @{ 'lib/a' = '3' } -Externals @{ lib = $null } -Message Later
        $null = Invoke-Svn checkout --depth empty $url/trunk app

        Get-ExternalsLog -From 1.0 -To tags/2.0 -Root app | Format-Commit |
            Should -Be '. Tag 2.0', '. Missed the tag', 'lib Edit lib/a', 'lib/leaf Edit leaf/a', 'f Edit f'
        Get-ExternalsLog -From 5 -Root app | Format-Commit | Should -Be 'lib Later', 'f Edit f'
        Assert-ErrorId RevisionNotFound { Get-ExternalsLog -From 3.0 -Root app }
    }
}

Describe 'Get-ExternalsLog, for submodules' {
    It 'lists what a submodule is missing only with -Recurse' {
        Enter-Sandbox
        Invoke-Git config --global protocol.file.allow always
        $inner, $app = (New-GitRepository inner @{ a = '1' }), (New-GitRepository app @{ a = '1' })
        $null = Add-GitSubmodule $app sub $inner -Settings 'branch=edge'
        $null = Invoke-ExternalsCheckout $app app
        $null = Add-GitCommit $inner @{ a = '2' } -Branch edge -Message Newer
        Get-ExternalsLog -Root app | Should -BeNullOrEmpty
        Get-ExternalsLog -Root app -Recurse | Format-Commit | Should -Be 'sub Newer'
    }
}
