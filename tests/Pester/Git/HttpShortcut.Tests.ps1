BeforeAll {
    Import-Module $PSScriptRoot/../Support

    function Enter-Checkout([string[]] $Url) {
        Set-Location (New-Item -ItemType Directory (Join-Path (Get-Sandbox).Work (New-Guid)))
        $sections = [ordered]@{}
        $Url.ForEach{ $sections["lib$($sections.Count)"] = $_ }
        Set-File .externals (Format-Manifest $sections)
        $null = Update-Externals
    }

    # Who asks the server during an update that finds nothing new: 'module', 'git', or both.
    function Get-Asker {
        $requests = Get-ApacheRequest $server { (Update-Externals).Action | Select-Object -Unique | Should -Be Unchanged }
        @($requests | ForEach-Object { $_.IsGit ? 'git' : 'module' } | Sort-Object -Unique) -join ' and '
    }

    function Reset-Settings {
        Set-File $env:GIT_CONFIG_GLOBAL $gitConfig
        $env:https_proxy = $env:GIT_SSL_CAINFO = $env:GIT_SSL_VERSION = $null
        $env:no_proxy = '127.0.0.1'
        Remove-Item $env:HOME/.netrc -Force -ErrorAction Ignore
    }
}

Describe 'Asking an https server whether there is anything new' -Tag Unix {
    BeforeAll {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'a.txt' = 'one' }
        $static = Join-Path (Get-Sandbox).Repositories static
        Set-File $static/info/refs
        $server = Start-Apache -Tls -Settings @(
            'Redirect /old.git /git/lib.git', "Alias /static.git `"$static`""
            '<Location /static.git>', 'Header set Content-Type application/x-git-upload-pack-advertisement', '</Location>'
        )
        $relay = Start-Relay $server
        $url = "$($relay.Url)/git/lib.git"
        Invoke-Git config --global http.sslCAInfo $server.Certificate
        $gitConfig = Get-File $env:GIT_CONFIG_GLOBAL
        Enter-Checkout $url
        $single = $PWD.Path
        $ownConfig = Get-File lib0/.git/config
    }

    BeforeEach {
        Reset-Settings
        Set-Location $single
        Set-File lib0/.git/config $ownConfig
    }

    It 'takes one request each, on kept connections within the limit, and git only fetches what is new' {
        $other = New-GitRepository other @{ 'a.txt' = 'one' }
        Grant-ApacheAccess
        Enter-Checkout $url, $url, $url, "$($relay.Url)/git/other.git", $url
        $relay.ResetCounts()
        $requests = Get-ApacheRequest $server { Update-Externals -ThrottleLimit 2 }
        $requests.IsGit | Should -Be (@($false) * 5)
        $relay.Connections | Should -BeIn 1, 2
        $null = Wait-Until { $relay.OpenConnections -eq 0 } -TimeoutSeconds 3

        $tip = Add-GitCommit $other @{ 'a.txt' = 'two' }
        $relay.ResetCounts()
        $requests = Get-ApacheRequest $server { Update-Externals -ThrottleLimit 1 }
        Invoke-Git -C lib3 rev-parse HEAD | Should -Be $tip
        $requests.Where{ $_.IsGit }.Path -notlike '/git/other.git/*' | Should -BeNullOrEmpty
        $relay.PeakConnections | Should -Be 1
    }

    It 'notices <Change>' -ForEach @(
        @{ Change = 'another default branch'; Make = { Invoke-Git -C $origin symbolic-ref HEAD refs/heads/edge }; Text = 'edge' }
        @{ Change = 'a branch that was set back'; Make = { Invoke-Git -C $origin update-ref refs/heads/main main~1 }; Text = 'one' }
    ) {
        $name = "moving$(New-Guid)"
        $origin = New-GitRepository $name @{ 'a.txt' = 'one' }
        $null = (Add-GitCommit $origin @{ 'a.txt' = 'edge' } -Branch edge), (Add-GitCommit $origin @{ 'a.txt' = 'two' })
        Enter-Checkout "$($server.GitUrl)/$name.git"
        & $Make
        $null = Update-Externals -WarningAction Ignore
        Get-File lib0/a.txt | Should -Be $Text
    }

    It 'asks a server with very many refs only for its branches' {
        $origin = New-GitRepository reviewed @{ 'a.txt' = 'one' }
        $id = Invoke-Git -C $origin rev-parse main
        Set-File "$origin/packed-refs" ((1000..3999).ForEach{ "$id refs/pull/$_/head" } + '')
        Enter-Checkout "$($relay.Url)/git/reviewed.git"
        Get-Asker | Should -Be module
        $relay.ResetCounts()
        Get-Asker | Should -Be module
        $relay.BytesFromServer | Should -BeLessThan 10KB
        $tip = Add-GitCommit $origin @{ 'a.txt' = 'two' }
        (Update-Externals).ToRevision | Should -Be $tip
    }

    It 'makes no request for a frozen external' {
        Enter-Checkout $url
        $null = Lock-External lib0
        Get-Asker | Should -BeNullOrEmpty
    }

    It 'is done by <Asker> with <Setting>' -ForEach @(
        @{ Asker = 'module'; Setting = 'harmless settings'; Make = { Invoke-Git config --global http.postBuffer 500000 } }
        @{ Asker = 'module'; Setting = 'a proxy that does not apply'; Make = { $env:https_proxy = 'http://127.0.0.1:1' } }
        @{ Asker = 'module'; Setting = 'a setting for another path'; Make = { Invoke-Git config --global "http.$($relay.Url)/git/li.sslVersion" tlsv1.2 } }
        @{ Asker = 'git'; Setting = 'a setting for its path'; Make = { Invoke-Git config --global "http.$($relay.Url)/git.sslVersion" tlsv1.2 } }
        @{ Asker = 'git'; Setting = 'a setting in the checkout'; Make = { Invoke-Git -C lib0 config http.cookieFile /dev/null } }
        @{ Asker = 'git'; Setting = 'a setting of the remote'; Make = { Invoke-Git -C lib0 config remote.origin.proxyAuthMethod basic } }
        @{ Asker = 'git'; Setting = 'a variable for TLS'; Make = { $env:GIT_SSL_VERSION = 'tlsv1.2' } }
        @{ Asker = 'git'; Setting = 'a rule for passwords in addresses'; Make = { Invoke-Git config --global transfer.credentialsInUrl die } }
        @{ Asker = 'git'; Setting = 'a setting for schannel'; Make = { Invoke-Git config --global http.schannelCheckRevoke false } }
        @{ Asker = 'git'; Setting = 'the host in .netrc'; Make = { Set-File $env:HOME/.netrc "machine 127.0.0.1 login ann password secret`n" } }
        @{
            Asker = 'git'; Setting = 'a setting in a conditional include'
            Make = { Set-File $env:HOME/work.inc "[http]`nsslVersion = tlsv1.2`n"; Invoke-Git config --global "includeIf.gitdir:$PWD/.path" work.inc }
        }
        @{ Asker = 'git and module'; Setting = 'a redirect'; Make = { Invoke-Git config --global "url.$($relay.Url)/old.git.insteadOf" $url } }
    ) {
        & $Make
        Get-Asker | Should -Be $Asker
    }

    It 'follows insteadOf, and sends the headers that git sends' {
        Invoke-Git config --global "url.$($server.Url)/nowhere/.insteadOf" "$($relay.Url)/"
        Invoke-Git config --global "url.$($server.GitUrl)/.insteadOf" "$($relay.Url)/git/"
        Invoke-Git config --global "http.$($server.GitUrl).extraHeader" 'X-Team: blue'
        Invoke-Git config --global "http.$($relay.Url).extraHeader" 'Authorization: Bearer elsewhere'
        Invoke-Git -C lib0 config http.extraHeader 'Authorization: Bearer less-specific'
        $relay.ResetCounts()
        $own = Get-ApacheRequest $server { Update-Externals }
        $gits = Get-ApacheRequest $server { Invoke-Git -C lib0 -c protocol.version=0 ls-remote }
        $own.IsGit, $own.Team, $relay.Connections | Should -Be $false, blue, 0
        $own.Path, $own.Team, $own.Authorization | Should -Be $gits.Path, $gits.Team, $gits.Authorization
    }

    It 'fails as git does with <Setting>, and sends nothing' -ForEach @(
        @{ Setting = 'a certificate that git does not trust'; Id = 'CertificateUntrusted'; Make = { Invoke-Git config --global --unset http.sslCAInfo } }
        @{ Setting = 'another authority in the variable'; Id = 'CertificateUntrusted'; Make = { New-Certificate $PWD; $env:GIT_SSL_CAINFO = "$PWD/certificate.pem" } }
        @{ Setting = 'a certificate for another name'; Id = 'CertificateUntrusted'; Make = { Invoke-Git config --global url.https://localhost.insteadOf https://127.0.0.1; $env:no_proxy = 'localhost' } }
        @{ Setting = 'a proxy that is down'; Id = 'ServerUnreachable'; Make = { $env:https_proxy, $env:no_proxy = "http://127.0.0.1:$(Get-FreePort)", 'localhost' } }
        @{ Setting = 'a forbidden protocol'; Id = 'ScmFailed'; Make = { Invoke-Git config --global protocol.https.allow never } }
    ) {
        & $Make
        Get-ApacheRequest $server { Assert-ErrorId $Id { Update-Externals -ThrottleLimit 1 } } | Should -BeNullOrEmpty
    }

    It 'believes only a whole answer of bounded size: <Answer>' -ForEach @(
        @{ Answer = 'whole'; Filler = 0; Ending = '0000'; AsksGit = $false }
        @{ Answer = 'cut short'; Filler = 0; Ending = ''; AsksGit = $true }
        @{ Answer = 'over 2 MB'; Filler = 40; Ending = '0000'; AsksGit = $true }
    ) {
        $id = Invoke-Git -C lib0 rev-parse HEAD
        $lines = @("$id HEAD`0symref=HEAD:refs/heads/main", "$id refs/heads/main") + @("$id refs/x/$('x' * 60000)") * $Filler
        Set-File $static/info/refs "001e# service=git-upload-pack`n0000$(-join $lines.ForEach{ "{0:x4}$_`n" -f ($_.Length + 5) })$Ending"
        Invoke-Git config --global "url.$($server.Url)/static.git.insteadOf" $url
        (Get-ApacheRequest $server { Invoke-Captured { Update-Externals -ThrottleLimit 1 } }).IsGit -contains $true | Should -Be $AsksGit
        Remove-Item lib0/.git/externals-narrow-listing -ErrorAction Ignore
    }
}

Describe 'Asking about private repositories' -Tag Unix {
    BeforeAll {
        Enter-Sandbox
        $null = (New-GitRepository lib @{ 'a.txt' = 'one' }), (New-GitRepository other @{ 'a.txt' = 'one' })
        $server = Start-Apache @{ ann = 'secret' } -Tls -Settings @(
            '<Location /git/lib.git>', 'Header always add WWW-Authenticate "Digest realm=\"Tests\", nonce=\"1\"" "expr=req(''X-Team'') == ''digest''"', '</Location>'
            '<Location /git/lib.git>', 'Header always add WWW-Authenticate "Digest realm=\"Tests\", nonce=a/b==" "expr=req(''X-Team'') == ''sloppy''"', '</Location>'
        )
        $ann = New-Credential ann secret
        $basic = "Basic $([Convert]::ToBase64String((ConvertTo-Bytes ann:secret)))"
        Invoke-Git config --global http.sslCAInfo $server.Certificate
        $gitConfig = Get-File $env:GIT_CONFIG_GLOBAL
        $helper = Set-ShellScript git-credential-manager "echo `"`$1 `$(sed -n 's/^path=//p')`" >> '$PWD/helped'; test `"`$1`" != get || printf 'username=ann\npassword=%s\n' `"`$(cat '$PWD/password')`""
        Set-File .externals (Format-Manifest @{ a = "$($server.GitUrl)/lib.git"; b = "$($server.GitUrl)/other.git" })
        $null = Update-Externals -Credential $ann
    }

    BeforeEach {
        Reset-Settings
        Set-File helped
        Set-File password secret
    }

    It 'uses -Credential, and only after each repository has asked for it' {
        $requests = Get-ApacheRequest $server { Update-Externals -Credential $ann }
        $requests.IsGit | Should -Not -Contain $true
        $requests.ForEach{ "$($_.Status) $($_.Authorization)" } | Sort-Object | Should -Be "200 $basic", "200 $basic", '401 -', '401 -'
    }

    It 'asks a credential helper once for the server, and tells it that the password worked' {
        Invoke-Git config --global credential.helper $helper
        Get-Asker | Should -Be module
        (Get-Content helped).Trim() | Should -Be get, store
    }

    It 'asks the helper for each repository where the path counts' {
        Invoke-Git config --global credential.helper $helper
        Invoke-Git config --global credential.useHttpPath true
        Get-Asker | Should -Be module
        (Get-Content helped) -like 'get*' | Sort-Object | Should -Be 'get git/lib.git', 'get git/other.git'
    }

    It 'does not give one repository the password of another' {
        Invoke-Git config --global "credential.$($server.GitUrl)/lib.git.helper" $helper
        $requests = Get-ApacheRequest $server { (Assert-ErrorId AuthenticationFailed { Update-Externals -ThrottleLimit 1 } -PassThru).Output.Path | Should -Be a }
        $requests.Where{ $_.Authorization -ne '-' }.Path | Should -Be /git/lib.git/info/refs
    }

    It 'asks the helper <_> in each checkout' -ForEach 'store --file .git/passwords', '!cat .git/answer; true' {
        Invoke-Git config --global credential.helper $_
        Set-File a/.git/answer "username=ann`npassword=secret`n"
        Set-File a/.git/passwords "$($server.Url -replace '//', '//ann:secret@')`n"
        (Assert-ErrorId AuthenticationFailed { Update-Externals -ThrottleLimit 1 } -PassThru).Output.Path | Should -Be a
    }

    It 'does not send -Credential to the server that insteadOf leads to' {
        Invoke-Git config --global "url.$((Start-Relay $server).Url).insteadOf" $server.Url
        $requests = Get-ApacheRequest $server { Assert-ErrorId AuthenticationFailed { Update-Externals -Credential $ann } }
        $requests.Authorization | Select-Object -Unique | Should -Be '-'
    }

    It 'does not show the password to a server that offers a safer way: <_>' -ForEach digest, sloppy {
        Invoke-Git config --global http.extraHeader "X-Team: $_"
        $requests = Get-ApacheRequest $server { Invoke-Captured { Update-Externals a -Credential $ann } }
        $requests.Where{ -not $_.IsGit }.Authorization | Should -Be '-'
    }

    It 'tries a wrong password once, and leaves the error to git' {
        Invoke-Git config --global credential.helper $helper
        Set-File password wrong
        $requests = Get-ApacheRequest $server { Assert-ErrorId AuthenticationFailed { Update-Externals } }
        $requests.Where{ -not $_.IsGit -and $_.Authorization -ne '-' } | Should -HaveCount 1
    }
}
