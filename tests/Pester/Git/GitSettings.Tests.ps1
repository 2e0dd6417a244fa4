BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'The status of a git checkout' {
    BeforeEach { Enter-Sandbox }

    It 'is what git says with <Case>' -Tag Unix -ForEach @(
        @{ Case = 'a deeper ignore file that lets a file in'; Files = @{ '.gitignore' = '*.json'; 'cfg/.gitignore' = '!app.json' }; Make = 'echo x > cfg/app.json' }
        @{ Case = 'a file let out of an ignored folder'; Files = @{ '.gitignore' = "logs/*`n!.keep" }; Make = 'mkdir logs; touch logs/.keep' }
        @{ Case = 'a folder let out of a pattern'; Files = @{ '.gitignore' = "[Bb]in/`n!tools/bin/" }; Make = 'mkdir -p tools/bin; touch tools/bin/x' }
        @{ Case = 'a link named like a folder pattern'; Files = @{ '.gitignore' = 'out/' }; Make = 'ln -s sub out' }
        @{ Case = 'an ignore file that is a link'; Files = @{ 'list' = "*.log`n.gitignore" }; Make = 'ln -s list .gitignore; touch a.log' }
        @{ Case = 'an empty repository inside'; Files = @{}; Make = 'git init -q inner' }
        @{ Case = 'an empty repository deep inside'; Files = @{}; Make = 'git init -q sub/new/inner' }
        @{ Case = 'a filter that was set up later'; Files = @{ '.gitattributes' = 'a.txt filter=up' }; Make = 'git config filter.up.clean "tr a-z A-Z"; touch -d yesterday sub/a.txt' }
        @{ Case = 'an edit outside the sparse folders'; Files = @{ 'in/b.txt' = 'b' }; Make = 'git sparse-checkout set in; mkdir sub; echo x > sub/a.txt' }
        @{ Case = 'a file that is only intended to be added'; Files = @{}; Make = 'touch new; git add -N new' }
    ) {
        Set-File .externals (Format-Manifest @{ lib = New-GitRepository lib ($Files + @{ 'sub/a.txt' = 'a' }) })
        $null = Update-Externals
        Invoke-Native sh '-ec', "cd lib; $Make"
        $status = Invoke-ExternalsStatus lib
        $listed = (Invoke-Program git '-C', lib, status, '--porcelain', '-uall').Output -split "`n" -replace '^ ?\S+ +', 'lib/' -replace '/$'
        $status.State | Should -Be Modified
        $status.Changes.Path | Should -Be $listed
    }

    It 'starts no git for each plain checkout' -Tag Unix {
        $lib = New-GitRepository lib @{ 'a.txt' = 'a' }
        Set-File .externals (Format-Manifest @{ one = $lib; two = $lib })
        $null = Update-Externals
        Watch-ProgramCall
        (Invoke-ExternalsStatus -SkipMain).State | Should -Be Clean, Clean
        (Get-ProgramCall).Line | Should -BeLike 'git config --list*'
    }
}

Describe 'The user''s git settings and state' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $app = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib }; '.gitignore' = "lib`n" }
        $null = Update-Externals
        $tip = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
    }

    It 'change no update: <_>' -ForEach @(
        'branch.main.mergeOptions=--squash'
        'branch.main.mergeOptions=--no-ff'
        'remote.origin.fetch=+refs/heads/*:refs/heads/*'
        'color.ui=always'
        'core.logAllRefUpdates=false'
    ) {
        Invoke-Git -C lib config @($_ -split '=', 2)
        $null = Update-Externals
        (Invoke-Git -C lib rev-parse HEAD), (Invoke-ExternalsStatus lib).State | Should -Be $tip, Clean
    }

    It 'do not stash an edit into a conflict' {
        Invoke-Git config --global merge.autoStash true
        Set-File lib/lib.txt mine
        Assert-ErrorId WorkWouldBeLost { Update-Externals } -Message '*lib.txt*'
        Get-File lib/lib.txt | Should -Be mine
    }

    It 'do not prune the user''s tags, nor fail on a tag that has moved' {
        'fetch.prune=true', 'fetch.pruneTags=true', 'remote.origin.tagOpt=--tags' | ForEach-Object { Invoke-Git -C lib config @($_ -split '=') }
        'mine', 'moved' | ForEach-Object { Invoke-Git -C lib tag $_ }
        Invoke-Git -C $lib tag moved main
        (Update-Externals lib).ToRevision | Should -Be $tip
        Invoke-Git -C lib tag | Should -Be mine, moved
    }

    It 'may keep the remote in an included file' {
        Invoke-Git -C lib config --unset remote.origin.url
        Invoke-Git config --file lib/.git/remotes.inc remote.origin.url $lib
        Invoke-Git -C lib config include.path remotes.inc
        Invoke-Git -C lib update-index --split-index
        (Update-Externals lib).ToRevision | Should -Be $tip
    }

    It 'stop the update of an external that is being bisected, but not of the externals of a main project that is' {
        Invoke-Git switch --quiet --detach
        '.', 'lib' | ForEach-Object { $null = Invoke-Git -C $_ bisect start }
        (Assert-ErrorId Conflict { Update-Externals } -Message "lib: *'git bisect reset'*" -PassThru).Output | Format-Outcome | Should -Be '. Skipped'
    }

    It 'give a new branch no local upstream' {
        Invoke-Git config --global branch.autoSetupMerge always
        $null = Switch-ExternalsBranch topic -Create
        Invoke-Git for-each-ref '--format=[%(upstream)]' refs/heads/topic | Should -Be '[]'
    }

    It 'may have a hook that updates the externals' -Tag Unix {
        $null = Add-GitCommit $app @{ 'app.txt' = 'other' } -Branch other
        $command = "Import-Module '$ModuleManifest'; (Update-Externals -ErrorAction Stop).ForEach{ `$_.Action } > ../said"
        Set-File ../hook.ps1 $command
        Copy-Item (Set-ShellScript hook "exec $(@(Get-PowerShellCommand).ForEach{ "'$_'" }) -NoProfile -File ../hook.ps1") .git/hooks/post-checkout
        Switch-ExternalsBranch other | Format-Outcome | Should -Be '. Switched', 'lib Unchanged'
        Get-Content ../said | Should -Be Skipped, Updated
    }
}
