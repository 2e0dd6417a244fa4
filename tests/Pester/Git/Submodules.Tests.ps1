BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'Submodules' {
    BeforeEach {
        Enter-Sandbox
        Invoke-Git config --global protocol.file.allow always
        $leaf = New-GitRepository leaf @{ 'leaf.txt' = 'one' }
        $part = New-GitRepository part @{ 'part.txt' = 'one'; '.gitignore' = '*.env' }
        $null = Add-GitSubmodule $part leaf ../leaf.git (Invoke-Git -C $leaf rev-parse main)
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $null = Add-GitSubmodule $lib part $part
        $app = New-GitRepository app @{ '.externals' = Format-Manifest @{ lib = $lib }; '.gitignore' = "lib`n" }

        function Move-Part([string] $Text = 'two') { $null = Add-GitSubmodule $lib part $part (Add-GitCommit $part @{ 'part.txt' = $Text }) }
    }

    Context 'in a new folder' {
        It 'are checked out at any depth as git would have them, and add rows only with -Recurse' {
            $null = Add-GitSubmodule $app own $leaf
            Invoke-ExternalsCheckout $app | Format-Outcome | Should -Be '. CheckedOut', 'lib CheckedOut'
            (Get-File app/own/leaf.txt), (Get-File app/lib/part/leaf/leaf.txt) | Should -Be one, one
            (Invoke-Git -C app/lib submodule status --recursive) -replace '[0-9a-f]{40}| \(.*' | Should -Be '  part', '  part/leaf'
            'app/lib/.git/modules/part/modules/leaf/HEAD' | Should -Exist
            Invoke-ExternalsStatus -Root app | Format-Outcome | Should -Be '. Clean', 'lib Clean'
            $all = '.', 'lib', 'lib/part', 'lib/part/leaf', 'own'
            Invoke-ExternalsStatus -Root app -Recurse | Format-Outcome | Should -Be $all.ForEach{ "$_ Clean" }
            Update-Externals -Root app -Recurse | Format-Outcome | Should -Be $all.ForEach{ "$_ Unchanged" }
        }

        It 'are exported, at a commit that is no tip' {
            $null = Add-GitCommit $part @{ 'part.txt' = 'later' }
            $null = Export-Externals $app out -NoMetadata
            (Get-File out/lib/part/part.txt), (Get-File out/lib/part/leaf/leaf.txt) | Should -Be one, one
            Get-ChildItem out -Recurse -Force -Filter .git | Should -BeNullOrEmpty
        }

        It 'are left alone with -SkipSubmodules, which status tells' {
            $null = Invoke-ExternalsCheckout $app -SkipSubmodules
            Get-ChildItem app/lib/part -Force | Should -BeNullOrEmpty
            (Invoke-ExternalsStatus lib -Root app).Detail | Should -Be 'submodule part is not checked out'
            Update-Externals lib -Root app -WhatIf | Should -BeNullOrEmpty
            Update-Externals lib -Root app | Format-Outcome | Should -Be 'lib Updated'
        }

        It 'are left out with update = none' {
            $null = Add-GitSubmodule $lib part $part -Settings update=none
            Get-Warning { Invoke-ExternalsCheckout $app } | Should -BeNullOrEmpty
            Get-ChildItem app/lib/part -Force | Should -BeNullOrEmpty
        }

        It 'give a warning for <Flaw>, and the others still come' -ForEach @(
            @{ Flaw = 'a repository that has gone'; Url = '../gone.git'; Name = 'bad'; Said = 'does not exist' }
            @{ Flaw = 'a transport that runs a command'; Url = 'ext::touch ran'; Name = 'bad'; Said = 'runs a command' }
            @{ Flaw = 'an address that is an option'; Url = '--upload-pack=x'; Name = 'bad'; Said = 'as an option' }
            @{ Flaw = 'a name that climbs out'; Url = '../leaf.git'; Name = '../../bad'; Said = 'climbs out' }
        ) {
            $null = Add-GitSubmodule $lib bad $Url (Invoke-Git -C $leaf rev-parse main) -Name $Name
            $results = Invoke-ExternalsCheckout $app -WarningVariable warnings 3>$null
            "$warnings" | Should -BeLike "*submodule lib/bad*$Said*"
            $results.Where{ $_.Path -eq 'lib' }.Detail | Should -Be 'submodule bad is not checked out'
            (Get-File app/lib/part/part.txt), (Test-Path app/lib/bad/*) | Should -Be one, $false
        }

        It 'get only the protocols that git allows a submodule' {
            Invoke-Git config --global --unset protocol.file.allow
            Get-Warning { Invoke-ExternalsCheckout $app } | Should -BeLike "*lib/part*'file' not allowed*"
        }

        It 'sign in with -Credential' -Tag Unix {
            $server = Start-Apache -Users @{ ann = 'secret' }
            Invoke-Git clone --quiet --bare $part "$part/../outer.git"
            Grant-ApacheAccess
            $null = Invoke-ExternalsCheckout "$($server.GitUrl)/outer.git" -Credential (New-Credential ann secret)
            Get-File outer/leaf/leaf.txt | Should -Be one
        }
    }

    Context 'in a checkout' {
        BeforeEach {
            $null = Invoke-ExternalsCheckout $app
            Set-Location app
        }

        It 'follow their parent forward and back' {
            $before = Invoke-Git -C lib rev-parse HEAD
            Move-Part
            $null = Update-Externals
            Get-File lib/part/part.txt | Should -Be two
            $null = Lock-External lib $before
            (Get-File lib/part/part.txt), (Invoke-ExternalsStatus lib).State | Should -Be one, Clean
        }

        It 'follow a new address' {
            Invoke-Git clone --quiet --bare $part ($new = $part.Replace('part.git', 'new.git'))
            $null = Add-GitSubmodule $lib part $new (Add-GitCommit $new @{ 'part.txt' = 'new' })
            $null = Update-Externals
            (Get-File lib/part/part.txt), (Invoke-Git -C lib config submodule.part.url) | Should -Be new, $new
        }

        It 'stay away once deinitialised, and their commits still stop a removal' {
            Invoke-Git -C lib/part switch --quiet --create mine
            $null = Add-LocalCommit lib/part
            Invoke-Git -C lib submodule --quiet update
            Invoke-Git -C lib submodule --quiet deinit --force part
            $null = Update-Externals
            Get-ChildItem lib/part -Force | Should -BeNullOrEmpty
            Assert-ErrorId WorkWouldBeLost { Uninstall-External lib -RemoveFiles } -Message '*on mine in the history of the submodule part*'
        }

        It 'keep a commit of the user''s, whatever submodule.recurse says' {
            Invoke-Git config --global submodule.recurse true
            $id = Add-LocalCommit lib/part
            (Update-Externals lib).Detail | Should -BeLike '*submodule part has commits*'
            Move-Part
            Assert-ErrorId WorkWouldBeLost { Update-Externals } -Message 'lib/part: *detached HEAD*'
            Invoke-Git -C lib/part rev-parse HEAD | Should -Be $id
        }

        It 'are told from a stale checkout by what the parent has ever recorded' {
            Invoke-Git -C lib branch old
            Move-Part
            Invoke-Git -C lib pull --quiet
            Invoke-Git -C lib submodule --quiet update
            $further = Add-LocalCommit lib/part
            $null = Update-Externals
            Invoke-Git -C lib/part rev-parse HEAD | Should -Be $further
            Invoke-Git -C lib submodule --quiet update
            Invoke-Git -C lib switch --quiet old
            $null = Update-Externals
            Get-File lib/part/part.txt | Should -Be one
        }

        It 'keep a relative address when a branch of the main project follows a fork' {
            $null = Add-GitSubmodule $app own ../leaf.git (Invoke-Git -C $leaf rev-parse main)
            $null = Update-Externals
            Invoke-Git init --quiet --bare ($fork = "$((Get-Sandbox).Repositories)/me/app.git")
            Invoke-Git remote add fork $fork
            $null = Invoke-Git push --quiet --set-upstream fork main
            $null = Update-Externals
            Invoke-Git -C own remote get-url origin | Should -Be $leaf
        }

        It 'take the place of an external of <Kind> repository' -ForEach @{ Kind = 'the same' }, @{ Kind = 'another' } {
            $null = Add-GitCommit $app @{ '.externals' = ''; '.gitignore' = '' }
            $url = $Kind -eq 'another' ? $leaf : $lib
            $null = Add-GitSubmodule $app lib $url
            if ($Kind -eq 'another') { Get-Warning { Update-Externals } | Should -BeLike '*in its place*-Prune*' }
            $null = Update-Externals -Prune
            Invoke-Git submodule status lib | Should -BeLike " $(Invoke-Git -C $url rev-parse main) lib*"
            'lib/.git' | Get-Item -Force | Should -BeOfType IO.FileInfo
        }

        It 'that have become externals can be moved' {
            $null = Add-GitSubmodule $app own $part
            $null = Update-Externals
            $null = Edit-GitRepository $app { Invoke-Git rm --quiet own; Set-File .externals (Format-Manifest @{ lib = $lib; own = $part }); Invoke-Git add . }
            $null = Update-Externals
            $null = Set-External own -NewPath deep/own
            Invoke-ExternalsStatus own | Format-Outcome | Should -Be 'deep/own Clean'
        }

        It 'move into a folder at their old path' {
            $null = Edit-GitRepository $lib { Invoke-Git mv part moved; $null = New-Item part -ItemType Directory; Invoke-Git mv moved part/src }
            $null = Update-Externals
            (Get-File lib/part/src/part.txt), (Invoke-ExternalsStatus lib).State | Should -Be one, Clean
        }

        It 'have their ignored files kept in a replacement, even with update = none' {
            Invoke-Git -C lib config submodule.part.update none
            Set-File lib/part/my.env mine
            $null = Set-External lib -Repository $leaf
            Get-File lib/part/my.env | Should -Be mine
        }

        It 'hold their parent back while <Place> has a commit that nobody can fetch' -ForEach @{ Place = 'a nested one' }, @{ Place = 'a deinitialised one' } {
            $before = Invoke-Git -C $lib rev-parse main
            if ($Place -eq 'a nested one') {
                $null = Add-LocalCommit lib/part/leaf
                Invoke-Git -C lib/part commit --quiet --all --message Bump
                Invoke-Git -C lib/part push --quiet origin HEAD:main
            }
            else { $null = Add-LocalCommit lib/part }
            Invoke-Git -C lib commit --quiet --all --message Bump
            if ($Place -ne 'a nested one') { Invoke-Git -C lib submodule --quiet deinit --force part }
            Assert-ErrorId RevisionNotFound { Submit-Externals -Name lib -Message Bump -Push }
            Invoke-Git -C $lib rev-parse main | Should -Be $before
        }

        It 'keep an edit that is in the way' {
            Set-File lib/part/part.txt mine
            Move-Part
            Assert-ErrorId WorkWouldBeLost { Update-Externals } -Message 'lib/part: *part.txt*'
            Get-File lib/part/part.txt | Should -Be mine
        }

        It 'go when their parent drops them, but with ignored files only by -Prune, and come back' {
            $before = Invoke-Git -C lib rev-parse HEAD
            Set-File lib/part/my.env mine
            $null = Edit-GitRepository $lib { Invoke-Git rm --quiet part }
            Get-Warning { Update-Externals } | Should -BeLike '*my.env*-Prune*'
            $null = Update-Externals -Prune
            'lib/part' | Should -Not -Exist
            $null = Lock-External lib $before
            (Get-File lib/part/leaf/leaf.txt), (Invoke-ExternalsStatus lib).State | Should -Be one, Clean
        }

        It 'give way to a tracked folder, unless they hold work' {
            $null = Edit-GitRepository $lib { Invoke-Git rm --quiet part; Set-File part/part.txt vendored; Invoke-Git add part }
            Set-File lib/part/new.txt mine
            Assert-ErrorId WorkWouldBeLost { Update-Externals } -Message '*submodule part*new.txt*'
            Remove-Item lib/part/new.txt
            $null = Update-Externals
            Get-ChildItem lib/part -Force -Name | Should -Be part.txt
        }

        It 'move to a new path with their history' {
            Invoke-Git -C lib/part branch mine
            $null = Edit-GitRepository $lib { Invoke-Git mv part moved }
            $null = Update-Externals
            (Test-Path lib/part), (Get-File lib/moved/leaf/leaf.txt), (Invoke-ExternalsStatus lib).State | Should -Be $false, one, Clean
            Invoke-Git -C lib/moved branch --list mine | Should -Not -BeNullOrEmpty
        }

        It 'leave their place to an external that is defined there' {
            Set-File .externals (Format-Manifest @{ lib = $lib; 'lib/part' = $part })
            $tip = Add-GitCommit $part @{ 'part.txt' = 'two' }
            $null = Update-Externals
            Update-Externals -SkipMain | Format-Outcome | Should -Be 'lib Unchanged', 'lib/part Unchanged'
            Invoke-Git -C lib/part rev-parse HEAD | Should -Be $tip
        }

        It 'are removed with an external that holds no work' {
            Uninstall-External lib -RemoveFiles | Format-Outcome | Should -Be 'lib Removed'
        }
    }
}
