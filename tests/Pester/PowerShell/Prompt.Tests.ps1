BeforeAll {
    Import-Module $PSScriptRoot/../Support

    function Get-Completion([string] $Line) { (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText }
}

Describe 'At the prompt' {
    BeforeAll {
        Enter-Sandbox
        $git = New-GitRepository gear
        $null = Add-GitCommit $git @{ 'a.txt' = 'one' } -Tag v1.0
        $null = Add-GitCommit $git @{ 'a.txt' = 'two' } -Branch feature/login-page
        $svn = New-SvnRepository icons @{ 'trunk/a.txt' = 'one'; 'branches/dark/a.txt' = 'two' }
        $manifest = Format-Manifest ([ordered]@{
                'lib/gear' = $git, 'branch = feature/login-page'; 'lib/held' = $git, 'revision = v1.0'; icons = $svn, 'branch = trunk'
            })
        $app = Enter-Project git @{ '.externals' = $manifest; '.gitignore' = 'lib', 'icons'; 'src/app.txt' = 'app' }
        $null = Update-Externals
        Invoke-Git branch topic
        Invoke-Git tag release-1
        $root = $PWD.Path
    }

    BeforeEach { Set-Location $root }

    It 'keeps an ordinary branch name on one line of <_> at 80 columns' -ForEach 'Get-ExternalsStatus', 'Get-External' {
        & $_ | Out-String -Width 80 | Should -Match '\nlib/gear +Git .*feature/login-page'
    }

    It 'shows an override in status' {
        $status = [pscustomobject]@{
            PSTypeName = 'Externals.ExternalStatus'; Path = 'a' * 200; IsOverridden = $true; Detail = '1 changed'
        }
        $status | Out-String -Width 120 | Should -Match '…a+ +overridden; 1 changed'
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'Switch-ExternalsBranch to'; Words = 'topic' }
        @{ Line = 'Get-ExternalsLog -From rel'; Words = 'release-1' }
        @{ Line = 'Update-Externals gear -Revision rel'; Words = 'release-1' }
        @{ Line = 'Lock-External gear -Revision v'; Words = 'v1.0' }
        @{ Line = 'Set-External gear -Branch log'; Words = 'feature/login-page' }
        @{ Line = 'Set-External icons -Branch da'; Words = 'branches/dark' }
        @{ Line = 'ext un'; Words = 'unfreeze', 'uninstall' }
        @{ Line = 'ext -g freeze ge'; Words = 'lib/gear' }
        @{ Line = 'ext switch to'; Words = 'topic' }
        @{ Line = 'ext up --wo'; Words = '--workdir' }
    ) {
        Get-Completion $Line | Should -Be $Words
    }

    It 'takes piped names, with wildcards and with -Root' {
        ('icons', 'lib/h*' | Get-Externals).Path | Should -Be lib/held, icons
        Set-Location (Get-Sandbox).Home
        ('gear' | Invoke-ExternalsStatus -Root $root).Path | Should -Be lib/gear
    }

    It 'takes piped folders from anywhere, and refuses one that is no project' {
        (Get-ChildItem lib | Invoke-ExternalsStatus).Path | Should -Be lib/gear, lib/held
        Set-Location (Get-Sandbox).Home
        (Get-Item $root/icons, $root | Invoke-ExternalsStatus).Path | Should -Be ., icons
        Assert-ErrorId ProjectNotFound, ExternalNotFound { Get-Item ., $root/src | Uninstall-External -RemoveFiles }
    }

    It 'can undo what was done to a piped folder of another project' {
        Set-Location ..
        $null = Get-Item $root/lib/held | Uninstall-External -RemoveFiles
        Test-Path $root/lib/held | Should -BeFalse
        $null = Undo-Externals -Root $root
        (Invoke-ExternalsStatus held -Root $root).State | Should -Be Clean
    }

    It 'takes a path on a PowerShell drive as a name' {
        $null = New-PSDrive Job FileSystem $root
        (Invoke-ExternalsStatus Job:/lib/gear, Job:/).Path | Should -Be ., lib/gear
    }

    It 'shows progress while the main project is cloned' {
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument($ModuleManifest).AddStatement()
        $null = $shell.AddCommand('Invoke-ExternalsCheckout').AddArgument($git).AddArgument("$((Get-Sandbox).Work)/copy").Invoke()
        $shell.Streams.Progress.Activity | Should -Contain 'Fetching the main project'
        $shell.Dispose()
    }

    It 'has ext say frozen once, and say where to go from a subfolder' {
        (Assert-Ext st held) -match 'frozen' | Should -Match '^Clean at \w+: frozen$'
        $result = Invoke-Ext -w lib up
        $result.ExitCode | Should -Be 1
        $result.Error | Should -BeLike "*Run ext in '$root'."
    }

    It 'has an about topic that names only real commands' {
        $names = [regex]::Matches((Get-Help about_Externals), '\w+-External\w*').Value
        $names | Should -Contain Update-Externals
        $names.Where{ -not (Get-Command $_ -ErrorAction Ignore) } | Should -BeNullOrEmpty
    }

    Context 'Invoke-ExternalsCommand -Parallel' {
        It 'runs the folders at once, and keeps the output of each together and in order' {
            $arrivals = [Threading.Barrier]::new(3)
            Invoke-ExternalsCommand -SkipMain -Parallel {
                $_.Path
                ($using:arrivals).SignalAndWait(60000)
                Split-Path $PWD -Leaf
            } | Should -Be lib/gear, $true, gear, lib/held, $true, held, icons, $true, icons
        }

        It 'goes on after a failure, and keeps the streams apart' {
            $result = Assert-ErrorId CommandFailed -Message 'lib/gear: no' -PassThru {
                Invoke-ExternalsCommand -Name gear, icons -Parallel { $_.Path; if ($_.Scm -eq 'Git') { throw 'no' } }
            }
            $result.Output | Should -Be lib/gear, icons
            Invoke-ExternalsCommand { Write-Warning careful } -Name icons -Parallel -WarningVariable said 3>$null |
                Should -BeNullOrEmpty
            $said.Message | Should -Be careful
        }

        It 'lets git find each project, and none from a Subversion external' {
            Invoke-ExternalsCommand -Parallel -Name ., gear, icons {
                if (Test-Path src) { Set-Location src }
                $top = git rev-parse --show-toplevel
                $top ? (Split-Path $top -Leaf) : 'none'
            } 6>$null | Should -Be app, gear, none
        }

        It 'stops with the pipeline or at an error, and runs nothing with -WhatIf' {
            Invoke-ExternalsCommand { $_.Path } -Parallel | Select-Object -First 2 | Should -Be ., lib/gear
            { Invoke-ExternalsCommand { throw 'no' } -Parallel -ErrorAction Stop } | Should -Throw -ErrorId 'CommandFailed,*'
            Invoke-ExternalsCommand { 'ran' } -Parallel -WhatIf | Should -BeNullOrEmpty
        }
    }
}
