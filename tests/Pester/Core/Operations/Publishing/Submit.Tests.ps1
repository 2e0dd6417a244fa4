BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Submit-Externals' {
    BeforeEach {
        Enter-Sandbox
        $tool = New-GitRepository tool @{ 'file.txt' = 'one' }
        $other = New-SvnRepository other @{ 'file.txt' = 'one' }
        $url = New-SvnRepository app @{
            'trunk/file.txt' = 'one'; 'lib/file.txt' = 'one'; 'held/file.txt' = 'one'; 'leaf/file.txt' = 'one'; 'files/f.txt' = 'one'
            'trunk/.externals' = Format-Manifest @{ tool = $tool }
        } -Externals @{ trunk = '^/lib lib', '^/held@1 held', "$other other", '^/files/f.txt f.txt'; held = '^/leaf leaf' }
        $null = Invoke-ExternalsCheckout $url/trunk
        Set-Location app
        'file.txt', 'lib/file.txt', 'held/file.txt', 'held/leaf/file.txt', 'other/file.txt', 'tool/file.txt', 'f.txt', 'tool/untracked.txt' | ForEach-Object { Set-File $_ mine }
    }

    It 'makes one revision for each repository, skips what is frozen, and pushes' {
        $results = Submit-Externals -Message '-Ünusual' -Push
        $results | Format-Outcome | Should -Be '. Committed', 'f.txt Committed', 'held Skipped', 'held/leaf Skipped', 'lib Committed', 'other Committed', 'tool Committed'
        $results.Where{ $_.Action -eq 'Skipped' }.Detail | Should -Be 'frozen at 1; left out: edits to file.txt', 'lies under held, which is frozen; left out: edits to file.txt'
        Invoke-Svn info --show-item revision $url | Should -Be 2
        (Invoke-Svn diff --summarize --change 2 $url).Count | Should -Be 3
        Invoke-Git -C $tool log -1 --format=%s --name-only | Should -Be '-Ünusual', '', file.txt
    }

    It 'commits only the selection, pushes later on request, and does nothing with -WhatIf' {
        Submit-Externals -Message No -Push -WhatIf | Where-Object Action -NE Skipped | Should -BeNullOrEmpty
        Submit-Externals -Message Tool -Name tool | Format-Outcome | Should -Be 'tool Committed'
        Invoke-Git -C $tool rev-list --count main | Should -Be 1
        (Submit-Externals -Message Tool -Name tool -Push).Detail | Should -Be 'pushed to origin/main; left out: untracked untracked.txt'
        Invoke-Git -C $tool rev-list --count main | Should -Be 2
        Invoke-Svn info --show-item revision $url | Should -Be 1
    }

    It 'warns of what others will not get' {
        Remove-Item lib/file.txt
        Set-File other/.externals
        $null = Submit-Externals -Message All -Push -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings -replace '.*(is unversioned|is missing).*', '$1' | Sort-Object | Should -Be 'is missing', 'is unversioned'
    }

    It 'holds back a Subversion commit that would pin a commit which only this machine has' {
        $null = Add-LocalCommit tool
        $null = Lock-External tool -WarningAction SilentlyContinue
        Assert-ErrorId RevisionNotFound { Submit-Externals -Message All } -Message "*held back*tool: *does not have*Committed: 'other'. Not committed: '.'*"
        Invoke-Svn info --show-item revision $url | Should -Be 1

        Invoke-Git -C tool push --quiet origin HEAD:main
        $null = Submit-Externals -Message All
        Invoke-Svn info --show-item revision $url | Should -Be 2
    }

    It 'says what was and was not committed when one fails' {
        $null = Add-SvnCommit $other @{ 'file.txt' = 'theirs' }
        $null = Add-GitCommit $tool @{ 'new.txt' = 'theirs' }
        $result = Assert-ErrorId OutOfDate { Submit-Externals -Message All -Push } -Message "other: *Committed: '.', 'f.txt', 'lib', 'tool'. Not committed: 'other'." -PassThru
        $result.Errors.Exception.Message -like 'tool: The push failed*' | Should -HaveCount 1
        $result.Output.Where{ $_.Path -eq 'tool' }.Detail | Should -Be 'not pushed; left out: untracked untracked.txt'
    }
}
