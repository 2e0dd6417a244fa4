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

    It 'reads a repository through a clone in the temporary folder' {
        $env:GIT_TEST_ASSUME_DIFFERENT_OWNER = '1'

        (Get-ExternalsItem $lib).Path | Should -Be lib.txt
    }

    It 'still distrusts any other checkout, and says how to trust it' {
        $null = Update-Externals -SkipMain
        # With an include the library leaves the reading to git.
        Invoke-Git -C lib config include.path nothing
        $env:GIT_TEST_ASSUME_DIFFERENT_OWNER = '1'

        Assert-ErrorId FileAccessFailed { Update-Externals -SkipMain } -Message "*dubious ownership*safe.directory $PWD/lib*"
    }
}

Describe 'The real git, set to ignore letter case as on NTFS' {
    BeforeEach {
        Enter-Sandbox
        $null = Enter-Project git @{ 'src/Lib/old.cs' = 'old' }
        Invoke-Git config core.ignorecase true
        $null = Install-External (New-GitRepository lib @{ 'lib.txt' = 'one' }) lib
    }

    It 'still sees a new file in the project''s own Lib beside an external lib' {
        Set-File src/Lib/new.cs new

        Invoke-Git status --porcelain src | Should -Be '?? src/Lib/new.cs'
    }

    It 'has an entry lib reported that hides the project''s own Lib' {
        Set-File .gitignore lib

        (Test-Externals | Where-Object Rule -EQ IgnoreClash).Message | Should -BeLikeExactly "*'lib' also hides*'src/Lib/'*"
    }
}

Describe 'The real git behind a wrapper that blocks one branch, as NTFS does for a name in another letter case' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $null = Enter-Project
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $null = Install-External $lib lib
        $newest = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'other' } -Branch other

        function Block-Branch([string] $Name) {
            Watch-ProgramCall "case `" `$* `" in *' fetch '*) : > .git/refs/remotes/origin/$Name.lock ;; esac"
        }
    }

    It 'updates along another branch, and says what is left out' {
        Block-Branch other

        Get-Warning { Update-Externals -SkipMain } | Should -BeLike '*only the branch main was fetched*origin/other*'
        Get-File lib/lib.txt | Should -Be two
    }

    It 'finds a short commit id' {
        Block-Branch other

        $null = Set-External lib -Revision $newest.Substring(0, 10)
        Get-File lib/lib.txt | Should -Be two
    }

    It 'fails for the branch that is followed' {
        Block-Branch main

        Assert-ErrorId Locked { Update-Externals -SkipMain }
        Get-File lib/lib.txt | Should -Be one
    }
}

Describe 'The real git with core.autocrlf, as Git for Windows has it' {
    It 'finds work in an overlooked file that was committed with CRLF only once it is edited' {
        Enter-Sandbox
        $null = Enter-Project
        $lib = New-GitRepository lib @{ 'crlf.txt' = "one`r`n" }
        Invoke-Git config --global core.autocrlf true
        $null = Install-External $lib lib
        Invoke-Git -C lib update-index --assume-unchanged crlf.txt

        Set-File lib/crlf.txt "two`r`n"
        Assert-ErrorId WorkWouldBeLost { Uninstall-External lib -RemoveFiles }
        Set-File lib/crlf.txt "one`r`n"
        (Uninstall-External lib -RemoveFiles).Action | Should -Be Removed
    }
}

Describe 'A wrapper that prints the words of Git for Windows' -Tag Unix {
    BeforeEach { Enter-Sandbox }

    It 'gets <Id> for "<Text>"' -ForEach @(
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: SNI or certificate check failed: SEC_E_WRONG_PRINCIPAL (0x80090322) - Der Zielprinzipalname ist falsch.' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: next InitializeSecurityContext failed: SEC_E_CERT_EXPIRED (0x80090328)' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: next InitializeSecurityContext failed: CRYPT_E_NO_REVOCATION_CHECK (0x80092012)' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: next InitializeSecurityContext failed: Unknown error (0x80092013)' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: the certificate or certificate chain is based on an untrusted root' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: this certificate or one of the certificates in the certificate chain is not time valid' }
        @{ Id = 'CertificateUntrusted'; Text = 'schannel: the revocation status is unknown' }
        @{ Id = 'CertificateUntrusted'; Text = 'SSL certificate OpenSSL verify result: self-signed certificate (18)' }
        @{ Id = 'AuthenticationFailed'; Text = "fatal: Cannot prompt because user interactivity has been disabled.`nfatal: unable to get password from user" }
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

    It 'explains a name that Windows cannot hold' {
        $lib = New-GitRepository lib
        Set-CloneFailure "error: invalid path 'src/aux.c'`nfatal: unable to checkout working tree"

        Assert-ErrorId ScmFailed { Invoke-ExternalsCheckout $lib lib } -Message '*src/aux.c*Windows cannot hold*'
    }

    It 'advises a shorter path for "Filename too long"' {
        $lib = New-GitRepository lib
        Set-CloneFailure 'error: unable to create file a/b.txt: Filename too long'

        Assert-ErrorId FileAccessFailed { Invoke-ExternalsCheckout $lib lib } -Message '*a shorter path*'
    }
}
