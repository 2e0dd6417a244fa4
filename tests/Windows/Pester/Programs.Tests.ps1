BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $scripts = "$(Split-Path $env:EXTERNALS_MODULE)\module\scripts"

    # A command that runs a script in another PowerShell.
    function New-Command([string] $Script, [string[]] $Arguments = @()) {
        $file = "$work\$(New-Guid).ps1"
        Set-Content -LiteralPath $file $Script
        [Externals.Platform.Command]::new([Environment]::ProcessPath, [string[]](@($file) + $Arguments))
    }

    function Invoke-Child([string] $Script, [string[]] $Arguments = @()) {
        [Externals.Platform.Processes]::Run((New-Command $Script $Arguments), [Threading.CancellationToken]::None)
    }
}

Describe 'On Windows' {
    BeforeEach { . Enter-WorkFolder spelt }

    AfterEach {
        $env:SVN_SSH = $null
        Set-Location -LiteralPath $PSScriptRoot
    }

    It 'SharpSvn uses an SVN_SSH that is set, and then changed, after the process has started' {
        $url = "svn+ssh://127.0.0.1:$(([uri]$env:EXTERNALS_TEST_SVNSERVE).Port)/app"
        $env:TUNNEL_LOG = "$work\tunnel.txt"
        foreach ($name in 'first', 'second') {
            Set-Content "$TestDrive\$name.cmd" "@echo $name>`"%TUNNEL_LOG%`""
            $env:SVN_SSH = "cmd.exe /c `"$("$TestDrive\$name.cmd".Replace('\', '\\'))`""

            Assert-ErrorId AuthenticationFailed { Invoke-ExternalsCheckout $url app }
            Get-Content -LiteralPath $env:TUNNEL_LOG | Should -Be $name
        }
    }

    # On Windows itself the tests have no sshd, and this would write into the user's own Subversion folder.
    It "SharpSvn's own ssh client tells an unknown host from a refused user" -Tag Wine {
        $url = [uri]"$env:EXTERNALS_TEST_SSH/lib"
        $knownHosts = "$([Environment]::GetFolderPath('ApplicationData'))\Subversion\auth\ssh-known_hosts"

        $null = New-Item $knownHosts -Force
        Assert-ErrorId HostKeyUnknown { Invoke-ExternalsCheckout $url lib }

        Set-Content $knownHosts "[127.0.0.1]:$($url.Port) $env:EXTERNALS_TEST_HOST_KEY`n" -NoNewline
        Assert-ErrorId AuthenticationFailed { Invoke-ExternalsCheckout $url lib } -Message '*E170012: Authentication failed.*'
    }

    It 'a launcher writes UTF-8 into a pipe, with no byte order mark' {
        $result = Invoke-Child "& '$scripts\launch\Launch.ps1'" '-File', Launch.ps1, repoexternals, (Get-Url spelt)

        $result.Text.Trim() -split '\r?\n' -replace ' .*' | Sort-Object | Should -BeExactly Größe/trunk, trunk, 図面/trunk
    }

    It 'stopping a program also ends a grandchild whose parent has gone' {
        # The grandchild holds a file open, and deletes it by ending.
        $mark = "$work\running"
        Set-Content "$TestDrive\grandchild.ps1" "`$file = [IO.File]::Create('$mark', 1, 'DeleteOnClose'); Start-Sleep 200"
        $command = New-Command "Start-Process cmd.exe '/c start /b `"`" `"$([Environment]::ProcessPath)`" `"$TestDrive\grandchild.ps1`"' -NoNewWindow; Start-Sleep 200"
        $stop = [Threading.CancellationTokenSource]::new()
        $runner = [powershell]::Create().AddScript('[Externals.Platform.Processes]::Run($args[0], $args[1])').AddArgument($command).AddArgument($stop.Token)
        $running = $runner.BeginInvoke()
        try {
            for ($tenths = 0; $tenths -lt 1200 -and -not [IO.File]::Exists($mark); $tenths++) { Start-Sleep -Milliseconds 100 }
            $mark | Should -Exist
        }
        finally {
            $stop.Cancel()
            $null = $running.AsyncWaitHandle.WaitOne()
        }

        for ($tenths = 0; $tenths -lt 200 -and [IO.File]::Exists($mark); $tenths++) { Start-Sleep -Milliseconds 100 }
        $mark | Should -Not -Exist
    }
}
