# Starts an OpenSSH server that lets the present user in by a key, and puts an ssh that has the key first on PATH.
# "$($server.GitUrl)/lib.git" and "$($server.SvnUrl)/lib" reach it through $server.Relay. ssh reads the file $server.Config.
function Start-SshServer([int] $MaxSessions = 10, [string] $Passphrase = '') {
    $sshd = Find-Sshd
    if (-not $sshd) { throw 'sshd is missing. ./build.ps1 Test installs it.' }
    $port = Get-FreePort
    $folder = Join-Path (Get-Sandbox).Root "sshd-$port"
    Set-File "$folder/sshd_config" @(
        "ListenAddress 127.0.0.1:$port", "HostKey $folder/host", "AuthorizedKeysFile $folder/user.pub", 'PidFile none', 'StrictModes no'
        'UsePAM no', 'PasswordAuthentication no', 'ChallengeResponseAuthentication no', 'PermitUserRC no', 'AcceptEnv GIT_PROTOCOL'
        "MaxSessions $MaxSessions", 'MaxStartups 100', "SetEnv HOME=$folder `"PATH=$env:PATH`"", ''
    )
    Invoke-Native ssh-keygen '-q', '-t', ed25519, '-N', '', '-f', "$folder/host"
    Invoke-Native ssh-keygen '-q', '-t', ed25519, '-N', $Passphrase, '-f', "$folder/user"
    # Started by root, sshd needs this folder, which is made when the system's own sshd starts.
    if ($IsLinux -and [Environment]::IsPrivilegedProcess) { $null = [IO.Directory]::CreateDirectory('/run/sshd') }
    $server = Start-Server "ssh://127.0.0.1:$port" $sshd '-D', '-f', "$folder/sshd_config", '-E', "$folder/log"
    $relay = Start-Relay $server

    # ssh finds its settings by the system's record of the user, and not by HOME.
    Set-File "$folder/known_hosts" "tests $(Get-File "$folder/host.pub")"
    Set-File "$folder/config" @(
        'HostName 127.0.0.1', "Port $($relay.Port)", 'HostKeyAlias tests', "UserKnownHostsFile $folder/known_hosts"
        "IdentityFile $folder/user", 'IdentitiesOnly yes', 'IdentityAgent none', ''
    )
    $ssh = (Get-Command ssh -CommandType Application).Source.Where({ -not $_.StartsWith((Get-Sandbox).Root) }, 'First')
    $null = Set-ShellScript ssh "echo `"`$*`" >> '$folder/calls'`nexec '$ssh' -F '$folder/config' `"`$@`""
    $server | Add-Member -PassThru -NotePropertyMembers @{
        GitUrl = "ssh://127.0.0.1$((Get-Sandbox).Repositories)"
        SvnUrl = "svn+ssh://127.0.0.1$((Get-Sandbox).Repositories)"
        Relay  = $relay
        Config = "$folder/config"
        Calls  = "$folder/calls"
        Log    = "$folder/log"
    }
}

# How often somebody has signed in to the server while the block ran.
function Measure-SignIn([psobject] $Server, [scriptblock] $Block) {
    $before = @((Get-Content $Server.Log) -match '^Accepted publickey').Count
    $null = & $Block
    @((Get-Content $Server.Log) -match '^Accepted publickey').Count - $before
}
