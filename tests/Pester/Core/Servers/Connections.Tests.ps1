BeforeAll { Import-Module $PSScriptRoot/../../Support }

Describe 'A server for <Kind>' -ForEach @(
    @{ Kind = 'git'; Start = { Start-GitDaemon }; Path = 'lib.git' }
    @{ Kind = 'svn'; Start = { Start-SvnServer }; Path = 'lib' }
    if (-not $IsWindows) {
        @{ Kind = 'git over HTTP'; Start = { Start-Apache }; Path = 'git/lib.git' }
        @{ Kind = 'svn over HTTP'; Start = { Start-Apache }; Path = 'svn/lib' }
    }
) {
    BeforeEach {
        Enter-Sandbox
        $origin = $Kind -like 'git*' ? (New-GitRepository lib @{ 'lib.txt' = 'one' }) : (New-SvnRepository lib @{ 'lib.txt' = 'one' })
        $relay = Start-Relay (& $Start)
        $url = "$($relay.Url)/$Path"
        function Add-Change { $null = $Kind -like 'git*' ? (Add-GitCommit $origin @{ 'lib.txt' = 'two' }) : (Add-SvnCommit $origin @{ 'lib.txt' = 'two' }) }
    }

    It 'that drops some of many connections is tried again with fewer at once' {
        $externals = @{}
        1..8 | ForEach-Object { $externals["lib$_"] = $url }
        Set-File .externals (Format-Manifest $externals)
        # svn itself opens further connections over HTTP.
        $relay.MaxConnections, $relay.RoundTripMilliseconds = ($Kind -eq 'svn over HTTP' ? 4 : 2), 40
        $said, $results = @(Update-Externals -Verbose 4>&1).Where({ $_ -is [Management.Automation.VerboseRecord] }, 'Split')
        $results.Action | Should -Be (@('CheckedOut') * 8)
        $relay.DroppedConnections | Should -BeGreaterThan 0
        "$said" | Should -Match 'at most 4 at once'

        Add-Change
        (Update-Externals).Action | Should -Be (@('Updated') * 8)
        Get-Leftover | Should -BeNullOrEmpty
    }

    It 'that drops every connection is given up, and nothing is left' {
        Set-File .externals (Format-Manifest @{ 'deep/lib' = $url })
        $relay.MaxConnections = 0
        $errors = (Invoke-Captured { Update-Externals }).Errors
        $errors | Should -HaveCount 1
        # Over HTTP, git cannot tell an early reset from a server that is down.
        $errors[0].FullyQualifiedErrorId | Should -Match ($Kind -eq 'git over HTTP' ? '^(ConnectionDropped|ServerUnreachable),' : '^ConnectionDropped,')
        $relay.DroppedConnections | Should -BeGreaterOrEqual 6
        Get-ChildItem -Force -Name | Should -Be .externals
    }

    It 'that stalls hits the time-out, while other externals go on' {
        Set-File .externals (Format-Manifest @{ old = $url })
        $null = Update-Externals
        Add-Change
        Set-File .externals (Format-Manifest @{ old = $url; new = $url })
        Add-Content .externals (Format-Manifest @{ other = New-GitRepository other @{ 'a.txt' = 'a' } })
        $relay.Stall, $env:EXTERNALS_TIMEOUT = $true, '3'
        $result = Assert-ErrorId ServerStalled { Update-Externals } -Message '*3 seconds*EXTERNALS_TIMEOUT*' -PassThru
        $result.Errors.TargetObject.Path | Sort-Object | Should -Be new, old
        $result.Output.Path | Should -Be other
        Get-Leftover | Should -BeNullOrEmpty

        $relay.Stall, $env:EXTERNALS_TIMEOUT = $false, $null
        $null = Update-Externals
        (Get-File old/lib.txt), (Get-File new/lib.txt) | Should -Be two, two
    }
}
