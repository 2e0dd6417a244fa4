BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'A <_> project with git and svn externals, over git daemon and svnserve' -ForEach 'git', 'svn' {
    BeforeAll {
        $scm = $_
        Enter-Sandbox
        $engine = New-GitRepository engine @{ 'engine.txt' = 'one' }
        $plugin = New-GitRepository plugin @{ 'plugin.txt' = 'stable' }
        $null = Add-GitCommit $plugin @{ 'plugin.txt' = 'edgy' } -Branch edge
        $libs = New-SvnRepository libs @{ 'icons/trunk/sub/icon.txt' = 'one'; 'fonts/trunk/font.txt' = 'one' }
        $git, $svn = (Start-GitDaemon).Url, (Start-SvnServer).Url
        if ($scm -eq 'git') {
            $null = New-GitRepository app @{ 'src/app.txt' = 'app' }
            $app = "$git/app.git"
            Invoke-Git clone --quiet $app first
        }
        else {
            $null = New-SvnRepository app @{ 'trunk/src/app.txt' = 'app'; 'branches/' = '' }
            $app = "$svn/app/trunk"
            $null = Invoke-Svn checkout $app first
        }

        function Publish {
            if ($scm -eq 'git') { Invoke-Git add --all } else { $null = Invoke-Svn add --force . }
            $null = Submit-Externals -Name . -Message 'Externals' -Push
        }
    }

    It 'gains four externals, and only its manifest and ignore entries change' {
        Set-Location first
        (Initialize-Externals).Scm | Should -Be $scm
        Install-External "$git/engine.git" lib/engine
        Install-External "$git/plugin.git" lib/plugin -Branch edge
        Install-External "$svn/libs/icons" assets/icons -Branch trunk
        (Install-External "$svn/libs/fonts/trunk").Path | Should -Be fonts
        Publish

        ($scm -eq 'git' ? (Invoke-Git status --porcelain) : (Invoke-Svn status)) | Should -BeNullOrEmpty
        (Get-Externals).Path | Should -Be lib/engine, lib/plugin, assets/icons, fonts
    }

    It 'is checked out elsewhere in one command, with edge tracking its remote' {
        Set-Location (Get-Sandbox).Work
        $results = Invoke-ExternalsCheckout $app second
        $results.Path | Sort-Object | Should -Be ., assets/icons, fonts, lib/engine, lib/plugin
        $results.Action | Select-Object -Unique | Should -Be CheckedOut
        Get-File second/lib/plugin/plugin.txt | Should -Be edgy
        Get-File second/assets/icons/sub/icon.txt | Should -Be one
        Invoke-Git -C second/lib/plugin rev-parse --abbrev-ref '@{upstream}' | Should -Be origin/edge
        (Invoke-ExternalsStatus -Root second).State | Select-Object -Unique | Should -Be Clean
    }

    It 'shows an edit in an svn external from <_>' -ForEach '.', 'src', 'lib/engine', 'assets/icons/sub' {
        $root = Join-Path (Get-Sandbox).Work second
        Set-File $root/assets/icons/sub/icon.txt edited
        Set-Location $root/$_
        $dirty = Invoke-ExternalsStatus | Where-Object IsDirty
        $dirty.Path, $dirty.State, $dirty.Changes.Path, $dirty.Changes.Kind | Should -Be assets/icons, Modified, assets/icons/sub/icon.txt, Modified
        Set-File $root/assets/icons/sub/icon.txt one
    }

    It 'holds a freeze against new commits, and takes them when unfrozen' {
        Set-Location (Join-Path (Get-Sandbox).Work second)
        (Get-Externals lib/*, icons | Lock-External).IsFrozen | Should -Be $true, $true, $true
        $null = Add-GitCommit $plugin @{ 'plugin.txt' = 'edgier' } -Branch edge
        $null = Add-SvnCommit $libs @{ 'icons/trunk/sub/icon.txt' = 'two'; 'fonts/trunk/font.txt' = 'two' }

        (Update-Externals | Where-Object Action -EQ Updated).Path | Should -Be fonts
        (Get-File lib/plugin/plugin.txt), (Get-File assets/icons/sub/icon.txt) | Should -Be edgy, one
        (Invoke-ExternalsStatus -SkipMain).State | Select-Object -Unique | Should -Be Clean

        $null = Unlock-External -All
        (Get-File lib/plugin/plugin.txt), (Get-File assets/icons/sub/icon.txt) | Should -Be edgier, two
        Invoke-Git -C lib/plugin branch --show-current | Should -Be edge
        (Invoke-ExternalsStatus).State | Select-Object -Unique | Should -Be Clean
    }

    It 'brings the externals of the branch that it switches to' {
        $branch, $back = $scm -eq 'git' ? ('next', 'main') : ('branches/next', 'trunk')
        Set-Location (Join-Path (Get-Sandbox).Work first)
        $null = Switch-ExternalsBranch $branch -Create
        $null = Set-External plugin -Branch main
        $null = Uninstall-External fonts -RemoveFiles
        $null = Install-External "$git/engine.git" lib/extra
        Publish

        Set-Location ../second
        $results = Switch-ExternalsBranch $branch
        $results.Where{ $_.Action -ne 'Unchanged' }.ForEach{ "$($_.Path) $($_.Action)" } | Sort-Object |
            Should -Be '. Switched', 'fonts Orphaned', 'lib/extra CheckedOut', 'lib/plugin Switched'
        Get-File lib/plugin/plugin.txt | Should -Be stable
        (Invoke-ExternalsStatus .).Branch | Should -Be $branch

        (Switch-ExternalsBranch $back -Prune | Where-Object Action -EQ Removed).Path | Should -Be lib/extra
        Get-File lib/plugin/plugin.txt | Should -Be edgier
    }
}
