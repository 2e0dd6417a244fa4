BeforeAll { Import-Module $PSScriptRoot/../../Support }

Describe 'Signing in to <_>' -Tag Unix -ForEach 'svnserve', 'svn over HTTP', 'git over HTTP' {
    BeforeAll {
        Enter-Sandbox
        $isGit = $_ -like 'git*'
        $secret = 'se cr@t/$HOME''%s'
        $ann = New-Credential ann $secret
        $origin = $isGit ? (New-GitRepository lib @{ 'lib.txt' = 'one' }) : (New-SvnRepository lib @{ 'lib.txt' = 'one' })
        $server = $_ -eq 'svnserve' ? (Start-SvnServer @{ ann = $secret }) : (Start-Apache @{ ann = $secret })
        $url = $isGit ? "$($server.GitUrl)/lib.git" : "$($server.SvnUrl ?? $server.Url)/lib"
        $urlWithSecret = $url.Replace('://', "://ann:$([uri]::EscapeDataString($secret))@")
        Watch-ProgramCall
        Invoke-Git config --global credential.helper store

        function Add-Change([string] $Text) { $null = $isGit ? (Add-GitCommit $origin @{ 'lib.txt' = $Text }) : (Add-SvnCommit $origin @{ 'lib.txt' = $Text }) }

        # Everything that a block shows on any stream, with each property of its objects and errors.
        function Get-Shown([string] $Script) {
            $shell = [powershell]::Create().AddScript("Import-Module '$ModuleManifest'; Set-Location '$PWD'; `$VerbosePreference = 'Continue'; `$ann = `$args[0]").AddArgument($ann)
            $null = $shell.Invoke()
            $shell.Commands.Clear()
            $output = $shell.AddScript($Script).Invoke()
            $streams = $shell.Streams
            @($output; $streams.Error.TargetObject; $streams.Progress) | Format-List * | Out-String -Width 4000
            $streams.Error.ForEach{ "$($_.Exception) $($_.CategoryInfo)" }, $streams.Warning, $streams.Verbose, $streams.Information | ForEach-Object { "$_" }
            $shell.Dispose()
        }

        function Assert-NoSecret([string[]] $Shown) {
            "$Shown" | Should -Not -Match 'cr(@|%40)t'
            @((Get-ProgramCall).Line) -match 'cr(@|%40)t' | Should -BeNullOrEmpty
            Get-ChildItem ., $env:HOME -Recurse -Force -File | Where-Object Name -NE .externals | Select-String 'cr(@|%40)t' | Should -BeNullOrEmpty
        }
    }

    BeforeEach {
        Set-Location (New-Item -ItemType Directory (Join-Path (Get-Sandbox).Work (New-Guid)))
        Set-File .externals (Format-Manifest ([ordered]@{ a = $url; b = $url }))
    }

    It 'fails at once when unattended, and names -Credential' {
        $result = Assert-ErrorId AuthenticationFailed { Update-Externals } -Message '*Pass -Credential*' -PassThru
        $result.Errors.TargetObject.Path | Sort-Object | Should -Be a, b
        Get-ChildItem -Force -Name | Should -Be .externals
    }

    It 'says when the server refuses -Credential' {
        Assert-ErrorId AuthenticationFailed { Update-Externals -Credential (New-Credential ann wrong) } -Message '*refused -Credential*'
    }

    It 'checks out and updates with -Credential, which reaches no argument, file or message' {
        $shown = Get-Shown 'Update-Externals -Credential $ann'
        Add-Change two
        $shown += Get-Shown 'Invoke-ExternalsStatus -Remote -Credential $ann; Update-Externals -Credential $ann'
        (Get-File a/lib.txt), (Get-File b/lib.txt) | Should -Be two, two
        "$shown" | Should -Match 'Behind +: 1'
        Assert-NoSecret $shown
    }

    It 'uses a password in a definition, also for updates, and masks it' {
        Set-File .externals (Format-Manifest ([ordered]@{ a = $urlWithSecret; gone = $urlWithSecret.Replace('/lib', '/gone') }))
        $shown = Get-Shown 'Update-Externals -WhatIf; Update-Externals'
        Add-Change three
        $shown += Get-Shown 'Get-Externals; Invoke-ExternalsStatus -Remote; Update-Externals; Lock-External a'
        Get-File a/lib.txt | Should -Be three
        "$shown" | Should -Match 'ann:\*\*\*@'
        Assert-NoSecret $shown
    }

    It 'uses a password in a typed URL, and does not save it' {
        $shown = Get-Shown "`$url = '$urlWithSecret'; Install-External `$url c; Invoke-ExternalsCheckout `$url d; Get-ExternalsItem `$url; Get-Externals -Root `$url"
        'c/lib.txt', 'd/lib.txt' | Should -Exist
        Assert-NoSecret ($shown + (Get-File .externals))
    }

    It 'keeps -Credential from a host that only a nested definition names' {
        $outer = New-GitRepository outer @{ '.externals' = Format-Manifest @{ near = $url; far = $url.Replace('127.0.0.1', 'localhost') } }
        Set-File .externals (Format-Manifest @{ a = $url; outer = $outer })
        $result = Assert-ErrorId AuthenticationFailed { Update-Externals -Recurse -Credential $ann } -Message '*not sent to localhost*' -PassThru
        $result.Errors.TargetObject.Path | Should -Be outer/far
        'outer/near/lib.txt' | Should -Exist
        Get-ProgramCall '*password*localhost*' | Should -BeNullOrEmpty
    }
}

Describe 'A credential for an https server' -Tag Unix {
    It 'goes down to http only if the main project names that' {
        Enter-Sandbox
        $null = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $plain = "$((Start-Apache @{ ann = 'secret' }).GitUrl)/lib.git"
        $null = New-GitRepository outer @{ '.externals' = Format-Manifest @{ inner = $plain } }
        $server = Start-Apache @{ ann = 'secret' } -Tls
        Invoke-Git config --global http.sslCAInfo $server.Certificate
        $ann = New-Credential ann secret

        Set-File .externals (Format-Manifest @{ outer = "$($server.GitUrl)/outer.git" })
        Assert-ErrorId AuthenticationFailed { Update-Externals -Recurse -Credential $ann } -Message 'outer/inner: *not sent to http://*no encryption*'
        Add-Content .externals (Format-Manifest @{ lib = $plain })
        $null = Update-Externals -Recurse -Credential $ann
        'outer/inner/lib.txt' | Should -Exist
    }
}

Describe 'The user''s own ways of signing in' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $git, $svn = (New-GitRepository lib @{ 'lib.txt' = 'one' }), (New-SvnRepository icons @{ 'icon.txt' = 'one' })
    }

    It 'include a credential helper, even after -Credential is refused' {
        $server = Start-Apache @{ ann = 'secret' }
        Invoke-Git config --global credential.helper (Set-ShellScript helper 'test "$1" != get || printf "username=ann\npassword=secret\n"')
        Set-File .externals (Format-Manifest @{ a = "$($server.GitUrl)/lib.git" })
        (Update-Externals).Action | Should -Be CheckedOut
        (Update-Externals -Credential (New-Credential bob other)).Action | Should -Be Unchanged
    }

    It 'include the cache of svn' {
        $server = Start-SvnServer @{ ann = 'secret' }
        $realm = "<$($server.Url)> Tests"
        $entries = ([ordered]@{ passtype = 'simple'; password = 'secret'; 'svn:realmstring' = $realm; username = 'ann' }).GetEnumerator()
        $name = [Convert]::ToHexString([Security.Cryptography.MD5]::HashData([Text.Encoding]::UTF8.GetBytes($realm))).ToLower()
        Set-File $env:HOME/.subversion/auth/svn.simple/$name ($entries.ForEach{ "K $($_.Key.Length)", $_.Key, "V $($_.Value.Length)", $_.Value } + 'END', '')
        (Invoke-ExternalsCheckout "$($server.Url)/icons").Action | Should -Be CheckedOut
    }

    It 'include GIT_SSH_COMMAND for git@host:path, and SVN_SSH' {
        Set-File (Install-SshStandIn) "127.0.0.1`n"
        $tunnel = Join-Path (Get-Sandbox).Root tunnel
        Move-Item (Get-Command ssh).Source $tunnel
        $env:GIT_SSH_COMMAND = $env:SVN_SSH = "$tunnel -i key"
        $null = Set-ShellScript ssh 'exit 1'
        Set-File .externals (Format-Manifest @{ a = "git@127.0.0.1:$git"; b = $svn.Replace('file://', 'svn+ssh://127.0.0.1') })
        (Update-Externals).Action | Should -Be CheckedOut, CheckedOut
        $null = (Add-GitCommit $git @{ 'lib.txt' = 'two' }), (Add-SvnCommit $svn @{ 'icon.txt' = 'two' })
        (Update-Externals).Action | Should -Be Updated, Updated
    }

    It 'do not include a question about a host key when unattended' {
        $null = Install-SshStandIn
        Set-File .externals (Format-Manifest @{ a = "git@127.0.0.1:$git"; b = $svn.Replace('file://', 'svn+ssh://127.0.0.1') })
        (Assert-ErrorId HostKeyUnknown { Update-Externals } -Message '*once with ssh*' -PassThru).Errors | Should -HaveCount 2
    }

    It 'include a self-signed certificate once it is installed, and not before' {
        $server = Start-Apache -Tls
        Set-File .externals (Format-Manifest @{ a = "$($server.GitUrl)/lib.git"; b = "$($server.SvnUrl)/icons" })
        $errors = (Assert-ErrorId CertificateUntrusted { Update-Externals } -Message '*issuer is not trusted*' -PassThru).Errors
        $errors.Exception.Message -like '*SHA-256 fingerprint*Install the certificate*' | Should -HaveCount 2

        Invoke-Git config --global http.sslCAInfo $server.Certificate
        Set-File $env:HOME/.subversion/servers '[global]', "ssl-authority-files = $($server.Certificate)", ''
        (Update-Externals).Action | Should -Be CheckedOut, CheckedOut
    }

    It 'give way to -Credential for the files that a partial clone fetches late' {
        Invoke-Git -C $git config uploadpack.allowFilter true
        $server, $ann = (Start-Apache @{ ann = 'secret' }), (New-Credential ann secret)
        Set-File .externals ((Format-Manifest @{ a = "$($server.GitUrl)/lib.git" }) + 'git_opts_co = --filter=blob:none')
        $null = Update-Externals -Credential $ann
        Invoke-Git -C a config remote.origin.promisor | Should -Be true
        $null = Add-GitCommit $git @{ 'lib.txt' = 'two' }
        $null = Update-Externals -Credential $ann
        Get-File a/lib.txt | Should -Be two
    }
}
