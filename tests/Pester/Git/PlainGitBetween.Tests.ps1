BeforeAll {
    Import-Module $PSScriptRoot/../Support
    . $PSScriptRoot/../Core/Operations/Local/Projects.ps1
}

Describe 'After plain git has been used' {
    BeforeEach {
        Enter-Sandbox
        $lib = Enter-LibraryProject git git
    }

    It 'an update skips a bisected main project, also at a commit that -Revision once went to' {
        1..2 | ForEach-Object { Invoke-Git commit --quiet --allow-empty --message "Step $_" }
        $middle = Invoke-Git rev-parse HEAD~1
        $null = Update-Externals -Revision $middle
        $null = Update-Externals
        $null = Invoke-Git bisect start HEAD HEAD~2

        (Update-Externals).Where{ $_.Path -eq '.' }.Action | Should -Be Skipped
        Invoke-Git rev-parse HEAD | Should -Be $middle
    }

    It '<_> warns that it writes a commit for a tag that has moved, and its advice works' -ForEach 'Lock-External', 'Set-External' {
        Invoke-Git -C $lib.Url tag v2 main
        $null = Lock-External lib v2
        $null = Invoke-Git -C $lib.Url tag --force v2 edge

        (& $_ lib -Revision v2 -WarningVariable warned -WarningAction SilentlyContinue).Revision | Should -Be $lib.First
        "$warned" | Should -BeLike '*has moved the tag v2*git fetch --tags --force*'

        Invoke-Git -C lib fetch --quiet --tags --force
        (& $_ lib -Revision v2 -WarningVariable warned).Revision | Should -Be v2
        $warned | Should -BeNullOrEmpty
        Get-File lib/lib.txt | Should -Be 'edge'
    }

    It 'an update takes a moved tag that was fetched' {
        Invoke-Git -C $lib.Url tag v2 main
        $null = Lock-External lib v2
        $null = Invoke-Git -C $lib.Url tag --force v2 edge
        Invoke-Git -C lib fetch --quiet --tags --force

        $null = Update-Externals lib

        Get-File lib/lib.txt | Should -Be 'edge'
    }

    It "the log lists what the definition's branch would bring to an external on <_>" -ForEach 'topic', 'edge' {
        $null = Set-External lib -Branch main
        Invoke-Git -C lib switch --quiet @($_ -eq 'topic' ? '--create', $_ : $_)
        $new = Add-GitCommit $lib.Url @{ 'lib.txt' = 'two' }

        (Get-ExternalsLog lib).Revision | Should -Be $new
    }
}
