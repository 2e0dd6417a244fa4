BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'The runbook' {
    BeforeAll {
        Enter-Sandbox
        $server = Start-SvnServer
        $null = New-SvnRepository lib @{ 'lib.txt' = 'one' }
        $good = New-SvnRepository good -Externals @{ trunk = "$($server.Url)/lib lib"; 'tags/1.0' = "$($server.Url)/lib@1 lib" }
        $bad = New-SvnRepository bad -Externals @{ trunk = '^/gone gone', "-r1 $($server.Url)/lib lib"; 'tags/1.0' = "$($server.Url)/lib lib" }

        $old = New-SvnRepository old @{ 'trunk/.externals' = Format-Manifest @{ lib = "$($server.Url)/lib" } }

        # One child runs it four times, and prints the results of each run on a line.
        $runs = (Invoke-PowerShell {
                $pester, $runbook, $good, $bad, $old = $args
                Import-Module $pester
                foreach ($data in @{ Root = $good; OldServer = '127.0.0' }, @{ Root = $bad; OldServer = '127.0.0.1' }, @{ Root = "$good/nowhere" }, @{ Root = $old; OldServer = '127.0.0.1' }) {
                    $result = Invoke-Pester -Container (New-PesterContainer -Path $runbook -Data $data) -Output None -PassThru
                    "$($result.Result) $($result.PassedCount) $($result.FailedCount) $($result.Failed.ErrorRecord.Exception.Message -replace '\s+', ' ')"
                }
            } (Get-Module Pester).Path.Replace('.psm1', '.psd1'), "$ProjectRoot/docs/runbooks/Repository.Tests.ps1", $good, $bad, $old).Output -split '\r?\n'
    }

    It 'passes a good repository' { $runs[0].Trim() | Should -Be 'Passed 4 0' }

    It 'fails a bad one on every count, and says where' { $runs[1] | Should -BeLike 'Failed 0 4 *trunk, line 1*tags/1.0, line 1*trunk, line 2*trunk/lib: svn://*' }

    It 'finds the old server in a manifest below the root' { $runs[3] | Should -BeLike 'Failed 3 1 *lib: svn://*' }

    It 'fails one that cannot be read' { $runs[2] | Should -BeLike 'Failed 0 3*' }
}

Describe 'Objects from a job' {
    BeforeAll {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $svn = New-SvnRepository tools @{ 't.txt' = 't' }
        Invoke-Git init --quiet
        $null = Install-External $lib vendor/lib
        $null = Install-External $svn tools -NoCheckout
        Set-File vendor/lib/lib.txt 'work'
        Set-File .gitignore 'tools'
        $null = New-Item ../copy -ItemType Directory

        $commands = {
            Get-Externals
            Invoke-ExternalsStatus
            Update-Externals lib
            Test-Externals
            Convert-Externals -To Manifest -Destination ../copy -WarningAction SilentlyContinue
            Get-ExternalsItem $args[0]
            '^/a@5 b' | ConvertFrom-SvnExternals
        }
        $local = & $commands $svn
        $job = Start-Job { Import-Module $using:ModuleManifest; & ([scriptblock]::Create($using:commands)) $using:svn } -WorkingDirectory $PWD
        $received = $job | Receive-Job -Wait -AutoRemoveJob
        function Select-Type([object[]] $Objects, [string] $Name) { $Objects.Where{ $_.PSTypeNames[0] -eq $Name } }
    }

    It 'keep the properties and the table of an <_>' -ForEach External, ExternalStatus, ExternalResult, ExternalFinding, ExternalChange, ExternalItem, SvnExternalDefinition {
        $before, $after = (Select-Type $local "Externals.$_"), (Select-Type $received "Deserialized.Externals.$_")

        $after.Count | Should -BeGreaterThan 0
        $after | Out-String -Width 80 | Should -BeExactly ($before | Out-String -Width 80)
        foreach ($name in $before[0].PSObject.Properties.Name) { "$($after.$name)" | Should -BeExactly "$($before.$name)" }
    }

    It 'bring the changes of a status as text' {
        (Select-Type $received Deserialized.Externals.ExternalStatus).Changes | Should -Contain 'Modified vendor/lib/lib.txt'
    }

    It 'pipe back into the cmdlets, from any location' {
        Set-Location ..

        $result = Select-Type $received Deserialized.Externals.ExternalStatus | Where-Object State -EQ Missing | Update-Externals
        $frozen = Select-Type $received Deserialized.Externals.External | Where-Object Scm -EQ Svn | Lock-External

        "$($result.Path) $($result.Action)" | Should -Be 'tools CheckedOut'
        "$($frozen.Path) $($frozen.Revision)" | Should -Be 'tools 1'
        Select-Type $received Deserialized.Externals.SvnExternalDefinition | ConvertTo-SvnExternals | Should -Be '^/a@5 b'
    }
}
