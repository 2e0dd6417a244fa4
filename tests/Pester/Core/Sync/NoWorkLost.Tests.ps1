BeforeAll { Import-Module $PSScriptRoot/../../Support }

Describe 'Work in an external' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one'; '.gitignore' = "ignored`n" }
        $icons = New-SvnRepository icons @{ 'icon.txt' = 'one' }
        $app = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib; icons = $icons }; '.gitignore' = "lib`nicons`n" }
        $null = Update-Externals
    }

    It 'is not removed without -Force when it is <work>' -ForEach @(
        @{ Work = 'a changed file'; Name = 'lib'; Named = 'lib.txt'; Make = { Set-File lib/lib.txt mine } }
        @{ Work = 'a staged file'; Name = 'lib'; Named = 'new.txt'; Make = { Set-File lib/new.txt; Invoke-Git -C lib add new.txt } }
        @{ Work = 'an unversioned file that the settings hide'; Name = 'lib'; Named = 'a/new.txt'; Make = {
                Set-File lib/a/new.txt; Invoke-Git -C lib config status.showUntrackedFiles no } }
        @{ Work = 'a change that git was told to overlook'; Name = 'lib'; Named = 'lib.txt'; Make = {
                Invoke-Git -C lib update-index --assume-unchanged lib.txt; Set-File lib/lib.txt mine } }
        @{ Work = 'a stash'; Name = 'lib'; Named = 'stash'; Make = { Set-File lib/lib.txt mine; Invoke-Git -C lib stash --quiet } }
        @{ Work = 'a commit on another branch'; Name = 'lib'; Named = 'topic'; Make = {
                Invoke-Git -C lib switch --quiet --create topic; $null = Add-LocalCommit lib; Invoke-Git -C lib switch --quiet main } }
        @{ Work = 'a commit on a detached HEAD'; Name = 'lib'; Named = 'detached'; Make = { Invoke-Git -C lib switch --quiet --detach; $null = Add-LocalCommit lib } }
        @{ Work = 'a change in an ignored checkout inside'; Name = 'lib'; Named = 'in ignored*icon.txt'; Make = {
                $null = Invoke-Svn checkout $icons lib/ignored; Set-File lib/ignored/icon.txt mine } }
        @{ Work = 'a changed svn file'; Name = 'icons'; Named = 'icon.txt'; Make = { Set-File icons/icon.txt mine } }
        @{ Work = 'an unversioned svn file'; Name = 'icons'; Named = 'new.txt'; Make = { Set-File icons/new.txt } }
        @{ Work = 'a changed svn property'; Name = 'icons'; Named = 'icon.txt'; Make = { $null = Invoke-Svn propset a b icons/icon.txt } }
        @{ Work = 'files with no SCM folder'; Name = 'icons'; Named = 'no checkout'; Make = { Remove-Item icons/.svn -Recurse -Force } }
        @{ Work = 'in a broken checkout'; Name = 'lib'; Named = 'cannot be examined'; Make = { Remove-Item lib/.git/HEAD -Force } }
    ) {
        & $Make
        $before = Get-Snapshot
        Assert-ErrorId WorkWouldBeLost { Uninstall-External $Name -RemoveFiles } -Message "*$Named*"
        Get-Snapshot | Should -Be $before
        $null = Uninstall-External $Name -RemoveFiles -Force
        $Name | Should -Not -Exist
    }

    It 'survives checking the project out again' {
        Invoke-Git -C lib switch --quiet --create topic
        $id = Add-LocalCommit lib
        Set-Location ..
        Invoke-ExternalsCheckout $app app | Format-Outcome | Should -Be '. Unchanged', 'icons Unchanged', 'lib Skipped'
        Invoke-Git -C app/lib rev-parse topic | Should -Be $id
    }

    It 'is not what a tag alone leads to' {
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'release' } -Branch gone -Tag v1
        Invoke-Git -C $lib branch --quiet -D gone
        $null = Lock-External lib v1
        Uninstall-External lib, icons -RemoveFiles | Format-Outcome | Should -Be 'icons Removed', 'lib Removed'
    }

    It 'keeps a dropped external as an orphan until it is pruned, and prunes only what holds none' {
        Set-File icons/icon.txt mine
        $null = Add-GitCommit $app @{ '.externals' = '' }
        Update-Externals | Format-Outcome | Should -Be '. Updated', 'icons Orphaned', 'lib Orphaned'
        (Assert-ErrorId WorkWouldBeLost { Update-Externals -Prune } -PassThru).Output | Format-Outcome | Should -Be '. Unchanged', 'icons Orphaned', 'lib Removed'
        Get-File icons/icon.txt | Should -Be mine
        Update-Externals -Prune -Force | Format-Outcome | Should -Be '. Unchanged', 'icons Removed'
    }

    It 'prunes nothing when the manifest cannot be read' {
        Set-File .externals '<<<<<<< HEAD'
        Assert-ErrorId InvalidManifest { Update-Externals -Prune -Force }
        'lib', 'icons' | Should -Exist
    }

    It 'replaces an entry that went from svn to git only when it holds none' {
        Set-File .externals (Format-Manifest @{ lib = $lib; icons = $lib })
        Set-File icons/icon.txt mine
        $status = Invoke-ExternalsStatus icons
        $status.State, $status.IsDirty | Should -Be Mismatched, $true
        Assert-ErrorId WorkWouldBeLost { Update-Externals icons }
        Set-File icons/icon.txt one
        Update-Externals icons | Format-Outcome | Should -Be 'icons CheckedOut'
        'icons/.svn' | Should -Not -Exist
    }

    It 'keeps the old checkout when its replacement cannot be fetched' {
        Set-File .externals (Format-Manifest @{ lib = $lib; icons = "$lib-nope.git" })
        Assert-ErrorId RepositoryNotFound { Update-Externals icons -Force }
        Get-File icons/icon.txt | Should -Be one
    }

    It 'does not leave commits behind on a detached HEAD' {
        $null = Lock-External lib
        $id = Add-LocalCommit lib
        Assert-ErrorId WorkWouldBeLost { Update-Externals lib }
        Assert-ErrorId WorkWouldBeLost { Unlock-External lib }
        Invoke-Git -C lib rev-parse HEAD | Should -Be $id
        (Unlock-External lib -Force).IsFrozen | Should -BeFalse
    }

    It 'updates exported files only with -Force' {
        Remove-Item lib/.git -Recurse -Force
        Invoke-ExternalsStatus lib | Format-Outcome | Should -Be 'lib Exported'
        Assert-ErrorId DestinationOccupied { Update-Externals lib }
        Update-Externals lib -Force | Format-Outcome | Should -Be 'lib CheckedOut'
    }

    It 'is not overwritten by a branch of the main project that has files there' {
        $null = Add-GitCommit $app @{ 'lib/lib.txt' = 'vendored'; '.externals' = '' } -Branch vendored
        Set-File lib/lib.txt mine
        Assert-ErrorId WorkWouldBeLost { Switch-ExternalsBranch vendored }
        Get-File lib/lib.txt | Should -Be mine
    }
}
