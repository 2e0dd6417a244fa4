BeforeDiscovery {
    $kinds = @(
        @{ Kind = 'a git external'; Main = 'git'; Scm = 'git' }
        @{ Kind = 'a Subversion external'; Main = 'git'; Scm = 'svn' }
        @{ Kind = 'a line of svn:externals'; Main = 'svn'; Scm = 'svn' }
    )
}

BeforeAll {
    Import-Module $PSScriptRoot/../../../Support
    . $PSScriptRoot/Projects.ps1
}

Describe 'Disabling <Kind>' -ForEach $kinds {
    BeforeEach {
        Enter-Sandbox
        $lib = Enter-LibraryProject $Main $Scm
    }

    It 'removes the checkout and keeps it away until it is enabled' {
        Disable-External lib -WhatIf | Should -BeNullOrEmpty
        (Get-Externals lib).IsDisabled | Should -BeFalse

        Disable-External lib | Format-Outcome | Should -Be 'lib Removed'
        Update-Externals -SkipMain | Format-Outcome | Should -Be 'lib Skipped'
        Test-Path lib | Should -BeFalse
        Invoke-ExternalsStatus | Format-Outcome | Should -Be '. Clean', 'lib Disabled'
        Get-MainChange $Main | Should -BeNullOrEmpty
        Disable-External lib | Format-Outcome | Should -Be 'lib Unchanged'

        Get-ExternalsDiff | Should -BeNullOrEmpty
        Get-ExternalsLog | Should -BeNullOrEmpty
        Invoke-ExternalsCommand { Split-Path $PWD -Leaf } | Should -Be 'app'
        Test-Externals | Where-Object Severity -EQ Error | Should -BeNullOrEmpty

        Enable-External lib -WhatIf | Should -BeNullOrEmpty
        Enable-External lib | Format-Outcome | Should -Be 'lib CheckedOut'
        Get-File lib/lib.txt | Should -Be 'one'
        Test-Path ".$Main/externals-local" | Should -BeFalse
    }

    It 'refuses where work would go, and then leaves it enabled' {
        Set-File lib/new.txt mine
        Assert-ErrorId WorkWouldBeLost { Disable-External lib } -Message '*new.txt*'
        (Get-Externals lib).IsDisabled | Should -BeFalse
        Disable-External lib -Force | Format-Outcome | Should -Be 'lib Removed'
    }

    It 'does not keep a tag or a freeze from naming a revision for it' {
        $null = Disable-External lib
        $null = New-ExternalsTag v1 -WarningVariable warnings
        "$warnings" | Should -BeLike '*lib is disabled*'
        $tagged = $Main -eq 'git' ? (Get-Externals -Revision v1) : (Get-Externals -Root "$(Invoke-Svn info --show-item repos-root-url)/tags/v1")
        $newest = $Scm -eq 'git' ? $lib.First : '2'
        $tagged.Revision | Should -Be $newest
        (Lock-External -All).Revision | Should -Be $newest
        Test-Path lib | Should -BeFalse
    }
}

Describe 'Disabling' {
    BeforeEach { Enter-Sandbox }

    It 'tells of a line that plain svn update has fetched again, and prunes it' {
        $null = Enter-LibraryProject svn svn
        $null = Disable-External lib -WarningVariable warnings
        "$warnings" | Should -BeLike "*a plain 'svn update' fetches it again*"
        $null = Invoke-Svn update
        $status = Invoke-ExternalsStatus lib
        "$($status.State): $($status.Detail)" | Should -Be 'Disabled: checked out all the same'
        (Update-Externals lib).Detail | Should -BeLike '*-Prune removes it'

        Set-File lib/lib.txt mine
        Assert-ErrorId WorkWouldBeLost { Update-Externals -Prune }
        Set-File lib/lib.txt one
        Update-Externals -SkipMain -Prune | Format-Outcome | Should -Be 'lib Removed'
        Test-Path lib | Should -BeFalse
    }

    It 'works for a file external, and for an external that another defines' {
        $app = Enter-Project svn
        $externals = @{ trunk = '^/parts/a.h a.h', '^/parts/outer outer'; 'parts/outer' = '^/parts/inner inner' }
        $null = Add-SvnCommit $app @{ 'parts/a.h' = 'a'; 'parts/outer/o.txt' = 'o'; 'parts/inner/i.txt' = 'i' } -Externals $externals
        $null = Update-Externals
        $null = Disable-External a.h, outer/inner
        $null = Update-Externals
        Get-Snapshot | Should -Be 'app.txt=app', 'outer/', 'outer/o.txt=o'
        Invoke-ExternalsStatus | Format-Outcome | Should -Be '. Clean', 'a.h Disabled', 'outer Clean', 'outer/inner Disabled'

        $null = Enable-External -All
        (Get-File a.h) + (Get-File outer/inner/i.txt) | Should -Be 'ai'
    }
}

Describe 'Groups' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $externals = [ordered]@{
            core   = $lib
            manual = $lib, 'groups = docs'
            data   = $lib, 'groups = tests big', 'optional = true'
            extra  = $lib, 'optional = true'
        }
        $app = Enter-Project git @{ '.externals' = Format-Manifest $externals; '.gitignore' = $externals.Keys -join "`n" }
    }

    It 'select wherever names do, and complete with Tab' {
        (Get-Externals -Group DOCS, big).Path | Should -Be 'manual', 'data'
        (Get-Externals core -Group docs).Path | Should -Be 'core', 'manual'
        Update-Externals -Group docs | Format-Outcome | Should -Be 'manual CheckedOut'
        Assert-ErrorId ExternalNotFound { Update-Externals -Group none } -Message "*group 'none'*"
        Enable-External -Group tests | Format-Outcome | Should -Be 'data CheckedOut'
        $null = Switch-ExternalsBranch topic -Create -Group docs
        (Get-Externals | Where-Object IsOverridden).Path | Should -Be 'manual'
        (TabExpansion2 'Update-Externals -Group ' 24).CompletionMatches.CompletionText | Should -Be 'docs', 'tests', 'big'
    }

    It 'are added to a checkout or skipped, and that is remembered' {
        $null = Invoke-ExternalsCheckout $app ../other -Group tests, tpyo -SkipGroup docs -WarningVariable warnings
        "$warnings" | Should -BeLike "*group 'tpyo'*"
        $externals.later = $lib, 'groups = docs'
        $null = Add-GitCommit $app @{ '.externals' = Format-Manifest $externals }
        $null = Update-Externals -Root ../other
        (Get-ChildItem ../other -Directory).Name | Should -Be 'core', 'data'
        Enable-External manual -Root ../other | Format-Outcome | Should -Be 'manual CheckedOut'
    }

    It 'are added to an export or skipped, and an optional external can be named' {
        $null = Export-Externals $app ../one -Group tests -SkipGroup docs
        (Get-ChildItem ../one -Directory).Name | Should -Be 'core', 'data'
        $null = Export-Externals -Destination ../two -Group big
        (Get-ChildItem ../two -Directory).Name | Should -Be 'core', 'data', 'manual'
        $null = Export-Externals $app ../three -Name extra
        (Get-ChildItem ../three -Directory).Name | Should -Be 'extra'
    }

    It 'are written by Install-External and Set-External, which leave a checkout enabled' {
        $null = Install-External $lib new -Group a, b -Optional
        Get-File .externals | Should -BeLike "*groups = a b`noptional = true*"
        Invoke-ExternalsStatus new | Format-Outcome | Should -Be 'new Clean'

        $null = Set-External new -NewGroup c
        (Get-Externals new).Groups | Should -Be 'c'
        $null = Set-External new -NewGroup $null -Optional:$false
        ((Get-File .externals) -split '\[new\]')[1] | Should -Not -Match 'groups|optional'

        $null = Set-External core -Optional
        Invoke-ExternalsStatus core | Format-Outcome | Should -Be 'core Clean'
        $null = Set-External extra -Optional:$false
        Get-File extra/lib.txt | Should -Be 'one'
        Assert-ErrorId InvalidArgument { Set-External core -NewGroup 'a b' }
    }

    It 'stay in a manifest' {
        Assert-ErrorId NotSupported { Convert-Externals -To GitModule -Name manual } -Message '*Only a manifest can hold groups*'
        $null = New-Item ../copy -ItemType Directory
        $null = Convert-Externals -To Manifest -Name data -Destination ../copy
        Get-File ../copy/.externals | Should -BeLike "*groups = tests big`noptional = true*"
    }
}
