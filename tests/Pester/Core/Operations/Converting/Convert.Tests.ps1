BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Get-Summary { Get-Externals @args | ForEach-Object { "$($_.Path) $($_.Source) $($_.Url) $($_.Revision)".Trim() } }
}

Describe 'Convert-Externals in a Subversion working copy' {
    BeforeEach {
        Enter-Sandbox
        $svn = New-SvnRepository app @{ 'trunk/src/a.txt' = 'a'; 'lib/trunk/lib.txt' = 'one'; 'tools/t.txt' = 't' }
        $null = Add-SvnCommit $svn @{ 'lib/trunk/lib.txt' = 'two' }
        function Enter-WorkingCopy([hashtable] $Externals, [string[]] $Options = @()) {
            $null = Add-SvnCommit $svn -Externals $Externals
            $null = Invoke-Svn checkout "$svn/trunk" app @Options
            Set-Location app
        }
    }

    It 'moves properties to the manifest, and svn then leaves the checkouts and their work alone' {
        Enter-WorkingCopy @{ trunk = '# stays', '^/lib/trunk@1 vendor/lib'; 'trunk/src' = '../../tools tools' }
        Set-File src/tools/t.txt 'work'

        $changes = Convert-Externals -To Manifest

        $changes.After | Should -Be ".externals: vendor/lib = $svn/lib, branch trunk, revision 1", ".externals: src/tools = $svn/tools"
        $changes[0].Before | Should -Be 'svn:externals: vendor/lib = ^/lib/trunk, revision 1'
        Get-Summary | Should -Be "vendor/lib Manifest $svn/lib/trunk 1", "src/tools Manifest $svn/tools"
        Invoke-Svn propget svn:externals --no-newline . | Should -Be '# stays'
        $null = Invoke-Svn add .externals
        $null = Invoke-Svn commit --message convert
        $null = Invoke-Svn update
        Invoke-Svn status | Should -BeNullOrEmpty
        Get-File src/tools/t.txt | Should -Be 'work'
        Get-File vendor/lib/lib.txt | Should -Be 'one'
        (Invoke-ExternalsStatus).State | Should -Be Clean, Clean, Modified
    }

    It 'moves the manifest to a property that plain svn follows, and leaves a git external' {
        Enter-WorkingCopy @{ tools = '' }
        $other = New-SvnRepository other @{ 'o.txt' = 'o' }
        $null = Install-External "$svn/lib" 'my lib' -Branch trunk -Revision 1
        $null = Install-External $other other
        $null = Install-External (New-GitRepository tool @{ 'g.txt' = 'g' }) tool

        Assert-ErrorId NotSupported { Convert-Externals -To SvnProperty } -Message 'tool: *git repository*'

        Get-Summary | Should -Contain "my lib SvnProperty $svn/lib/trunk 1"
        (Get-Externals 'my lib').Repository | Should -Be '^/lib/trunk'
        (Get-Externals tool).Source | Should -Be Manifest
        Invoke-Svn propget svn:ignore --no-newline . | Should -Be 'tool'
        @(Invoke-Svn status) -match '^X' -replace '^X +' | Should -Be 'my lib', 'other'
        (Update-Externals).Action | Should -Not -Contain Orphaned
        $null = Invoke-Svn commit --message convert
        $null = Invoke-Svn checkout "$svn/trunk" ../fresh
        Get-File '../fresh/my lib/lib.txt' | Should -Be 'one'
        Get-File ../fresh/other/o.txt | Should -Be 'o'
    }

    It 'leaves what a manifest cannot say, <State>' -ForEach @(
        @{ State = 'when it is checked out'; Options = @() }
        @{ State = 'when only the server knows'; Options = @('--ignore-externals') }
    ) {
        $null = Add-SvnCommit $svn -Copy @{ tools = 'moved' }
        Enter-WorkingCopy @{ trunk = '^/tools/t.txt file.txt', '-r1 ^/lib/trunk@2 pegged', '-r1 ^/moved moved', '-r1 ^/lib/trunk plain' } $Options

        $result = Assert-ErrorId NotSupported { Convert-Externals -To Manifest } -PassThru

        $result.Errors.TargetObject.Path | Sort-Object | Should -Be 'file.txt', 'moved', 'pegged'
        Invoke-Svn propget svn:externals --no-newline . | Should -Be '^/tools/t.txt file.txt', '-r1 ^/lib/trunk@2 pegged', '-r1 ^/moved moved'
        Get-Summary plain | Should -Be "plain Manifest $svn/lib/trunk 1"
    }

    It 'writes a manifest into a new git repository, once, and leaves the source as it is' {
        Enter-WorkingCopy @{ trunk = '^/lib/trunk@1 vendor/lib'; 'lib/trunk' = '^/tools inner'; 'trunk/src' = '^/lib/trunk tip' }
        $tool = New-GitRepository tool @{ 'g.txt' = 'g' }
        Set-File .externals '[.]', 'scm = svn', 'git_opts = --quiet', '[tool]', 'repository = ../../repos/tool.git', 'git_opts = --no-tags'
        $before = Invoke-Svn status
        Invoke-Git init --quiet ../new

        $null = Convert-Externals -To Manifest -Destination ../new
        $manifest = Get-File ../new/.externals
        $null = Convert-Externals -To Manifest -Destination ../new

        Invoke-Svn status | Should -Be $before
        Get-File ../new/.externals | Should -BeExactly $manifest
        $manifest | Should -BeLike '*git_opts = --no-tags --quiet*'
        Get-Summary -Root ../new | Should -Be "tool Manifest $tool", "vendor/lib Manifest $svn/lib/trunk 1", "src/tip Manifest $svn/lib/trunk"
        $null = Update-Externals -Root ../new -SkipMain
        Get-File ../new/vendor/lib/lib.txt | Should -Be 'one'
        Get-File ../new/src/tip/inner/t.txt | Should -Be 't'
        Invoke-Git -C ../new status --porcelain | Should -Be '?? .externals', '?? .gitignore'
    }

    It 'refuses a destination that <Why>' -ForEach @(
        @{ Why = 'does not exist'; To = 'Manifest'; Folder = '../nowhere'; Id = 'PathNotFound' }
        @{ Why = 'is the project'; To = 'Manifest'; Folder = '.'; Id = 'InvalidArgument' }
        @{ Why = 'is to get no manifest'; To = 'GitModule'; Folder = '..'; Id = 'InvalidArgument' }
        @{ Why = 'defines something else there'; To = 'Manifest'; Folder = '../taken'; Id = 'AlreadyDefined' }
    ) {
        Enter-WorkingCopy @{ trunk = '^/tools tools' }
        Set-File ../taken/.externals '[tools]', "repository = $svn/lib"
        Assert-ErrorId $Id { Convert-Externals -To $To -Destination $Folder }
    }

    It 'changes nothing under -WhatIf, for a submodule, or inside an external' {
        Enter-WorkingCopy @{ trunk = '^/lib/trunk lib'; 'lib/trunk' = '^/tools inner' }
        $before = Invoke-Svn status

        Convert-Externals -To Manifest -WhatIf | Should -BeNullOrEmpty
        Assert-ErrorId NotSupported { Convert-Externals -To GitModule } -Message '*Subversion repository*'
        Assert-ErrorId NotSupported { Convert-Externals -To Manifest -Name inner } -Message '*-Recurse*'

        Invoke-Svn status | Should -Be $before
        $null = Convert-Externals -To Manifest -Name inner -Recurse
        Get-Summary -Root lib | Should -Be "inner Manifest $svn/tools"
    }

    It 'finishes a run that wrote the new definition and did not remove the old' {
        Enter-WorkingCopy @{ trunk = '^/tools tools' }
        Set-File .externals '[tools]', "repository = $svn/tools"

        $null = Convert-Externals -To Manifest -Name tools

        Get-Summary | Should -Be "tools Manifest $svn/tools"
        Invoke-Svn status | Should -Be ' M      .', '?       .externals'
    }
}

Describe 'Convert-Externals in a git checkout' {
    BeforeEach {
        Enter-Sandbox
        Invoke-Git config --global protocol.file.allow always
        $lib = New-GitRepository lib
        $first = Add-GitCommit $lib @{ 'lib.txt' = 'one' }
        Invoke-Git clone --quiet (New-GitRepository app @{ 'a.txt' = 'a' }) app
        Set-Location app
    }

    It 'lists a submodule as frozen at its gitlink' {
        Invoke-Git submodule --quiet add $lib lib
        Invoke-Git -C lib commit --quiet --allow-empty --message later
        Get-Externals | ForEach-Object { $_.Revision, $_.IsFrozen } | Should -Be $first, $true
    }

    It 'turns submodules into ordinary clones with their work, frozen where they were pinned' {
        Invoke-Git submodule --quiet add --name library --branch main ../lib.git 'vendor/my lib'
        Invoke-Git submodule --quiet add $lib unused
        Invoke-Git commit --quiet --message submodules
        $null = Invoke-Git submodule deinit unused
        Invoke-Git -C 'vendor/my lib' submodule --quiet add $lib inner
        Invoke-Git -C 'vendor/my lib' commit --quiet --message unpushed
        Set-File 'vendor/my lib/lib.txt' 'work'

        $null = Convert-Externals -To Manifest

        Get-Summary | Should -Be "vendor/my lib Manifest $lib $first", "unused Manifest $lib $first"
        (Get-Externals 'my lib').Branch | Should -Be main
        Invoke-Git status --porcelain | Should -Be 'D  .gitmodules', 'D  unused', 'D  "vendor/my lib"', '?? .externals', '?? .gitignore'
        @(Invoke-Git config --local --list) -like 'submodule.*' | Should -BeNullOrEmpty
        Move-Item 'vendor/my lib' ../elsewhere
        Invoke-Git -C ../elsewhere status --porcelain | Should -Be ' M lib.txt'
        Invoke-Git -C ../elsewhere log -1 --format=%s | Should -Be 'unpushed'
        Invoke-Git -C ../elsewhere/inner rev-parse HEAD | Should -Be $first
        (Update-Externals -SkipMain).ToRevision | Should -Be $first, $first
    }

    It 'leaves the other worktrees of the project and of the submodule working' {
        Invoke-Git submodule --quiet add $lib lib
        Invoke-Git commit --quiet --message submodule
        Invoke-Git worktree add --quiet ../app2
        Invoke-Git -C ../app2 submodule --quiet update --init
        Invoke-Git -C lib worktree add --quiet ../../lib2

        $null = Convert-Externals -To Manifest

        Invoke-Git -C ../app2 submodule status | Should -BeLike " $first lib*"
        Invoke-Git -C ../lib2 rev-parse HEAD | Should -Be $first
    }

    It 'finishes moving a history that a killed run left behind' {
        Invoke-Git submodule --quiet add $lib lib
        Set-File .externals '[lib]', "repository = $lib", "revision = $first"
        Move-Item lib/.git lib/.git.externals-tmp -Force

        $null = Convert-Externals -To Manifest

        (Get-ChildItem lib -Force).Name | Should -Be '.git', 'lib.txt'
        (Invoke-ExternalsStatus lib).State | Should -Be Clean
    }

    It 'makes submodules that git and a fresh clone accept' {
        $second = Add-GitCommit $lib @{ 'lib.txt' = 'two' } -Branch edge
        $null = Install-External $lib frozen -Revision $first.Substring(0, 8)
        $null = Install-External $lib 'vendor/[edge]' -Branch edge
        $null = Install-External ../../repos/lib.git missing -NoCheckout
        Invoke-Git -C 'vendor/[edge]' commit --quiet --allow-empty --message unpushed

        $null = Convert-Externals -To GitModule -WarningVariable warnings -WarningAction SilentlyContinue

        "$warnings" | Should -BeLike '*not pushed*'
        Get-Summary | Should -Be "frozen GitModule $lib $first", "vendor/[edge] GitModule $lib $second", "missing GitModule $lib $first"
        (Invoke-Git submodule status).ForEach{ "$($_[0])" } | Should -Be ' ', ' ', '+'
        Test-Path .gitignore | Should -BeFalse
        (Update-Externals -SkipMain).Action | Should -Not -Contain Orphaned
        Invoke-Git commit --quiet --message submodules
        Invoke-Git clone --quiet --recurse-submodules . ../fresh
        Get-File '../fresh/vendor/[edge]/lib.txt' | Should -Be 'two'
        Get-File ../fresh/frozen/lib.txt | Should -Be 'one'
        Invoke-Git config --file ../fresh/.gitmodules 'submodule.vendor/[edge].branch' | Should -Be edge
    }

    It 'leaves in the manifest <What>' -ForEach @(
        @{ What = 'an external with options'; Lines = '[x]', 'repository = LIB', 'scm_opts = --depth=1'; Id = 'NotSupported' }
        @{ What = 'a Subversion repository'; Lines = '[x]', 'repository = svn://127.0.0.1:1/x'; Id = 'NotSupported' }
        @{ What = 'a branch that does not exist'; Lines = '[x]', 'repository = LIB', 'branch = gone'; Id = 'BranchNotFound' }
        @{ What = 'a path that git tracks'; Lines = '[a.txt]', 'repository = LIB'; Id = 'DestinationOccupied' }
        @{ What = 'a path outside the project'; Lines = '[../x]', 'repository = LIB'; Id = 'UnsafePath' }
    ) {
        $text = ($Lines -join "`n").Replace('LIB', $lib)
        Set-File .externals $text

        Assert-ErrorId $Id { Convert-Externals -To GitModule }

        Get-File .externals | Should -BeExactly $text
        Invoke-Git status --porcelain | Should -Be '?? .externals'
    }

    It 'leaves a submodule that has settings of its own, or is to become a property' {
        Invoke-Git submodule --quiet add $lib lib
        Assert-ErrorId NotSupported { Convert-Externals -To SvnProperty } -Message '*git repository*'
        Invoke-Git config --file .gitmodules submodule.lib.update none
        Assert-ErrorId NotSupported { Convert-Externals -To Manifest } -Message "*'update'*"
        Get-Summary | Should -Be "lib GitModule $lib $first"
    }

    It 'carries no password over' {
        Set-File .gitmodules '[submodule "x"]', 'path = x', 'url = http://ann:secret@127.0.0.1:1/x.git'
        $change = Convert-Externals -To Manifest -WarningVariable warnings -WarningAction SilentlyContinue
        "$change $warnings $(Get-File .externals)" | Should -Not -BeLike '*secret*'
        (Get-Externals).Url | Should -Be 'http://ann@127.0.0.1:1/x.git'
    }
}
