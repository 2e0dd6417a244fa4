BeforeAll {
    Import-Module $PSScriptRoot/../Support

    function Enter-Library {
        Enter-Sandbox
        $script:lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $script:app = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib }; '.gitignore' = "lib`ntwin`n" }
        $null = Update-Externals -SkipMain
    }

    function New-Fork([string] $Name = 'fork') {
        $fork = Join-Path (Get-Sandbox).Repositories "$Name.git"
        Invoke-Git clone --quiet --bare $lib $fork
        $fork
    }

    # The refs of a repository that are at a commit with this message.
    function Get-RefAt([string] $Repository, [string] $Message) {
        @(Invoke-Git -C $Repository for-each-ref '--format=%(refname:short) %(subject)') -like "* $Message" -replace ' .*'
    }

    function Submit-Library { Submit-Externals -Name lib -Message Mine -Push }
}

Describe 'Where Submit-Externals pushes' {
    BeforeEach {
        Enter-Library
        Set-File lib/lib.txt mine
    }

    It 'is <Detail> with <Settings>' -ForEach @(
        @{ Settings = 'push.default upstream'; OnOrigin = 'main'; Detail = 'origin/main' }
        @{ Settings = 'push.default current'; OnOrigin = 'topic'; Detail = 'origin/topic' }
        @{ Settings = 'remote.origin.push refs/heads/topic:refs/heads/review/topic'; OnOrigin = 'review/topic'; Detail = 'origin/review/topic' }
        @{ Settings = 'remote.pushDefault fork'; OnFork = 'topic'; Detail = 'fork/topic' }
        @{ Settings = 'remote.pushDefault origin', 'branch.topic.pushRemote fork'; OnFork = 'topic'; Detail = 'fork/topic' }
        @{ Settings = 'push.default current', 'remote.origin.pushurl FORK'; OnFork = 'topic'; Detail = 'origin/topic' }
        @{ Settings = 'push.default current', 'url.FORK.pushInsteadOf LIB'; OnFork = 'topic'; Detail = 'origin/topic' }
        @{ Settings = 'push.default upstream', 'branch.topic.remote .'; OnOrigin = 'topic'; Detail = 'origin/topic' }
        @{ Settings = 'remote.pushDefault fork', 'remote.fork.mirror true'; OnFork = 'topic'; Detail = '*fork/topic*' }
    ) {
        $fork = New-Fork
        Invoke-Git -C lib remote add fork $fork
        Invoke-Git -C lib switch --quiet --create topic origin/main
        foreach ($setting in $Settings) {
            $key, $value = $setting.Split().Replace('FORK', $fork).Replace('LIB', $lib)
            Invoke-Git -C lib config $key $value
        }
        (Submit-Library).Detail | Should -BeLike "pushed to $Detail"
        "$(Get-RefAt $lib Mine)" | Should -Be "$OnOrigin"
        "$(Get-RefAt $fork Mine)" | Should -Be "$OnFork"
    }

    It 'is nowhere when git refuses, with push.default <_>, and the commit stays' -ForEach 'simple', 'nothing' {
        Invoke-Git -C lib switch --quiet --create topic origin/main
        Invoke-Git config --global push.default $_
        $result = Assert-ErrorId ScmFailed { Submit-Library } -Message 'lib: The push failed (topic to origin)*' -PassThru
        $result.Output.Action, $result.Output.Detail | Should -Be Committed, 'not pushed'
        Get-RefAt $lib Mine | Should -BeNullOrEmpty
    }

    It 'is its own name for a branch with no upstream, which it then follows, with the tags that git adds' {
        Invoke-Git -C lib switch --quiet --create topic
        Invoke-Git -C lib config push.followTags true
        Invoke-Git -C lib tag --annotate --message Release v1
        (Submit-Library).Detail | Should -Be 'pushed to origin/topic, tag v1'
        Invoke-Git -C lib rev-parse --abbrev-ref '@{upstream}' | Should -Be origin/topic
        Invoke-Git -C $lib tag | Should -Be v1
        (Submit-Library).Detail | Should -BeNullOrEmpty
    }

    It 'is named by -WhatIf, with what is left out' {
        Set-File lib/new.c
        (Invoke-PowerShell { Submit-Externals -Message Mine -Push -WhatIf }).Output |
            Should -BeLike '*"Commit and push to origin/main; left out: untracked new.c" on target "lib"*'
        Invoke-Git -C lib status --porcelain | Should -Be ' M lib.txt', '?? new.c'
    }

    It 'is OutOfDate when another push gets there first' -Tag Unix {
        $theirs = Add-GitCommit $lib @{ 'theirs.txt' = 'x' } -Branch other
        Copy-Item (Set-ShellScript pre-push "git --git-dir='$lib' update-ref refs/heads/main $theirs") lib/.git/hooks
        Assert-ErrorId OutOfDate { Submit-Library } -Message '*Update-Externals -Rebase*'
    }

    It 'is OutOfDate for one of two externals of one repository' {
        $null = Install-External $lib twin
        Set-File twin/lib.txt other
        (Assert-ErrorId OutOfDate { Submit-Externals -SkipMain -Message Mine -Push } -PassThru).Errors | Should -HaveCount 1
    }
}

Describe 'A commit that upstream withdrew' {
    BeforeEach {
        Enter-Library
        $good = Invoke-Git -C $lib rev-parse main
        $null = Add-GitCommit $lib @{ 'leak.txt' = 'secret' }
    }

    It 'is not pushed back <When>, and the advice works' -ForEach @(
        @{ When = 'before a fetch'; Prepare = {} }
        @{ When = 'after a fetch'; Prepare = { Invoke-Git -C lib fetch --quiet } }
        @{ When = 'on a new branch'; Prepare = { Invoke-Git -C lib fetch --quiet; Invoke-Git -C lib switch --quiet --create topic } }
        @{ When = 'although another branch has it'; Prepare = { Invoke-Git -C lib push --quiet origin main:kept } }
        @{ When = 'after its branch was deleted'; Prepare = { Invoke-Git -C $lib branch --move main trunk; Invoke-Git -C lib fetch --quiet --prune } }
        @{ When = 'to a fork'; Prepare = { Invoke-Git -C lib remote add fork (New-Fork); Invoke-Git -C lib config remote.pushDefault fork } }
    ) {
        $null = Update-Externals -SkipMain
        Invoke-Git -C $lib update-ref refs/heads/main $good
        & $Prepare
        Set-File lib/lib.txt mine
        $result = Assert-ErrorId Diverged { Submit-Library } -Message '*1 commit(s) that origin has withdrawn*' -PassThru
        Get-RefAt $lib Mine | Should -BeNullOrEmpty

        $advice = [regex]::Match($result.Errors[0].Exception.Message, "'git (rebase.*?)'").Groups[1].Value.Split()
        Invoke-Git -C lib @advice --quiet
        (Submit-Library).Detail | Should -BeLike 'pushed to *'
        Invoke-Git -C lib rev-parse HEAD~1 | Should -Be $good
    }

    It 'is nothing to push when it came with the clone' {
        Remove-Item lib -Recurse -Force
        $null = Update-Externals -SkipMain
        Invoke-Git -C $lib update-ref refs/heads/main $good
        Invoke-Git -C lib fetch --quiet
        Submit-Library | Format-Outcome | Should -Be 'lib Unchanged'
        Invoke-Git -C $lib rev-parse main | Should -Be $good
    }

    It 'is pushed again if it is the user''s own' {
        $null = Update-Externals -SkipMain
        $base = Invoke-Git -C lib rev-parse HEAD
        Set-File lib/lib.txt mine
        $null = Submit-Library
        Invoke-Git -C $lib update-ref refs/heads/main $base
        Invoke-Git -C lib fetch --quiet
        (Submit-Library).Detail | Should -Be 'pushed to origin/main'
    }

    It 'is not mistaken for a commit of a branch that has moved on, or that a fork lacks' {
        Invoke-Git -C lib remote set-url --push origin (New-Fork)
        $null = Add-GitCommit $lib @{ 'more.txt' = 'x' }
        $null = Update-Externals -SkipMain
        $null = Add-GitCommit $lib @{ 'more.txt' = 'y' }
        Set-File lib/lib.txt mine
        (Submit-Library).Detail | Should -Be 'pushed to origin/main'
    }
}

Describe 'The main project' {
    BeforeEach { Enter-Library }

    It 'is held back while it names <What>' -ForEach @(
        @{ What = 'an unpushed commit'; Id = 'RevisionNotFound'; Refspec = 'HEAD:refs/heads/kept'; Line = { "revision = $(Add-LocalCommit lib)" } }
        @{ What = 'a local tag'; Id = 'RevisionNotFound'; Refspec = 'v1'; Line = { Invoke-Git -C lib tag v1; 'revision = v1' } }
        @{ What = 'a local branch'; Id = 'BranchNotFound'; Refspec = 'topic'; Line = { Invoke-Git -C lib switch --quiet --create topic; 'branch = topic' } }
        @{
            What = 'a commit that only a fork has'; Id = 'RevisionNotFound'; Refspec = 'HEAD:main'
            Line = { "revision = $(Add-LocalCommit lib)"; Invoke-Git -C lib remote add fork (New-Fork); Invoke-Git -C lib push --quiet fork main }
        }
    ) {
        Add-Content .externals (& $Line)
        Assert-ErrorId $Id { Submit-Externals -Name . -Message Pin -Push } -Message ".: It is held back*lib: *Committed: '.'*"
        Assert-ErrorId $Id { Submit-Externals -Name . -Message Pin -Push }
        Get-RefAt $app Pin | Should -BeNullOrEmpty

        Invoke-Git -C lib push --quiet origin $Refspec
        $null = Submit-Externals -Name . -Message Pin -Push
        Get-RefAt $app Pin | Should -Be main
    }

    It 'follows an external whose new branch it names' {
        Invoke-Git -C lib switch --quiet --create topic
        Add-Content .externals 'branch = topic'
        (Submit-Externals -Message Topic -Push).Detail | Should -Be 'pushed to origin/topic', 'pushed to origin/main'
    }

    It 'is neither committed nor pushed in the middle of <Operation>' -ForEach @(
        @{ Operation = 'a merge'; Start = { Invoke-Git merge --quiet --no-commit --no-ff side 2>$null } }
        @{ Operation = 'a bisection'; Start = { Invoke-Git bisect start } }
        @{ Operation = 'a revert'; Start = { Invoke-Git revert --no-commit HEAD } }
    ) {
        Invoke-Git switch --quiet --create side
        Invoke-Git commit --quiet --allow-empty --message Side
        Invoke-Git switch --quiet main
        $head = Add-LocalCommit .
        $null = & $Start
        Assert-ErrorId Conflict { Submit-Externals -Message Mine -Push } -Message "*in the middle of $Operation*"
        Invoke-Git rev-parse HEAD | Should -Be $head
        Invoke-Git -C $app rev-list --count main | Should -Be 1
    }

    It 'does not publish half of an interrupted update' -Tag Unix {
        $theirs = Add-GitCommit $app @{ '.gitignore' = "lib`ntheirs`n"; 'z.txt' = 'z' }
        Set-File .git/info/attributes 'z.txt filter=kill'
        Invoke-Git config filter.kill.smudge 'kill -9 $UPDATER $PPID'
        $null = Invoke-PowerShell { $env:UPDATER = $PID; Update-Externals -Name . }
        Get-File .gitignore | Should -Match theirs
        Assert-ErrorId Conflict { Submit-Externals -Name . -Message Mine -Push } -Message '*interrupted*Update-Externals*'
        Invoke-Git -C $app rev-parse main | Should -Be $theirs
    }

    It 'has nothing to commit when a staged change was undone' {
        Set-File .gitignore changed
        Invoke-Git add .gitignore
        Set-File .gitignore "lib`ntwin`n"
        Submit-Externals -Name . -Message Mine | Format-Outcome | Should -Be '. Unchanged'
    }
}

Describe 'A submodule' {
    BeforeEach {
        Enter-Sandbox
        Invoke-Git config --global protocol.file.allow always
        $part = New-GitRepository part @{ 'part.txt' = 'one' }
        $old = Invoke-Git -C $part rev-parse main
        $recorded = Add-GitCommit $part @{ 'part.txt' = 'two' }
        $app = Enter-Project
        Invoke-Git submodule --quiet add $part part
        Invoke-Git commit --quiet --message Part
        Invoke-Git push --quiet
    }

    It 'stays out of the commit when it <State>' -ForEach @(
        @{ State = 'is behind'; Says = '*left out: the submodule part*'; Prepare = { Invoke-Git -C part checkout --quiet $old } }
        @{ State = 'holds edits'; Says = '*left out: edits inside the submodule part'; Prepare = { Set-File part/part.txt mine } }
        @{ State = 'is gone'; Says = '*left out: the missing submodule part*'; Prepare = { Remove-Item part -Recurse -Force } }
        @{ State = 'is behind and ignored'; Says = ''; Prepare = { Invoke-Git config submodule.part.ignore all; Invoke-Git -C part checkout --quiet $old } }
        @{
            State = 'was set back by a colleague'; Says = '*left out: the submodule part*'
            Prepare = { Invoke-Git update-index --cacheinfo "160000,$old,part"; Invoke-Git commit --quiet --message Back }
        }
    ) {
        & $Prepare
        $result = Submit-Externals -Message Nothing
        $result.Action | Should -Be Unchanged
        "$($result.Detail)" | Should -BeLike $Says

        Set-File app.txt mine
        $null = Submit-Externals -Message Mine
        Invoke-Git show --format= --name-only --ignore-submodules=none | Should -Be app.txt
    }

    It 'is committed where the user staged it' {
        Invoke-Git -C part checkout --quiet $old
        Invoke-Git add part
        $null = Submit-Externals -Message Back -Push
        Invoke-Git -C $app rev-parse main:part | Should -Be $old
    }

    It 'is committed when the user moved it on, and holds its parent back until git may push it' {
        $mine = Add-LocalCommit part
        Assert-ErrorId RevisionNotFound { Submit-Externals -Message Mine -Push } -Message '*held back*does not have*'
        Invoke-Git -C $app rev-parse main:part | Should -Be $recorded
        Assert-ErrorId RevisionNotFound { Submit-Externals -Message Mine -Push }

        Invoke-Git config push.recurseSubmodules on-demand
        $null = Submit-Externals -Message Mine -Push
        (Invoke-Git -C $app rev-parse main:part), (Invoke-Git -C $part rev-parse main) | Should -Be $mine, $mine
    }
}
