BeforeAll {
    Import-Module $PSScriptRoot/../Support
    Enter-Sandbox
    $lib = New-GitRepository lib @{ 'a.txt' = 'one' }
    $null = Add-GitCommit $lib @{ 'a.txt' = 'two' }

    function Enter-Checkout([string] $Url) {
        Set-Location (New-Item -ItemType Directory (Join-Path (Get-Sandbox).Work (New-Guid)))
        Set-File .externals (Format-Manifest @{ lib = $Url })
        $null = Update-Externals
    }
}

Describe 'The status of a small checkout' -Tag Unix {
    AfterEach { $env:GIT_CONFIG_COUNT = $null }

    It 'is that of git with <Case>' -ForEach @(
        @{ Case = 'a replaced commit'; Make = { Invoke-Git -C lib replace HEAD HEAD~1 } }
        @{
            Case = 'a setting from the environment'
            Make = {
                Invoke-Git -C lib config core.fileMode false
                chmod +x lib/a.txt
                $env:GIT_CONFIG_COUNT, $env:GIT_CONFIG_KEY_0, $env:GIT_CONFIG_VALUE_0 = 1, 'core.fileMode', 'true'
            }
        }
    ) {
        Enter-Checkout $lib
        & $Make
        (Invoke-ExternalsStatus | Where-Object Path -EQ lib).State | Should -Be Modified
    }

    It 'is that of git where git is told to pass over the settings in the home folder' {
        Enter-Checkout $lib
        $null = Add-GitCommit $lib @{ 'a.txt' = "three`n" }
        $null = Update-Externals
        Set-File home/.gitconfig '[core]', 'autocrlf = true', ''
        Remove-Item lib/a.txt
        Invoke-Git -C lib -c core.autocrlf=true checkout a.txt
        (Get-Item lib/a.txt).LastWriteTime = [datetime]::Now.AddMinutes(-1)
        $sandboxHome, $env:HOME = $env:HOME, "$PWD/home"
        try { $child = Invoke-PowerShell { "$((Invoke-ExternalsStatus lib).State)" } } finally { $env:HOME = $sandboxHome }
        $child.Output.Trim() | Should -Be Modified
    }
}

Describe 'An https server' -Tag Unix {
    It 'is asked by <Asker> if its certificate has <Case>' -ForEach @(
        @{ Asker = 'the module'; Case = 'nothing unusual' }
        @{ Asker = 'git'; Case = 'the host only as its common name'; Extension = 'subjectAltName=DNS:other.test' }
        @{ Asker = 'git'; Case = 'a demand for stapling'; Extension = 'subjectAltName=IP:127.0.0.1', 'tlsfeature=status_request' }
        @{ Asker = 'git'; Case = 'a SHA-1 signature'; Digest = '-sha1' }
        @{ Asker = 'git'; Case = 'an authority with a short key'; Bits = 768 }
    ) {
        $at = Join-Path (Get-Sandbox).Root (New-Guid)
        Set-File $at/extensions ($_['Extension'] ?? 'subjectAltName=IP:127.0.0.1')
        $request = 'req', '-nodes', '-newkey'
        Invoke-Native openssl ($request + "rsa:$($_['Bits'] ?? 2048)", '-x509', '-subj', '/CN=Tests', '-keyout', "$at/ca.key", '-out', "$at/ca")
        Invoke-Native openssl ($request + 'rsa:2048', '-subj', '/CN=127.0.0.1', '-keyout', "$at/key", '-out', "$at/request")
        Invoke-Native openssl @(
            'x509', '-req', '-in', "$at/request", '-CA', "$at/ca", '-CAkey', "$at/ca.key", '-set_serial', '2'
            ($_['Digest'] ?? '-sha256'), '-extfile', "$at/extensions", '-out', "$at/certificate"
        )
        $server = Start-Apache -Tls -Settings @(
            '<VirtualHost *>', 'SSLEngine on', 'SSLCipherSuite DEFAULT:@SECLEVEL=0'
            "SSLCertificateFile $at/certificate", "SSLCertificateKeyFile $at/key", '</VirtualHost>'
        )

        # Builds of git differ in what they refuse, so git checks nothing here. The module checks in any case.
        $env:GIT_SSL_CAINFO, $env:GIT_SSL_NO_VERIFY = "$at/ca", 1
        Enter-Checkout "$($server.GitUrl)/lib.git"
        (Get-ApacheRequest $server { Update-Externals }).IsGit | Select-Object -Unique | Should -Be ($Asker -eq 'git')
    }
}
