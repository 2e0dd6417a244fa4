BeforeAll {
    Import-Module $PSScriptRoot/../../Support

    function Enter-Folder([string[]] $Url) {
        Set-Location (New-Item -ItemType Directory (Join-Path (Get-Sandbox).Work (New-Guid)))
        $sections = [ordered]@{}
        $Url.ForEach{ $sections["lib$($sections.Count)"] = $_ }
        Set-File .externals (Format-Manifest $sections)
        Set-File $server.Calls
    }

    function Get-SocketFolder { [regex]::Matches((Get-File $server.Calls), 'ControlPath=(\S+)/').ForEach{ $_.Groups[1].Value } | Select-Object -Unique }

    function Assert-NothingStays {
        $folder = Get-SocketFolder
        $folder | Should -HaveCount 1
        $folder | Should -Not -Exist
        $null = Wait-Until { $server.Relay.OpenConnections -eq 0 } -TimeoutSeconds 20
    }

    function Start-Fixture([hashtable] $Options = @{}) {
        Enter-Sandbox
        $script:lib = New-GitRepository lib @{ 'a.txt' = 'one' }
        $null = New-SvnRepository icons @{ 'a.txt' = 'one' }
        $script:server = Start-SshServer @Options
        $script:git, $script:svn = "$($server.GitUrl)/lib.git", "$($server.SvnUrl)/icons"
    }
}

Describe 'Externals on one ssh server' -Tag Unix {
    BeforeAll {
        Start-Fixture
        $config, $gitConfig = (Get-File $server.Config), (Get-File $env:GIT_CONFIG_GLOBAL)
    }

    AfterEach {
        $env:GIT_SSH_COMMAND = $env:SVN_SSH = $env:EXTERNALS_SSH_SHARING = $null
        Set-File $server.Config $config
        Set-File $env:GIT_CONFIG_GLOBAL $gitConfig
    }

    It 'sign in once a command, git and Subversion together, and leave nothing behind' {
        Enter-Folder $git, $svn, "127.0.0.1:$lib", $svn
        Measure-SignIn $server { (Update-Externals).Action | Should -Be (@('CheckedOut') * 4) } | Should -Be 1
        Assert-NothingStays

        $null = Add-GitCommit $lib @{ 'a.txt' = 'two' }
        Measure-SignIn $server { Update-Externals } | Should -Be 1
        (Get-File lib0/a.txt), (Get-File lib2/a.txt) | Should -Be two, two
    }

    It 'keep the socket in a folder that only the user can enter' {
        Enter-Folder $git
        $record = "$PWD/folder"
        $template = Join-Path (Get-Sandbox).Root template
        Set-File $template/hooks/post-checkout '#!/bin/sh', "ls -ld `"`$(echo `"`$GIT_SSH_COMMAND`" | sed 's|.*ControlPath=\([^ ]*\)/.*|\1|')`" > '$record'"
        chmod +x $template/hooks/post-checkout
        Invoke-Git config --global init.templateDir $template
        $null = Update-Externals
        Get-File $record | Should -BeLike "drwx------*$(Get-SocketFolder)*"
    }

    It 'share a connection with <Way>' -ForEach @(
        @{ Way = 'options in GIT_SSH_COMMAND and SVN_SSH'; Arrange = { $env:GIT_SSH_COMMAND = $env:SVN_SSH = 'ssh -o ConnectTimeout=77'; $git, $svn } }
        @{ Way = 'options in core.sshCommand'; Arrange = { Invoke-Git config --global core.sshCommand 'ssh -o ConnectTimeout=77'; $git, $git } }
        @{
            Way     = 'an https address that insteadOf turns into ssh'
            Arrange = {
                $env:GIT_SSH_COMMAND = 'ssh -o ConnectTimeout=77'
                Invoke-Git config --global "url.$($server.GitUrl).insteadOf" https://127.0.0.1:1
                @('https://127.0.0.1:1/lib.git') * 2
            }
        }
    ) {
        Enter-Folder (& $Arrange)
        Measure-SignIn $server { Update-Externals } | Should -Be 1
        (Get-Content $server.Calls) -match 'upload-pack|svnserve' -like '*ConnectTimeout=77*' | Should -HaveCount 2
    }

    It 'sign in once for each alias, which may have a key of its own' {
        Enter-Folder "work:$lib", "home:$lib", "work:$lib"
        Measure-SignIn $server { Update-Externals } | Should -Be 2
    }

    It 'are left alone with <Way>' -ForEach @(
        @{ Way = 'sharing of the user''s own'; Arrange = { Add-Content $server.Config "ControlPath $((Get-Sandbox).Root)/own" } }
        @{ Way = 'a command that turns sharing off'; Arrange = { $env:GIT_SSH_COMMAND = 'ssh -S none' } }
        @{ Way = 'a key with a relative path'; Arrange = { Invoke-Git config --global core.sshCommand 'ssh -i .git/key' } }
        @{
            Way     = 'a command in the template'
            Arrange = {
                Set-File $env:HOME/template/config '[core]', 'sshCommand = ssh -o ConnectTimeout=77', ''
                Invoke-Git config --global init.templateDir $env:HOME/template
            }
        }
        @{ Way = 'another program'; Arrange = { $env:GIT_SSH_COMMAND = Set-ShellScript tunnel 'exec ssh "$@"' } }
        @{ Way = 'EXTERNALS_SSH_SHARING=off'; Arrange = { $env:EXTERNALS_SSH_SHARING = 'off' } }
    ) {
        & $Arrange
        Enter-Folder $git, $git
        Measure-SignIn $server { Update-Externals } | Should -Be 2
        Get-SocketFolder | Should -BeNullOrEmpty
    }

    It 'keep the command that a conditional include gives their folder' {
        Enter-Folder $git, $git
        Set-File $env:HOME/work.inc '[core]', 'sshCommand = ssh -o ConnectTimeout=77', ''
        Invoke-Git config --global "includeIf.gitdir:$PWD/.path" work.inc
        $null = Update-Externals
        Measure-SignIn $server { Update-Externals } | Should -Be 1
        (Get-Content $server.Calls) -match 'upload-pack' -like '*ConnectTimeout=77*' | Should -HaveCount 4
    }

    It 'push without sharing where git may push submodules too' {
        Enter-Folder "$($server.GitUrl)/$(Split-Path -Leaf (New-GitRepository parent @{ '.gitmodules' = '' }))"
        $null = Update-Externals
        Set-File lib0/.gitmodules '# edited'
        Set-File $server.Calls
        $null = Submit-Externals Edit -Name lib0 -Push
        @(Get-Content $server.Calls) -match 'receive-pack' | Should -Not -BeNullOrEmpty
        @(Get-Content $server.Calls) -match 'receive-pack' -match 'ControlPath' | Should -BeNullOrEmpty
    }

    It 'connect by themselves once a request on the shared connection has stalled' {
        Enter-Folder $git, $git
        $null = Update-Externals
        Invoke-Git -C lib0 config remote.origin.uploadpack (Set-ShellScript silent 'cat >/dev/null')
        Set-File $server.Calls
        $env:EXTERNALS_TIMEOUT = 2
        try { (Assert-ErrorId ServerStalled { Update-Externals -ThrottleLimit 1 } -PassThru).Output.Path | Should -Be lib1 }
        finally { $env:EXTERNALS_TIMEOUT = $null }
        (@(Get-Content $server.Calls) -match 'upload-pack')[-1] | Should -Not -Match ControlPath
    }

    It 'still speak git''s second protocol after the first has opened the connection' {
        Enter-Folder $git
        $null = Update-Externals
        $asked = "$PWD/asked"
        Invoke-Git -C lib0 config remote.origin.uploadpack (Set-ShellScript noting "echo `"[`$GIT_PROTOCOL]`" >> '$asked'; exec git upload-pack `"`$@`"")
        $null = Add-GitCommit $lib @{ 'a.txt' = 'three' }
        Measure-SignIn $server { Update-Externals } | Should -Be 1
        Get-Content $asked | Should -Be '[]', '[version=2]'
    }
}

Describe 'A server that allows one session a connection' -Tag Unix {
    It 'serves every external' {
        Start-Fixture @{ MaxSessions = 1 }
        $server.Relay.RoundTripMilliseconds = 40
        Enter-Folder $git, $git, $git, $svn
        Measure-SignIn $server { (Update-Externals).Action | Should -Be (@('CheckedOut') * 4) } | Should -BeGreaterThan 1
    }
}

Describe 'A key with a passphrase, at a terminal' -Tag Unix {
    It 'is asked for once, where the server allows <_> sessions' -ForEach 10, 1 {
        Start-Fixture @{ Passphrase = 'sesame'; MaxSessions = $_ }
        Enter-Folder $git, $git, $git, $svn
        Start-Terminal '(Update-Externals -ThrottleLimit 4).Action -join ","'
        $null = Wait-Screen 'Enter passphrase'
        Send-Key sesame Enter
        Wait-Screen '<ended>' | Should -Match 'CheckedOut,CheckedOut,CheckedOut,CheckedOut'
        Assert-NothingStays
    }
}

Describe 'Ctrl+C' -Tag Unix {
    It 'ends the shared connection and removes its socket' {
        Start-Fixture
        $silent = Start-Relay (Start-GitDaemon) -Stall
        Enter-Folder $git, "$($silent.Url)/lib.git"
        Start-Terminal 'Update-Externals'
        $null = Wait-Until { Test-Path lib0/a.txt }
        $server.Relay.OpenConnections | Should -Be 1
        Send-Key C-c
        $null = Wait-Screen '<ended>'
        Assert-NothingStays
    }
}
