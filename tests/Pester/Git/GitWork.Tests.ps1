BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'A git external that has been worked in' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one'; 'other.txt' = 'one'; '.gitignore' = "*.env`nbuild/`n" }
        $app = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib }; '.gitignore' = "lib`n" }
        $null = Update-Externals
    }

    It 'is not removed with <Work>' -ForEach @(
        @{ Work = 'a commit that only a tag holds'; Named = 'the tag keep'; Make = {
                Invoke-Git -C lib switch --quiet --detach; $null = Add-LocalCommit lib; Invoke-Git -C lib tag keep; Invoke-Git -C lib switch --quiet main } }
        @{ Work = 'a tag message of the user''s'; Named = 'the tag v1'; Make = { Invoke-Git -C lib tag --annotate --message Notes v1 } }
        @{ Work = 'notes'; Named = 'refs/notes/commits'; Make = { Invoke-Git -C lib notes add --message Mine } }
        @{ Work = 'a ref to a blob'; Named = 'refs/keep/blob'; Make = {
                Set-File blob mine; Invoke-Git -C lib update-ref refs/keep/blob (Invoke-Git -C lib hash-object -w ../blob) } }
        @{ Work = 'a bisection'; Named = 'bisection'; Make = { $null = Invoke-Git -C lib bisect start } }
        @{ Work = 'a linked worktree'; Named = 'side'; Make = { Invoke-Git -C lib worktree add --quiet --detach ../../side } }
        @{ Work = 'a commit in a deleted worktree'; Named = 'deleted worktree'; Make = {
                Invoke-Git -C lib worktree add --quiet --detach ../../side; $null = Add-LocalCommit ../side; Remove-Item ../side -Recurse -Force } }
        @{ Work = 'an ignored bare repository'; Named = 'build/x.git'; Make = { Invoke-Git init --quiet --bare lib/build/x.git } }
        @{ Work = 'a pushed commit that the server has dropped unseen'; Named = 'main, which no server has'; Make = {
                $null = Add-LocalCommit lib; Invoke-Git -C lib push --quiet; Invoke-Git -C $lib update-ref refs/heads/main main~1 } }
        @{ Work = 'a dropped commit that no reflog explains'; Named = 'main, which no server has'; Make = {
                $null = Add-LocalCommit lib; Invoke-Git -C lib push --quiet; Invoke-Git -C $lib update-ref refs/heads/main main~1
                Invoke-Git -C lib reflog expire --expire=now --all } }
        @{ Work = 'a pushed commit whose server has gone'; Named = 'could not be asked'; Make = {
                $null = Add-LocalCommit lib; Invoke-Git -C lib push --quiet; Remove-Item $lib -Recurse -Force } }
    ) {
        & $Make
        Assert-ErrorId WorkWouldBeLost { Uninstall-External lib -RemoveFiles } -Message "*$Named*"
        'lib/.git' | Should -Exist
        (Get-Externals).Path | Should -Be lib
    }

    It 'is removed with <State>' -ForEach @(
        @{ State = 'a pushed commit that others have built on'; Make = {
                $null = Add-LocalCommit lib; Invoke-Git -C lib push --quiet; $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' } } }
        @{ State = 'commits that the server gave and then dropped'; Make = {
                $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }; $null = Update-Externals
                Invoke-Git -C $lib update-ref refs/heads/main main~1; Invoke-Git -C lib fetch --quiet } }
        @{ State = 'a pin on a branch that has since been pruned'; Make = {
                $id = Add-GitCommit $lib @{ 'lib.txt' = 'trial' } -Branch trial; Invoke-Git -C lib fetch --quiet; $null = Lock-External lib $id
                Invoke-Git -C $lib branch --quiet -D trial; Invoke-Git -C lib fetch --quiet --prune } }
        @{ State = 'a worktree that was deleted'; Make = { Invoke-Git -C lib worktree add --quiet --detach ../../side; Remove-Item ../side -Recurse -Force } }
        @{ State = 'no commit of its own, and no server'; Make = { Remove-Item $lib -Recurse -Force } }
    ) {
        & $Make
        Uninstall-External lib -RemoveFiles | Format-Outcome | Should -Be 'lib Removed'
        'lib' | Should -Not -Exist
    }

    It 'is removed with a name that is not UTF-8' -Tag Unix {
        Invoke-Native sh '-ec', 'cd lib; n=$(printf "caf\351"); mkdir "$n"; echo x > "$n/$n"; git add -A; git commit -qm x; git push -q'
        $null = Uninstall-External lib -RemoveFiles
        Get-ChildItem -Force -Name | Should -Be .git, .externals
    }

    It 'is examined again after the question' {
        $child = Start-Program (@(Get-PowerShellCommand)[0]) (@(Get-PowerShellCommand | Select-Object -Skip 1) + '-NoProfile', '-Command', @"
Import-Module '$ModuleManifest'
Uninstall-External lib -RemoveFiles -Verbose 4>&1 | Where-Object { "`$_" -like 'Performing*' } | ForEach-Object { Set-Content lib/lib.txt mine }
"@)
        (Wait-Program $child).Error | Should -BeLike '*would lose*'
        Get-File lib/lib.txt | Should -BeLike 'mine*'
    }

    It 'keeps its ignored files when it is replaced, unless the new checkout has one of them' {
        $other = New-GitRepository other @{ 'build/make.txt' = 'theirs'; 'sample.env' = 'theirs' }
        'lib/my.env', 'lib/build/out.txt', 'lib/sample.env' | ForEach-Object { Set-File $_ mine }
        Assert-ErrorId WorkWouldBeLost { Set-External lib -Repository $other } -Message '*ignored files: sample.env.*'
        Get-File lib/lib.txt | Should -Be one
        Remove-Item lib/sample.env
        $null = Set-External lib -Repository $other
        Get-Snapshot lib | Should -Be 'build/', 'build/make.txt=theirs', 'build/out.txt=mine', 'my.env=mine', 'sample.env=theirs'
    }

    It 'keeps an ignored file that <Source> would write in a rebase' -ForEach @(
        @{ Source = 'the remote'; Make = { Add-GitCommit $lib @{ 'my.env' = 'theirs' } } }
        @{ Source = 'a new submodule'; Make = { Add-GitSubmodule $lib my.env $app } }
        @{ Source = 'a folder that the remote has renamed'; Make = {
                Add-GitCommit $lib @{ 'old/a.txt' = 'a' }; Update-Externals lib -Rebase
                Set-File lib/old/my.env old; Invoke-Git -C lib add --force old/my.env; Invoke-Git -C lib commit --quiet --message Add
                Add-GitCommit $lib @{ 'old/a.txt' = $null; 'a.txt' = 'a' } } }
        @{ Source = 'a local commit'; Make = {
                Add-GitCommit $lib @{ 'lib.txt' = 'two' }
                Set-File lib/my.env old; Invoke-Git -C lib add --force my.env; Invoke-Git -C lib commit --quiet --message Add
                Invoke-Git -C lib rm --quiet my.env; Invoke-Git -C lib commit --quiet --message Remove } }
    ) {
        $null = (Add-LocalCommit lib), (& $Make)
        Set-File lib/my.env mine
        Assert-ErrorId WorkWouldBeLost { Update-Externals lib -Rebase } -Message '*my.env*'
        Get-File lib/my.env | Should -Be mine
    }

    It 'keeps an edit that git overlooks out of a rebase' {
        $null = (Add-LocalCommit lib lib.txt mine), (Add-GitCommit $lib @{ 'lib.txt' = 'theirs' })
        Invoke-Git -C lib update-index --assume-unchanged other.txt
        Set-File lib/other.txt mine
        Assert-ErrorId WorkWouldBeLost { Update-Externals lib -Rebase } -Message '*other.txt*'
        Get-File lib/other.txt | Should -Be mine
    }

    It 'has the file of a conflict named, without git''s progress' {
        $null = (Add-LocalCommit lib lib.txt mine), (Add-GitCommit $lib @{ 'lib.txt' = 'theirs' })
        $result = Assert-ErrorId Conflict { Update-Externals lib -Rebase } -Message '*conflicts in lib.txt*' -PassThru
        "$($result.Errors)" | Should -Not -Match 'Rebasing|Auto-merging'
    }

    It 'survives a rebase of the main project that puts a file in its place' {
        $id = Add-LocalCommit lib
        $null = (Add-LocalCommit .), (Add-GitCommit $app @{ 'lib' = 'a file'; '.externals' = '' })
        Assert-ErrorId WorkWouldBeLost { Update-Externals -Rebase -Prune } -Message '*at lib*unpushed*'
        Invoke-Git -C lib rev-parse HEAD | Should -Be $id
    }

    It 'gives way to a tracked folder with -Prune, and comes back' {
        $null = Add-GitCommit $app @{ 'lib/lib.txt' = 'vendored'; '.externals' = ''; '.gitignore' = '' } -Branch vendored
        Assert-ErrorId WorkWouldBeLost { Switch-ExternalsBranch vendored } -Message '*-Prune*'
        Switch-ExternalsBranch vendored -Prune | Format-Outcome | Should -Be '. Switched', 'lib Removed'
        (Get-ChildItem lib -Force -Name), (Get-File lib/lib.txt) | Should -Be lib.txt, vendored
        Switch-ExternalsBranch main | Format-Outcome | Should -Be '. Switched', 'lib CheckedOut'
    }

    It 'leaves the files that the main project has come to track when it is pruned' {
        $null = Add-GitCommit $app @{ 'lib/lib.txt' = 'vendored'; '.externals' = '' }
        Invoke-Git pull --quiet
        Update-Externals -Prune | Format-Outcome | Should -Be '. Unchanged', 'lib Removed'
        Get-Snapshot lib | Should -Be 'lib.txt=vendored'
        Invoke-Git status --porcelain | Should -BeNullOrEmpty
    }

    It 'is not put over tracked files, even with -Force' {
        $null = Add-LocalCommit . src/code.txt
        Assert-ErrorId DestinationOccupied { Install-External $lib src -Force } -Message '*code.txt*'
        Get-Snapshot src | Should -Be 'code.txt=local'
    }

    It 'no longer hides the path of an inner external that was pruned' {
        Set-File .externals (Format-Manifest @{ lib = $lib; 'lib/plugin' = $lib })
        $null = Update-Externals
        Set-File .externals (Format-Manifest @{ lib = $lib })
        $null = Update-Externals -Prune
        Set-File lib/plugin/new.txt mine
        (Invoke-ExternalsStatus lib).Changes.Path | Should -Be lib/plugin/new.txt
    }

    It 'keeps its .git if it began as an export that broke off' {
        Set-File lib/.git/externals-export
        $id = Add-LocalCommit lib
        Export-Externals -NoMetadata | Format-Outcome | Should -Be 'lib Skipped'
        Invoke-Git -C lib rev-parse HEAD | Should -Be $id
        $null = Update-Externals
        Get-Leftover | Should -BeNullOrEmpty
    }

    It 'takes its worktrees along to a new path' {
        Invoke-Git -C lib worktree add --quiet --detach ../../side
        $null = Set-External lib -NewPath vendor/lib
        Invoke-Git -C ../side rev-parse --git-common-dir | Should -BeLike '*vendor/lib/.git'
    }

    It 'shows its edits in status after its definition has gone' {
        Set-File lib/lib.txt mine
        Set-File .externals
        $orphan = Invoke-ExternalsStatus -SkipMain
        $orphan.Path, $orphan.State, $orphan.Changes.Path | Should -Be lib, Orphaned, lib/lib.txt
    }
}
