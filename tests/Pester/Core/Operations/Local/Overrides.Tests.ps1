BeforeDiscovery {
    $kinds = @(
        @{ Kind = 'a git external'; Main = 'git'; Scm = 'git'; Topic = 'edge' }
        @{ Kind = 'a Subversion external'; Main = 'git'; Scm = 'svn'; Topic = 'branches/edge' }
        @{ Kind = 'a line of svn:externals'; Main = 'svn'; Scm = 'svn'; Topic = 'branches/edge' }
    )
}

BeforeAll {
    Import-Module $PSScriptRoot/../../../Support
    . $PSScriptRoot/Projects.ps1
}

Describe 'An override of <Kind>' -ForEach $kinds {
    BeforeEach {
        Enter-Sandbox
        $lib = Enter-LibraryProject $Main $Scm
    }

    It 'is followed by update, shown by status, kept out of the definitions, and dropped by Reset-External' {
        $external = Set-External lib -Local -Branch $Topic
        $external.IsOverridden | Should -BeTrue
        Get-File lib/lib.txt | Should -Be 'edge'
        Get-MainChange $Main | Should -BeNullOrEmpty
        Test-Path ".$Main/externals-local" | Should -BeTrue

        Add-LibraryCommit $lib $Topic 'edge two'
        $null = Update-Externals
        Get-File lib/lib.txt | Should -Be 'edge two'
        $status = Invoke-ExternalsStatus lib
        "$($status.State) $($status.IsOverridden)" | Should -Be 'Clean True'
        $status.Detail | Should -BeLike 'overridden: *edge*'

        Reset-External lib | Format-Outcome | Should -Be 'lib Switched'
        Get-File lib/lib.txt | Should -Be 'one'
        (Get-Externals lib).IsOverridden | Should -BeFalse
        Test-Path ".$Main/externals-local" | Should -BeFalse
    }

    It 'changes nothing under -WhatIf, and is taken back if the checkout cannot follow' {
        Set-External lib -Local -Branch $Topic -WhatIf | Should -BeNullOrEmpty
        (Invoke-Captured { Set-External lib -Local -Branch branches/none }).Errors | Should -HaveCount 1
        Test-Path ".$Main/externals-local" | Should -BeFalse
        Get-File lib/lib.txt | Should -Be 'one'

        $null = Set-External lib -Local -Branch $Topic
        Reset-External lib -Force -WhatIf | Should -BeNullOrEmpty
        (Invoke-ExternalsStatus lib).IsOverridden | Should -BeTrue
    }

    It 'unfreezes for a branch, so that Submit commits there, and the main project warns as it is published' {
        $null = Lock-External lib
        $null = Set-External lib -Local -Branch $Topic
        Set-File lib/lib.txt mine
        $null = Submit-Externals Mine -Push -WarningVariable warnings
        Get-LibraryText $lib $Topic | Should -Be 'mine'
        "$warnings" | Should -BeLike '*lib is overridden here*'

        $null = Submit-Externals Again -Push -SkipMain -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }

    It 'is never frozen, tagged or converted, and an edit of the definition leaves it in force' {
        $null = Set-External lib -Local -Branch $Topic
        Assert-ErrorId NotSupported { Lock-External lib } -Message '*overridden here*Reset-External*'
        Assert-ErrorId NotSupported { Lock-External -All -UseCurrentBranch }
        Assert-ErrorId NotSupported { New-ExternalsTag v1 } -Message '*overridden here*'
        Assert-ErrorId NotSupported { Convert-Externals -To ($Main -eq 'svn' ? 'Manifest' : 'GitModule') } -Message '*overridden here*'
        Get-MainChange $Main | Should -BeNullOrEmpty

        $null = Set-External lib -Revision $lib.First -WarningVariable warnings
        "$warnings" | Should -BeLike '*stays overridden*'
        Get-File lib/lib.txt | Should -Be 'edge'
        $null = Reset-External -All
        $shared = Get-Externals lib
        $shared.Revision | Should -Be $lib.First
        "$($shared.Url) $($shared.Branch)" | Should -Not -BeLike '*edge*'
        Get-File lib/lib.txt | Should -Be 'one'
    }

    It 'can freeze this workspace alone' {
        Add-LibraryCommit $lib $lib.Trunk 'two'
        $null = Update-Externals
        $null = Set-External lib -Local -Revision ($Scm -eq 'git' ? 'HEAD~1' : $lib.First)
        $null = Update-Externals
        Get-File lib/lib.txt | Should -Be 'one'
        (Get-Externals lib).Revision | Should -Be $lib.First
        Get-MainChange $Main | Should -BeNullOrEmpty
    }

    It 'keeps edits on a reset, and starts afresh with -Force' {
        Set-File lib/other.txt edited
        Set-File lib/new.txt new
        $null = Set-External lib -Local -Branch $Topic
        $null = Reset-External lib
        Get-File lib/other.txt | Should -Be 'edited'

        (Reset-External lib -Force).Detail | Should -Be 'replaced'
        Get-File lib/other.txt | Should -Be 'other'
        Test-Path lib/new.txt | Should -BeFalse
    }

    It 'lasts as long as the main project is on the branch that it was made with' {
        Switch-ExternalsBranch topic -Create -Name lib -WhatIf | Where-Object Path -EQ lib | Should -BeNullOrEmpty
        Test-Path ".$Main/externals-local" | Should -BeFalse

        Switch-ExternalsBranch topic -Create -Name lib | Format-Outcome | Should -Be '. Switched', 'lib Switched'
        (Invoke-ExternalsStatus lib).Branch | Should -BeLike '*topic'
        Set-File lib/lib.txt topical
        $null = Submit-Externals Topical -SkipMain

        $null = Switch-ExternalsBranch ($Main -eq 'git' ? 'main' : 'trunk')
        Get-File lib/lib.txt | Should -Be 'one'
        (Get-Externals lib).IsOverridden | Should -BeFalse

        $null = Switch-ExternalsBranch topic
        Get-File lib/lib.txt | Should -Be 'topical'
        (Get-Externals lib).IsOverridden | Should -BeTrue
        Get-MainChange $Main | Should -BeNullOrEmpty
    }
}

Describe 'Overrides' {
    BeforeEach { Enter-Sandbox }

    It 'take an external to a fork and back, and to a branch there' {
        $lib = Enter-LibraryProject git git
        $fork = Join-Path (Get-Sandbox).Repositories fork.git
        Invoke-Git clone --quiet --bare $lib.Url $fork
        (Set-External lib -Local -Repository $fork).Url | Should -Be $fork
        $null = Switch-ExternalsBranch topic -Create -Name lib
        Set-File lib/lib.txt forked
        $null = Submit-Externals Forked -Push -SkipMain
        Invoke-Git -C $fork show topic:lib.txt | Should -Be 'forked'
        Invoke-Git -C $lib.Url branch --list topic | Should -BeNullOrEmpty

        $null = Reset-External lib
        Invoke-Git -C lib remote get-url origin | Should -Be $lib.Url
        Invoke-Git -C lib branch --show-current | Should -Be 'main'
        Test-Path .git/externals-local | Should -BeFalse
    }

    It 'are not stored for an external that lacks the branch, and do not stop the others' {
        $lib = Enter-LibraryProject git git
        $null = Install-External (New-GitRepository plain) plain
        Invoke-Git branch edge
        Assert-ErrorId BranchNotFound { Switch-ExternalsBranch edge -Name lib, plain }
        (Get-Externals | Where-Object IsOverridden).Path | Should -Be 'lib'
        Get-File lib/lib.txt | Should -Be 'edge'
    }

    It 'give a git external the plain name of a Subversion branch, and two externals of one repository the same new branch' {
        $parts = New-SvnRepository parts @{ 'trunk/a/a.txt' = 'a'; 'trunk/b/b.txt' = 'b' }
        $externals = [ordered]@{ lib = New-GitRepository lib; a = "$parts/trunk/a"; b = $parts, 'branch = trunk/b' }
        $null = Enter-Project svn @{ '.externals' = Format-Manifest $externals }
        $null = Switch-ExternalsBranch branches/topic -Create -Name *
        Invoke-Git -C lib branch --show-current | Should -Be 'topic'
        Invoke-Svn info --show-item url a | Should -Be "$parts/branches/topic/a"
        Invoke-Svn info --show-item url b | Should -Be "$parts/branches/topic/b"
    }

    It 'warn of a plain svn update, show what it did, and are followed again by the next update' {
        $null = Enter-LibraryProject svn svn
        $null = Set-External lib -Local -Branch branches/edge -WarningVariable warnings
        "$warnings" | Should -BeLike "*a plain 'svn update' fetches it again*"
        $null = Invoke-Svn update
        $status = Invoke-ExternalsStatus lib
        "$($status.State) $($status.IsOverridden)" | Should -Be 'Mismatched True'
        $null = Update-Externals
        Get-File lib/lib.txt | Should -Be 'edge'
    }

    It 'work for a file external' {
        $app = Enter-Project svn
        $null = Add-SvnCommit $app @{ 'lib/trunk/a.h' = 'one'; 'lib/branches/edge/a.h' = 'edge' } -Externals @{ trunk = '^/lib/trunk/a.h a.h' }
        $null = Update-Externals
        $null = Set-External a.h -Local -Branch branches/edge
        Get-File a.h | Should -Be 'edge'
        Set-File a.h edited
        $null = Reset-External a.h -Force
        Get-File a.h | Should -Be 'one'
    }

    It 'go with an external to its new path, stay out of an export, and do not pass to a new external' {
        $lib = Enter-LibraryProject git git
        $null = Set-External lib -Local -Branch edge
        $null = Set-External lib -NewPath moved
        (Get-Externals moved).Branch | Should -Be 'edge'
        $null = Export-Externals -Destination ../out
        Get-File ../out/moved/lib.txt | Should -Be 'one'

        $null = Uninstall-External moved -RemoveFiles
        $null = Install-External $lib.Url moved
        (Get-Externals moved).IsOverridden | Should -BeFalse
    }

    It 'follow a server that has moved' {
        $lib = Enter-LibraryProject svn svn
        $null = Set-External lib -Local -Branch branches/edge
        Rename-Item (Join-Path (Get-Sandbox).Repositories lib) moved
        $null = Update-ExternalsUrl $lib.Url ($lib.Url -replace 'lib$', 'moved')
        (Get-Externals lib).Url | Should -BeLike '*/moved/branches/edge'
        Invoke-ExternalsStatus lib | Format-Outcome | Should -Be 'lib Clean'
    }

    It 'refuse what they cannot hold, and a file that cannot be read' {
        $null = Enter-LibraryProject git git
        Assert-ErrorId InvalidArgument { Set-External lib -Local -NewPath other }
        Assert-ErrorId NotSupported { Set-External lib -Local -Repository (New-SvnRepository other) }
        Assert-ErrorId UnsafeValue { Set-External lib -Local -Branch '--orphan' -NoUpdate }
        Assert-ErrorId SelectionRequired { Reset-External }

        Set-File .git/externals-local '{ "version": 2 }'
        Assert-ErrorId InvalidManifest { Update-Externals -SkipMain } -Message '*externals-local is of version 2*'
        Set-File .git/externals-local '{', '"version": 1,', 'oops'
        Assert-ErrorId InvalidManifest { Get-Externals } -Message '*externals-local, line 3*'
    }
}
