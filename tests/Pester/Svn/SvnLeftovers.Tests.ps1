BeforeAll {
    Import-Module $PSScriptRoot/../Support

    # Commits the definitions, and moves into a working copy that svn has made.
    function Enter-Trunk([hashtable] $Externals = @{}) {
        if ($Externals.Count) { $null = Add-SvnCommit $url -Externals $Externals }
        $null = Invoke-Svn checkout $url/trunk app
        Set-Location app
    }

    function Get-Change { @(Invoke-Svn status) -match '^[^X]' -notmatch '^ {4}X|^Performing' -replace '\\', '/' }
}

Describe 'What history leaves in a Subversion working copy' {
    BeforeEach {
        Enter-Sandbox
        $files = @{ 'trunk/a' = 'a'; 'trunk/sub/s' = 's'; 'old/s' = 'old'; 'lib/f' = 'f'; 'lib/g' = 'g'; 'lib/d/x' = 'x'; 'tags/' = '' }
        $url = New-SvnRepository app $files
    }

    It 'keeps the orphans of a deleted folder when a file external arrives there' {
        Enter-Trunk @{ 'trunk/sub' = '^/lib/d d', '^/lib/d kept'; 'lib/d' = '^/lib/g gen/g' }
        Set-File sub/d/gen/g mine
        $null = Add-SvnCommit $url -Delete trunk/sub -Externals @{ trunk = '^/lib/f sub/f', '^/lib/d sub/kept' }
        Update-Externals | Format-Outcome | Should -Contain 'sub/d Orphaned'
        (Get-File sub/d/gen/g), (Get-File sub/f), (Get-File sub/kept/x) | Should -Be mine, f, x
        Update-Externals -Prune -Force | Format-Outcome | Should -Contain 'sub/d Removed'
    }

    It 'keeps an edited file external of a reverted folder when another arrives there' {
        Enter-Trunk
        $null = (Invoke-Svn mkdir n), (Invoke-Svn propset svn:externals '^/lib/g g' n), (Invoke-Svn update)
        Set-File n/g mine
        $null = Invoke-Svn revert n
        $null = Install-External ^/lib/f n/f -Source SvnProperty
        (Get-File n/g), (Get-File n/f) | Should -Be mine, f
    }

    It 'carries ignored files into a replacement, and names those of a nested external' {
        $other = New-SvnRepository other @{ 'o' = 'o' }
        Enter-Trunk @{ trunk = '^/lib e'; lib = '^/old n' }
        'e/d/mine.o', 'e/n/nested.o' | ForEach-Object { Set-File $_ mine }
        $null = Add-SvnCommit $url -Externals @{ trunk = "$other e" }
        Assert-ErrorId WorkWouldBeLost { Update-Externals } -Message '*ignored files: n/nested.o.*'
        Remove-Item e/n/nested.o
        $null = Update-Externals
        (Get-File e/d/mine.o), (Get-File e/o), (Test-Path e/d/x) | Should -Be mine, o, $false
    }

    It 'keeps the versioned files in the folder of a checkout that is uninstalled' {
        Enter-Trunk
        $null = Install-External (New-GitRepository tool @{ t = 't' }) tool -Source Manifest
        Set-File tool/notes mine
        $null = Invoke-Svn add --parents --no-ignore tool/notes
        $null = Uninstall-External tool -RemoveFiles -Force
        (Get-File tool/notes), (Test-Path tool/t) | Should -Be mine, $false
    }

    It 'does not prune a shelf' {
        Enter-Trunk @{ trunk = '^/lib/d d' }
        Set-File d/x mine
        $env:SVN_EXPERIMENTAL_COMMANDS = 'shelf3'
        try {
            Push-Location d
            $null = Invoke-Svn x-shelve s1
            Pop-Location
            $null = Add-SvnCommit $url -Externals @{ trunk = $null }
            Assert-ErrorId WorkWouldBeLost { Update-Externals -Prune } -Message '*shelved changes*'
            $null = Invoke-Svn x-shelf-drop s1 d
        }
        finally { $env:SVN_EXPERIMENTAL_COMMANDS = $null }
        Update-Externals -Prune | Format-Outcome | Should -Contain 'd Removed'
    }

    It 'is neither tagged nor frozen when somebody has replaced a folder by a copy of older files' {
        $null = Add-SvnCommit $url -Externals @{ tags = '^/trunk t' }
        $null = Invoke-Svn checkout $url/tags outer
        $null = Add-SvnCommit $url -Delete trunk/sub -Copy @{ old = 'trunk/sub' }
        Set-Location outer/t
        Set-File a mine
        $null = Invoke-Svn commit -m Mine
        Assert-ErrorId OutOfDate { New-ExternalsTag 1 -Root . }
        Set-Location ..
        Assert-ErrorId OutOfDate { Lock-External t }
        Get-File t/sub/s | Should -Be s
    }

    It 'is neither tagged nor frozen while an orphan hides a file, and shows an edit to the orphan' {
        $null = Add-SvnCommit $url -Externals @{ lib = '^/old/s s' }
        Enter-Trunk @{ trunk = '^/lib/f f', '^/lib e' }
        $null = Add-SvnCommit $url @{ 'trunk/f' = 'real'; 'lib/s' = 'real' } -Externals @{ trunk = '^/lib e'; lib = $null }
        $null = Update-Externals
        Assert-ErrorId OutOfDate { New-ExternalsTag 1 } -Message '*no longer defined: f.*-Prune*'
        Assert-ErrorId OutOfDate { Lock-External e } -Message '*no longer defined: s.*-Prune*'

        Set-File f mine
        Invoke-ExternalsStatus | Format-Outcome | Should -Be '. Modified', 'e Clean'
        Assert-ErrorId WorkWouldBeLost { Update-Externals -Prune } -Message '*Move the file elsewhere*'
        Move-Item f ../mine
        $null = Update-Externals -Prune
        $null = Update-Externals
        $null = New-ExternalsTag 1
        (Get-File f), (Get-File e/s) | Should -Be real, real
    }

    It 'warns in a tag of a nested line that has a revision but no peg' {
        Enter-Trunk @{ trunk = '^/lib/d d'; 'lib/d' = '-r1 ^/old loose', '^/old@1 firm' }
        $null = New-ExternalsTag 1 -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike 'd/loose has no peg*'
        $warnings.Count | Should -Be 1
    }

    It 'does not bring back a folder whose deletion was the last commit' {
        Enter-Trunk
        $null = (Invoke-Svn rm sub), (Invoke-Svn commit -m Delete)
        $null = Install-External ^/lib/f sub/f -Source SvnProperty
        Test-Path sub/s | Should -BeFalse
        $null = Update-Externals
        Get-Change | Should -Be ' M      .'
        Get-File sub/f | Should -Be f
    }

    It 'asks for an update before a file external takes the place of a file whose deletion was the last commit' {
        Enter-Trunk
        $null = (Invoke-Svn rm a), (Invoke-Svn commit -m Delete)
        Assert-ErrorId OutOfDate { Install-External ^/lib/f a -Source SvnProperty } -Message '*Run Update-Externals*'
        $null = Update-Externals
        $null = Install-External ^/lib/f a -Source SvnProperty
        Set-File a mine
        $null = Update-Externals
        Get-File a | Should -Be mine
    }

    It 'skips a file external in an excluded folder' {
        Enter-Trunk
        $null = Invoke-Svn update --set-depth exclude sub
        $null = Add-SvnCommit $url -Externals @{ trunk = '^/lib/f sub/f', '^/lib/d sub/d' }
        Update-Externals | Format-Outcome | Should -Contain 'sub/f Skipped'
        $null = Invoke-Svn update
        $null = Add-SvnCommit $url @{ 'lib/f' = 'new' }
        Update-Externals | Format-Outcome | Should -Contain 'sub/f Skipped'
        $null = Invoke-Svn update --force sub
        $null = Update-Externals
        (Get-File sub/f), (Get-File sub/s), (Get-File sub/d/x) | Should -Be new, s, x
    }

    It 'names a conflicted file external in an unversioned folder, and the way to resolve it' {
        Enter-Trunk @{ trunk = '^/lib/f gen/deep/f' }
        Set-File gen/deep/f mine
        $null = Add-SvnCommit $url @{ 'lib/f' = 'theirs' }
        Assert-ErrorId Conflict { Update-Externals } -Message '*svn add --parents --depth empty "*deep"*svn revert "*deep" "*gen"*'
        Assert-ErrorId Conflict { Submit-Externals -Message Mine } -Message '*as in f. *'
        $null = Invoke-Svn add --parents --depth empty gen/deep
        $null = (Invoke-Svn resolve --accept mine-full gen/deep/f), (Invoke-Svn revert gen/deep gen)
        Invoke-ExternalsStatus | Format-Outcome | Should -Be '. Clean', 'gen/deep/f Modified'
    }

    It 'says what to do when a folder external becomes a file, or an edited file external another file' {
        Enter-Trunk @{ trunk = '^/lib/d e', '^/lib/f f' }
        Set-File f mine
        $null = Add-SvnCommit $url -Externals @{ trunk = '^/lib/f e', '^/lib/g f' }
        $result = Assert-ErrorId DestinationOccupied, WorkWouldBeLost { Update-Externals } -Message '*Move the folder elsewhere*' -PassThru
        "$($result.Errors)" | Should -BeLike '*Move the file elsewhere*'
        (Submit-Externals -Message Mine | Where-Object Path -EQ f).Detail | Should -BeLike '*left out: edits to f'
        Move-Item e, f ..
        $null = Update-Externals
        Get-File e | Should -Be f
        Get-File f | Should -Be g
    }
}
