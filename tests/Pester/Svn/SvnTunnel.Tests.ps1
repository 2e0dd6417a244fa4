BeforeAll { Import-Module "$PSScriptRoot/../Support/Support.psm1" }

Describe 'The tunnel of svn+ssh' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        # Like ssh, the stand-in gives no reason when it is told to be quiet.
        Set-File bin/ssh '#!/bin/sh', 'case " $* " in *" -q "*) ;; *) echo "Host key verification failed." >&2 ;; esac', 'exit 255'
        Set-File bin/mine '#!/bin/sh', 'echo "mine: Permission denied (publickey)." >&2', 'exit 255'
        chmod +x bin/ssh bin/mine
        $env:PATH = "$PWD/bin:$env:PATH"
        $checkout = { Invoke-ExternalsCheckout svn+ssh://127.0.0.1/repo wc }
    }

    It 'lets ssh say why it failed' {
        Assert-ErrorId HostKeyUnknown $checkout -Message '*Host key verification failed*'
    }

    It 'does not advise accepting a key that has changed' {
        Set-File bin/ssh '#!/bin/sh', 'echo "WARNING: REMOTE HOST IDENTIFICATION HAS CHANGED! Host key verification failed." >&2', 'exit 255'
        Assert-ErrorId HostKeyUnknown $checkout -Message '*Have its administrator confirm*'
    }

    It 'is the one in SVN_SSH' {
        $env:SVN_SSH = 'mine'
        Assert-ErrorId AuthenticationFailed $checkout -Message '*mine: Permission denied*'
    }

    It 'is the one in the configuration, even if that yields to SVN_SSH' {
        Set-File "$env:HOME/.subversion/config" '[tunnels]', 'ssh = $SVN_SSH mine', ''
        Assert-ErrorId AuthenticationFailed $checkout -Message '*mine: Permission denied*'
    }
}
