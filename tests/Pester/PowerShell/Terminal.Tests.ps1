BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'In a terminal' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $git, $svn = (New-GitRepository lib @{ 'file.txt' = 'one' }), (New-SvnRepository icons @{ 'file.txt' = 'one' })
        $update = '$ErrorView = "CategoryView"; $null = Update-Externals'

        function Set-Externals([string] $GitUrl, [string] $SvnUrl) { Set-File .externals (Format-Manifest ([ordered]@{ a = $GitUrl; b = $GitUrl; c = $SvnUrl; d = $SvnUrl })) }
        function Set-ApacheExternals([psobject] $Server) { Set-Externals "$($Server.GitUrl)/lib.git" "$($Server.SvnUrl)/icons" }
        function Measure-Match([string] $Screen, [string] $Pattern) { [regex]::Matches($Screen, $Pattern).Count }
        function Get-CheckedOut { (Get-ChildItem */file.txt).Directory.Name }
        function Send-Password([string] $Text) {
            $null = Wait-Screen 'User:'
            Send-Key ann Enter
            $null = Wait-Screen 'Password for user ann:'
            Send-Key $Text Enter
        }
    }

    It 'asks about a certificate and then for a password, each once for four externals' {
        Set-ApacheExternals (Start-Apache @{ ann = 'secret' } -Tls)
        Start-Terminal $update
        $screen = Wait-Screen '\[Y\] Yes'
        $screen | Should -Match 'fingerprint'
        $screen | Should -Not -Match 'Updating externals|User:'
        Send-Key y Enter
        Send-Password secret
        $screen = Wait-Screen '<ended>'
        (Measure-Match $screen 'Trust the certificate'), (Measure-Match $screen 'Sign in to') | Should -Be 1, 1
        $screen | Should -Not -Match 'secret|Error'
        Get-CheckedOut | Should -Be a, b, c, d
    }

    It 'gives a long path one line of the results when the window is wide' {
        Set-File .externals (Format-Manifest @{ 'third_party/graphics/rendering-engine' = $git })
        Start-Terminal 'while ([Console]::WindowWidth -lt 120) { tmux resize-window -x 120; Start-Sleep 0.1 }; Update-Externals'
        Wait-Screen '<ended>' | Should -Match 'third_party/graphics/rendering-engine +Git CheckedOut'
    }

    It 'does not ask again after a wrong password' {
        Set-ApacheExternals (Start-Apache @{ ann = 'secret' })
        Start-Terminal "$update -ErrorVariable failures 2>`$null; `$failures.Exception.Message"
        Send-Password wrong
        $screen = Wait-Screen '<ended>'
        (Measure-Match $screen 'Sign in to'), (Measure-Match $screen 'that you typed') | Should -Be 1, 4
    }

    It 'does not ask again after a certificate is refused' {
        Set-ApacheExternals (Start-Apache -Tls)
        Start-Terminal $update
        $null = Wait-Screen '\[Y\] Yes'
        Send-Key Enter
        $screen = Wait-Screen '<ended>'
        (Measure-Match $screen 'Trust the certificate'), (Measure-Match $screen 'SecurityError') | Should -Be 1, 4
        Get-CheckedOut | Should -BeNullOrEmpty
    }

    It 'lets ssh ask about one host key at a time, with nothing drawn over the question' {
        $null = Install-SshStandIn
        Set-Externals "git@127.0.0.1:$git" $svn.Replace('file://', 'svn+ssh://localhost')
        $relay = Start-Relay (Start-GitDaemon) -Stall
        Add-Content .externals (Format-Manifest @{ late = "$($relay.Url)/lib.git" })
        Start-Terminal $update
        $null = Wait-Screen 'Do you trust'
        $relay.Stall = $false
        $null = Wait-Until { Test-Path late }
        $screen = (Get-Screen).Trim()
        $screen | Should -Match '^Do you trust the key of \S+ \(yes/no\)\?$'
        Send-Key yes Enter
        $null = Wait-Screen 'Do you trust' 2
        Send-Key yes Enter
        Measure-Match (Wait-Screen '<ended>') 'Do you trust.*\? yes' | Should -Be 2
        Get-CheckedOut | Should -Be a, b, c, d, late
    }

    It 'asks once about a host key that is refused' {
        $null = Install-SshStandIn
        Set-Externals "git@127.0.0.1:$git" $svn.Replace('file://', 'svn+ssh://127.0.0.1')
        Start-Terminal $update
        $null = Wait-Screen 'Do you trust'
        Send-Key no Enter
        $screen = Wait-Screen '<ended>'
        (Measure-Match $screen 'Do you trust'), (Measure-Match $screen 'SecurityError') | Should -Be 1, 4
    }

    It 'stops at Ctrl+C <Moment>, leaving no process and no file' -ForEach @(
        @{ Moment = 'at the question for a password'; Shown = 'User:'; Arrange = { Set-ApacheExternals (Start-Apache @{ ann = 'secret' }) } }
        @{ Moment = 'at the question about a certificate'; Shown = '\[Y\] Yes'; Arrange = { Set-ApacheExternals (Start-Apache -Tls) } }
        @{ Moment = 'at the question of ssh'; Shown = 'Do you trust'; Arrange = { $null = Install-SshStandIn; Set-Externals "git@127.0.0.1:$git" "git@localhost:$git" } }
        @{
            Moment = 'while the servers are silent'; Shown = '(?s)Updating externals.*d \['
            Arrange = { Set-Externals "$((Start-Relay (Start-GitDaemon) -Stall).Url)/lib.git" "$((Start-Relay (Start-SvnServer) -Stall).Url)/icons" }
        }
    ) {
        & $Arrange
        Watch-ProgramCall
        Start-Terminal "$update; 'went on'"
        $null = Wait-Screen $Shown
        $null = Wait-Until { @(Get-ProgramCall '*127.0.0.1*').Count -ge 2 }
        Send-Key C-c
        Wait-Screen '<ended>' | Should -Not -Match 'went on|Exception|Error|InvalidOperation'
        Get-ProgramCall | Where-Object { Test-Running $_.Id } | Should -BeNullOrEmpty
        Get-ChildItem -Force -Name | Should -Be .externals
    }

    It 'confirms parallel externals one by one with <_>' -ForEach '-Confirm', '$ConfirmPreference', '$PSDefaultParameterValues' {
        Set-Externals $git $svn
        Start-Terminal @{
            '-Confirm'                  = "$update -Confirm"
            '$ConfirmPreference'        = "`$ConfirmPreference = 'Medium'; $update"
            '$PSDefaultParameterValues' = "`$PSDefaultParameterValues = @{ '*:Confirm' = `$true }; $update"
        }[$_]
        foreach ($turn in 1..3) {
            $screen = Wait-Screen 'default is "Y"' $turn
            Measure-Match $screen 'Are you sure' | Should -Be $turn
            Send-Key ('n', 'y', 'l')[$turn - 1] Enter
        }
        $targets = [regex]::Matches((Wait-Screen '<ended>'), 'on\s+target\s+"(\w)"').ForEach{ $_.Groups[1].Value }
        $targets | Should -HaveCount 3
        Get-CheckedOut | Should -Be $targets[1]
    }
}

Describe 'A rehearsal' {
    It 'is asked for by <_>' -ForEach '$WhatIfPreference = $true', '$PSDefaultParameterValues = @{ "*-External*:WhatIf" = $true }' {
        Enter-Sandbox
        $git = New-GitRepository lib @{ 'file.txt' = 'one' }
        Invoke-Git init --quiet
        Invoke-Git clone --quiet $git a
        Set-File .externals (Format-Manifest @{ a = $git; b = $git })
        $before = Get-ChildItem -Recurse -Force -Name
        (Invoke-PowerShell "$_; Update-Externals; Install-External '$git' c").Output | Should -Match '(?s)What if:.*"b".*What if:.*"c"'
        Get-ChildItem -Recurse -Force -Name | Should -Be $before
    }
}
