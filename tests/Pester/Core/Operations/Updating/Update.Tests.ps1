BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Update-Externals' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $icons = New-SvnRepository icons @{ 'a/icon.txt' = 'one'; 'b/icon.txt' = 'one'; 'c/icon.txt' = 'one' }
        $sections = [ordered]@{ one = $lib; two = $lib; a = "$icons/a"; b = "$icons/b"; c = "$icons/c" }
        $app = Enter-Project git @{ '.externals' = Format-Manifest $sections; '.gitignore' = $sections.Keys }
        $null = Update-Externals
    }

    It 'updates the others when one has edits in the way, and names that one' {
        Set-File one/lib.txt mine
        $id = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        $result = Assert-ErrorId WorkWouldBeLost { Update-Externals one, two } -Message 'one: *lib.txt*' -PassThru
        $result.Terminated, $result.Errors[0].TargetObject.Path, $result.Output.ToRevision | Should -Be $false, one, $id
        (Get-File one/lib.txt), (Get-File two/lib.txt) | Should -Be mine, two
    }

    It 'reads the definitions again after the main project, and fills empty folders' {
        $null = Add-GitCommit $app @{ '.externals' = Format-Manifest ($sections + @{ three = $lib }) }
        Get-ChildItem one, a -Force | Remove-Item -Recurse -Force
        Update-Externals | Where-Object Action -NE Unchanged | Format-Outcome | Should -Be '. Updated', 'a CheckedOut', 'one CheckedOut', 'three CheckedOut'
    }

    It 'only fast-forwards, rebases on request, and undoes a rebase that conflicts' {
        $null = Add-LocalCommit one
        $conflicting = Add-LocalCommit two lib.txt mine
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        Assert-ErrorId Diverged { Update-Externals one } -Message '*-Rebase*'
        (Assert-ErrorId Conflict { Update-Externals one, two -Rebase } -PassThru).Output | Format-Outcome | Should -Be 'one Updated'
        Get-Snapshot one | Should -Be 'lib.txt=two', 'local.txt=local'
        Invoke-Git -C two rev-parse HEAD | Should -Be $conflicting
        Invoke-ExternalsStatus two | Format-Outcome | Should -Be 'two Clean'
    }

    It 'keeps both sides of a Subversion conflict, and reports it' {
        Set-File a/icon.txt mine
        $null = Add-SvnCommit $icons @{ 'a/icon.txt' = 'theirs' }
        Assert-ErrorId Conflict { Update-Externals a } -Message '*icon.txt*'
        Get-File a/icon.txt | Should -BeLike '*mine*theirs*'
        Invoke-ExternalsStatus a | Format-Outcome | Should -Be 'a Conflicted'
        Assert-ErrorId Conflict { Update-Externals }
    }

    It 'follows a default branch that was renamed' {
        Invoke-Git -C $lib branch --move main trunk
        Update-Externals one | Format-Outcome | Should -Be 'one Switched'
        Invoke-Git -C one rev-parse --abbrev-ref '@{upstream}' origin/HEAD | Should -Be origin/trunk, origin/trunk
    }

    It 'gives the same result as svn where working copies share one question' {
        $null = Add-SvnCommit $icons @{ 'b/icon.txt' = 'two' }
        $null = Update-Externals
        $null = Invoke-Svn update --revision 1 b/icon.txt
        Remove-Item c/icon.txt
        $null = Update-Externals -ThrottleLimit 1
        (Get-File b/icon.txt), (Get-File c/icon.txt) | Should -Be two, one
    }

    It 'needs no repository for what is frozen at its revision' {
        $null = Lock-External -All
        Remove-Item $lib, ([uri]$icons).LocalPath -Recurse -Force
        (Update-Externals -SkipMain).Action | Should -Be (, 'Unchanged' * 5)
    }

    It 'puts a detached external back on its branch, and leaves a detached main project' {
        Invoke-Git switch --quiet --detach
        Invoke-Git -C one switch --quiet --detach
        Update-Externals ., one | Format-Outcome | Should -Be '. Skipped', 'one Switched'
    }

    It 'takes a tag as the branch' {
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'tagged' } -Tag v1
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'later' }
        $null = Set-External one -Branch v1
        Remove-Item one -Recurse -Force
        $null = Update-Externals one
        Get-File one/lib.txt | Should -Be tagged
        Update-Externals one | Format-Outcome | Should -Be 'one Unchanged'
        Invoke-ExternalsStatus one | Format-Outcome | Should -Be 'one Clean'
    }

    It 'changes and fetches nothing with -WhatIf' {
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        Remove-Item a -Recurse -Force
        $before = Get-Snapshot
        Update-Externals -Force -Prune -WhatIf | Should -BeNullOrEmpty
        Get-Snapshot | Should -Be $before
        (Invoke-ExternalsStatus one).Behind | Should -Be 0
    }

    It 'counts commits offline, and asks the servers with -Remote' {
        $null = Add-LocalCommit one
        $null = Lock-External two
        2, 3 | ForEach-Object { $null = Add-GitCommit $lib @{ 'lib.txt' = $_ }; $null = Add-SvnCommit $icons @{ 'a/icon.txt' = $_ } }
        (Invoke-ExternalsStatus one, a).ForEach{ "$($_.Ahead)/$($_.Behind)" } | Should -Be '1/0', '/'
        (Invoke-ExternalsStatus one, two, a, b -Remote).ForEach{ "$($_.State) $($_.Ahead)/$($_.Behind)" } | Should -Be 'Clean 1/2', 'Clean 0/2', 'Clean /2', 'Clean /0'
    }

    It 'names each kind of change, and ignores what git ignores' {
        $null = Add-LocalCommit one gone.txt
        Invoke-Git -C one mv lib.txt 'mo ved.txt'
        Remove-Item one/gone.txt
        Set-File one/néw/file.txt
        Set-File one/.git/info/exclude '*.log'
        Set-File one/build.log
        (Invoke-ExternalsStatus one).Changes.ForEach{ "$_" } | Should -Be 'Deleted one/gone.txt', 'Renamed one/mo ved.txt', 'Untracked one/néw/file.txt'
    }

    It 'sees <change> in a Subversion working copy' -ForEach @(
        @{ Change = 'an edit of the same length'; Kind = 'Modified'; Make = { Set-File a/icon.txt two } }
        @{ Change = 'a new hidden file'; Kind = 'Untracked'; Make = { Set-File a/.new } }
        @{ Change = 'a missing file'; Kind = 'Deleted'; Make = { Remove-Item a/icon.txt } }
        @{ Change = 'a deletion that kept the file'; Kind = 'Deleted'; Make = { Invoke-Svn rm --keep-local a/icon.txt } }
        @{ Change = 'a property'; Kind = 'Modified'; Make = { Invoke-Svn propset a b a } }
        @{ Change = 'no change in a touched file'; Kind = $null; Make = { Set-File a/icon.txt one } }
    ) {
        $null = & $Make
        (Invoke-ExternalsStatus a).Changes.Kind | Should -Be $Kind
    }

    It 'never takes the main project for a broken external' {
        Remove-Item one/.git/* -Recurse -Force
        Set-File a/.svn/wc.db broken
        $result = Invoke-Captured { Invoke-ExternalsStatus }
        $result.Errors.TargetObject.Path | Should -Be one, a
        $result.Output.Path | Should -Be ., two, b, c
    }

    It 'serves git externals without svn, and says what to install for the others' -Tag Unix {
        $folder = New-Item ../only-git -ItemType Directory
        $null = New-Item $folder/git -ItemType SymbolicLink -Target (Get-Command git -CommandType Application)[0].Source
        $env:PATH = $folder
        $result = Assert-ErrorId ScmNotInstalled { Update-Externals } -Message '*nstall*' -PassThru
        $result.Errors.TargetObject.Path | Sort-Object | Should -Be a, b, c
        $result.Output | Format-Outcome | Should -Be '. Unchanged', 'one Unchanged', 'two Unchanged'
    }

    It 'works inside a git hook, whose variables name another repository' {
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        $env:GIT_DIR, $env:GIT_INDEX_FILE = "$PWD/.git", "$PWD/.git/index"
        Update-Externals one | Format-Outcome | Should -Be 'one Updated'
    }
}

Describe 'Switch-ExternalsBranch' {
    BeforeEach { Enter-Sandbox }

    It 'refuses an unknown <_> branch and stays where it is' -ForEach 'git', 'svn' {
        $null = Enter-Project $_
        Assert-ErrorId BranchNotFound { Switch-ExternalsBranch nope }
        (Invoke-ExternalsStatus).Branch | Should -BeIn main, trunk
    }

    It 'says what to add for an unusual Subversion layout, which a checkout by branch adds itself' {
        $url = New-SvnRepository app @{ 'current/.externals' = "[.]`nscm = svn`n" }
        $null = Add-SvnCommit $url @{ 'next/new.txt' = 'new' } -Copy @{ current = 'next' }
        $null = Invoke-ExternalsCheckout $url/current plain
        Assert-ErrorId BranchNotFound { Switch-ExternalsBranch next -Root plain } -Message "*Add 'repository*"
        $null = Invoke-ExternalsCheckout $url -Branch current
        Switch-ExternalsBranch next -Root app | Format-Outcome | Should -Be '. Switched'
        Get-File app/new.txt | Should -Be new
    }
}
