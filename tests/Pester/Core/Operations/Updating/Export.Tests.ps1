BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Checkout and export' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib
        $first = Add-GitCommit $lib @{ 'lib.txt' = 'one' }
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'edge' } -Branch edge
        $icons = New-SvnRepository icons @{ 'trunk/icon.txt' = "one`n"; 'shared/s.txt' = 's' } -Externals @{ trunk = '^/shared shared', '^/shared/s.txt f/s.txt' }
        $manifest = Format-Manifest ([ordered]@{ lib = $lib; old = $lib, "revision = $($first.Substring(0, 9))"; 'a/icons' = $icons, 'branch = trunk' })
        $app = New-GitRepository app @{ '.externals' = $manifest }
        $files = 'a/', 'a/icons/', 'a/icons/f/', 'a/icons/f/s.txt=s', "a/icons/icon.txt=one`n", 'a/icons/shared/', 'a/icons/shared/s.txt=s', 'lib/', 'lib/lib.txt=two', 'old/', 'old/lib.txt=one'
    }

    It 'exports with the least history' {
        (Export-Externals $app).Action | Select-Object -Unique | Should -Be Exported
        Get-Snapshot app | Select-Object -Skip 1 | Should -Be $files
        Invoke-Git -C app/lib rev-list --count HEAD | Should -Be 1
        Get-ChildItem app -Recurse -Force -Filter .svn | Should -BeNullOrEmpty
        Invoke-ExternalsStatus -Root app -SkipMain | Format-Outcome | Should -Be 'a/icons Exported', 'lib Clean', 'old Clean'
        $null = Set-External lib -Branch edge -Root app
        Invoke-Git -C app/lib rev-parse --abbrev-ref '@{upstream}' | Should -Be origin/edge
    }

    It 'fills an exported tree in place, and leaves what is there' {
        Export-Externals $app out -NoMetadata -Name lib | Format-Outcome | Should -Be '. Exported', 'lib Exported'
        Set-Location out/lib
        Export-Externals -NoMetadata | Where-Object Path -NotLike 'a/icons/*' | Format-Outcome | Should -Be 'a/icons Exported', 'lib Skipped', 'old Exported'
        Get-Snapshot .. | Select-Object -Skip 1 | Should -Be $files
        Get-ChildItem .. -Recurse -Force -Filter .git | Should -BeNullOrEmpty
    }

    It 'exports the externals of a checkout elsewhere, leaving it unchanged, and refuses an occupied target' {
        $null = Invoke-ExternalsCheckout $app
        Set-File app/lib/lib.txt mine
        $before = Get-Snapshot app
        $null = Export-Externals -Root app -Destination out
        Get-Snapshot out | Should -Be $files
        Get-Snapshot app | Should -Be $before
        Assert-ErrorId DestinationOccupied { Get-Externals lib -Root app | Export-Externals -Destination out }
    }

    It 'never replaces what is at the destination, even with -Force' {
        Set-File taken/mine.txt mine
        Invoke-Git clone --quiet $lib clone
        Assert-ErrorId DestinationOccupied { Invoke-ExternalsCheckout $app taken -Force }
        Assert-ErrorId DestinationOccupied { Invoke-ExternalsCheckout $app clone -Force }
        Assert-ErrorId DestinationOccupied { Export-Externals $app taken -Force }
        Get-Snapshot taken | Should -Be 'mine.txt=mine'
    }

    It 'checks out into the empty folder that is the location' {
        $null = Invoke-ExternalsCheckout $app .
        Get-Snapshot | Select-Object -Skip 1 | Should -Be $files
    }

    It 'creates nothing with -WhatIf, or when the main project fails' {
        Invoke-ExternalsCheckout $app a/b -WhatIf | Should -BeNullOrEmpty
        Assert-ErrorId BranchNotFound { Invoke-ExternalsCheckout $app a/b -Branch nope }
        Get-Snapshot | Should -BeNullOrEmpty
    }

    It 'finishes on a second run what failed in the first' {
        Move-Item $lib "$lib-away"
        (Assert-ErrorId RepositoryNotFound { Invoke-ExternalsCheckout $app } -PassThru).Errors.Count | Should -Be 2
        Move-Item "$lib-away" $lib
        $null = Invoke-ExternalsCheckout $app
        Get-Snapshot app | Select-Object -Skip 1 | Should -Be $files
    }
}

Describe 'Options in a manifest' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        $icons = New-SvnRepository icons @{ 'icon.txt' = "one`n"; 'sub/deep.txt' = 'deep' } -Externals @{ '.' = '^/sub nested' }
        $null = Enter-Project
    }

    It 'go where they are valid' {
        Set-File .externals (Format-Manifest ([ordered]@{
                    '.'   = 'scm = git', 'git_opts = --verbose', 'svn_opts = --non-interactive --trust-certid', 'svn_opts_co = --depth files --ignore-externals'
                    lib   = $lib, 'scm_opts_co = --depth 1', 'scm_opts_st = --untracked-files=no'
                    icons = $icons, 'scm_opts = --username "a b" -q', 'scm_opts_up = --set-depth infinity'
                }))
        $null = Update-Externals -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '--trust-certid is no option*'
        Invoke-Git -C lib rev-list --count HEAD | Should -Be 1
        Get-Snapshot icons | Should -Be "icon.txt=one`n"
        Set-File lib/new.txt
        (Invoke-ExternalsStatus lib).IsDirty | Should -BeFalse
        $null = Update-Externals -WarningAction SilentlyContinue
        'icons/sub/deep.txt' | Should -Exist
    }

    It 'shape an export' {
        $null = Add-SvnCommit $icons -Properties @{ 'icon.txt' = @{ 'svn:eol-style' = 'native' } }
        Set-File .externals (Format-Manifest @{ icons = $icons, 'scm_opts_ex = --native-eol CRLF' })
        $null = Export-Externals
        Get-File icons/icon.txt | Should -Be "one`r`n"
    }

    It 'reach the svn:externals of <Owner>, but for a depth' -ForEach @(
        @{ Owner = 'an external'; Run = { Set-File .externals (Format-Manifest @{ icons = $icons, "scm_opts = $options" }); Update-Externals -Verbose } }
        @{
            Owner = 'the main project'
            Run = { $null = Invoke-Svn checkout --ignore-externals $icons ../wc; Set-File ../wc/.externals '[.]', "svn_opts = $options"; Update-Externals -Root ../wc -Verbose }
        }
    ) {
        $options = '--username ann --depth infinity'
        $nested = (& $Run 4>&1).Message -like '*svn checkout*/sub@*'
        "$nested" | Should -BeLike '*--username=ann*'
        "$nested" | Should -Not -BeLike '*--depth*'
    } -Tag Unix

    It 'are refused unless harmless or trusted' {
        Set-File .externals (Format-Manifest @{ lib = $lib, 'scm_opts = -c clone.defaultRemoteName=up'; icons = $icons, 'scm_opts = --config-option config:miscellany:use-commit-times=yes' })
        (Assert-ErrorId UnsafeOption { Update-Externals } -Message '*-TrustOptions*' -PassThru).Errors.Count | Should -Be 2
        'lib', 'icons' | Should -Not -Exist
        $null = Update-Externals -TrustOptions
        Invoke-Git -C lib remote | Should -Be up
        (Update-Externals -TrustOptions).Action | Select-Object -Unique | Should -Be Unchanged
    }
}
