BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'The test support' {
    BeforeEach { Enter-Sandbox }

    It 'makes git history that git daemon serves and takes pushes to' {
        $lib = New-GitRepository lib @{ 'a.txt' = 'a'; 'b.txt' = 'b' }
        $id = Add-GitCommit $lib @{ 'b.txt' = $null; 'c d/e.txt' = 'e' } -Branch edge -Date '2020-01-02T03:04:05Z' -Tag v1
        Invoke-Git clone --branch v1 "$((Start-GitDaemon).Url)/lib.git" lib
        Invoke-Git -C lib log -1 '--format=%H %ct' | Should -Be "$id 1577934245"
        Invoke-Git -C lib ls-files | Should -Be 'a.txt', 'c d/e.txt'
        Invoke-Git -C lib push origin HEAD:main
        Invoke-Git -C $lib rev-parse main | Should -Be $id
    }

    It 'makes Subversion history that svnserve serves only to those who sign in' {
        $url = New-SvnRepository lib @{ 'trunk/src/a b.txt' = 'a'; 'trunk/old.txt' = ''; 'tags/' = '' }
        Add-SvnCommit $url @{ 'branches/x/src/new.txt' = 'new' } -Copy @{ trunk = 'branches/x' } -Delete trunk/old.txt `
            -Externals @{ '.' = '^/trunk t', '^/branches/x x' } -Date '2020-01-02T03:04:05Z' | Should -Be 2
        $served = "$((Start-SvnServer -Users @{ ann = 'secret' }).Url)/lib"
        { Invoke-Svn info $served } | Should -Throw '*E170001*'
        Invoke-Svn checkout --quiet --username ann --password secret $served wc
        (Get-File 'wc/t/src/a b.txt'), (Get-File wc/x/src/new.txt), (Test-Path wc/t/old.txt) | Should -Be 'a', 'new', $false
        Invoke-Svn info --show-item last-changed-date wc | Should -Be '2020-01-02T03:04:05.000000Z'
    }

    It 'serves both SCMs through Apache with a password and a certificate' -Tag Unix {
        $null = (New-GitRepository lib @{ 'a.txt' = 'a' }), (New-SvnRepository lib @{ 'a.txt' = 'a' })
        $apache = Start-Apache -Users @{ ann = 'secret' } -Tls
        $trust = '--trust-server-cert-failures=unknown-ca'
        { Invoke-Svn info "$($apache.SvnUrl)/lib" } | Should -Throw '*E230001*'
        { Invoke-Svn info $trust "$($apache.SvnUrl)/lib" } | Should -Throw '*Authentication failed*'
        Invoke-Svn mkdir $trust --username ann --password secret -m Add "$($apache.SvnUrl)/lib/new" | Should -Contain 'Committed revision 2.'
        $env:GIT_SSL_CAINFO = $apache.Certificate
        Invoke-Git clone "$($apache.GitUrl)/lib.git".Replace('//', '//ann:secret@') lib
        Invoke-Git -C lib push origin main:other
        Invoke-Git -C lib ls-remote origin other | Should -BeLike '*refs/heads/other'
    }

    It 'counts, stalls and drops connections in a relay' {
        $null = New-SvnRepository lib @{ 'a.txt' = 'a' }
        $relay = Start-Relay (Start-SvnServer) -RoundTripMilliseconds 10 -MaxConnections 1 -Stall
        $first = Start-Program svn list, "$($relay.Url)/lib"
        while (-not $relay.Connections -and -not $first.Process.HasExited) { Start-Sleep -Milliseconds 10 }
        { Invoke-Svn list "$($relay.Url)/lib" } | Should -Throw '*E170013*'
        $relay.Stall = $false
        (Wait-Program $first).Output | Should -Be 'a.txt'
        $relay.Connections, $relay.PeakConnections, $relay.DroppedConnections | Should -Be 2, 1, 1
    }

    It 'tells error ids apart, terminating or not' {
        (Assert-ErrorId PathNotFound { Get-Item nothing; 'went on' } -PassThru).Output | Should -Be 'went on'
        Assert-ErrorId PathNotFound { Get-Item nothing -ErrorAction Stop } -Message '*nothing*'
        { Assert-ErrorId Other { Get-Item nothing } } | Should -Throw '*but got PathNotFound*'
        { Assert-ErrorId PathNotFound { 'fine' } } | Should -Throw '*but got none'
    }

    It 'starts a child PowerShell with the module, in the same location' {
        $child = Invoke-PowerShell { "$((Get-Module Externals).Name) $PWD $args"; exit 3 } "it's"
        $child.Output, $child.ExitCode | Should -Be "Externals $PWD it's", 3
    }
}
