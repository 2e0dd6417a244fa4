# No git.exe runs here. Each test gives the real git a condition of Windows, or has a wrapper print what Git for Windows prints.
BeforeAll {
    Import-Module "$PSScriptRoot/../Support/Support.psm1"

    function Set-CloneFailure([string] $Text) {
        Set-File "$env:HOME/words" "$Text`n"
        Watch-ProgramCall 'case " $* " in *" clone "*) cat "$HOME/words" >&2; exit 128 ;; esac'
    }
}

Describe 'The real git behind a wrapper that has the path limit of git.exe' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $null = Enter-Project
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
    }

    It 'is told to allow long paths in every call, and keeps the settings that the environment had' {
        $env:GIT_CONFIG_COUNT, $env:GIT_CONFIG_KEY_0, $env:GIT_CONFIG_VALUE_0 = '1', 'clone.defaultRemoteName', 'mine'
        Watch-ProgramCall '[ "$("$real" config core.longpaths)" = true ] || { echo "error: Filename too long" >&2; exit 128; }'

        $null = Install-External $lib lib
        (Invoke-ExternalsStatus lib).State | Should -Be Clean
        Get-File lib/.git/config | Should -Match 'remote "mine"'
        Get-File lib/.git/config | Should -Not -Match longpaths
        (Uninstall-External lib -RemoveFiles).Action | Should -Be Removed
    }

    It 'keeps a checkout with a folder that git only warns of' {
        $null = Install-External $lib lib
        Set-File lib/deep/new.txt mine
        Set-File "$env:HOME/unseen" "deep/`n"
        Watch-ProgramCall @'
case " $* " in *" status "* | *" --others "*)
    echo "warning: could not open directory 'deep/': Filename too long" >&2
    exec "$real" -c core.excludesFile="$HOME/unseen" "$@" ;;
esac
'@

        Assert-ErrorId WorkWouldBeLost { Uninstall-External lib -RemoveFiles } -Message '*git cannot read (deep)*'
        Get-File lib/deep/new.txt | Should -Be mine
    }
}

Describe 'The real git, set to take every folder for somebody else''s as on exFAT' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib
        $first = Add-GitCommit $lib @{ 'lib.txt' = 'one' }
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        Invoke-Git config --global --add safe.directory $lib
        Set-File .externals (Format-Manifest @{ lib = $lib, 'scm = git', "revision = $first" })
    }

    It 'checks out into a folder that the user has declared safe' {
        Invoke-Git config --global --add safe.directory "$PWD/lib"
        $env:GIT_TEST_ASSUME_DIFFERENT_OWNER = '1'

        (Update-Externals -SkipMain).Action | Should -Be CheckedOut
        Get-File lib/lib.txt | Should -Be one
    }

    It 'still distrusts any other checkout, and says how to trust it' {
        $null = Update-Externals -SkipMain
        # With an include the library leaves the reading to git.
        Invoke-Git -C lib config include.path nothing
        $env:GIT_TEST_ASSUME_DIFFERENT_OWNER = '1'

        Assert-ErrorId FileAccessFailed { Update-Externals -SkipMain } -Message "*dubious ownership*safe.directory $PWD/lib*"
    }
}

Describe 'A wrapper that prints the words of Git for Windows' -Tag Unix {
    BeforeEach { Enter-Sandbox }

    It 'gets <Id> for "<Text>"' -ForEach @(
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: SNI or certificate check failed: SEC_E_WRONG_PRINCIPAL (0x80090322) - Der Zielprinzipalname ist falsch.' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: next InitializeSecurityContext failed: SEC_E_CERT_EXPIRED (0x80090328)' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: next InitializeSecurityContext failed: CRYPT_E_NO_REVOCATION_CHECK (0x80092012)' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: next InitializeSecurityContext failed: Unknown error (0x80092013)' }
        @{ Id = 'AuthenticationFailed'; Text = "FATAL ERROR: No supported authentication methods available (server sent: publickey)`nfatal: Could not read from remote repository." }
    ) {
        $lib = New-GitRepository lib
        Set-CloneFailure $Text

        Assert-ErrorId $Id { Invoke-ExternalsCheckout $lib lib }
        @(Get-ProgramCall '* clone *').Count | Should -Be 1
    }

    It 'tries again after "<_>"' -ForEach @(
        'schannel: failed to receive handshake, SSL/TLS connection failed'
        'schannel: server closed abruptly (missing close_notify)'
    ) {
        $lib = New-GitRepository lib
        Set-CloneFailure $_

        Assert-ErrorId ConnectionDropped { Invoke-ExternalsCheckout $lib lib }
        @(Get-ProgramCall '* clone *').Count | Should -BeGreaterThan 1
    }

    It 'advises a shorter path for "Filename too long"' {
        $lib = New-GitRepository lib
        Set-CloneFailure 'error: unable to create file a/b.txt: Filename too long'

        Assert-ErrorId FileAccessFailed { Invoke-ExternalsCheckout $lib lib } -Message '*a shorter path*'
    }
}
