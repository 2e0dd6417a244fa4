# Every server serves the sandbox's repositories folder on 127.0.0.1, takes commits, and stops with the sandbox.

# "$($server.Url)/lib.git"
function Start-GitDaemon {
    $port = Get-FreePort
    $base = (Get-Sandbox).Repositories
    Start-Server "git://127.0.0.1:$port" git @(
        'daemon', '--listen=127.0.0.1', "--port=$port", "--base-path=$base", '--export-all', '--enable=receive-pack', '--max-connections=0', '--reuseaddr')
}

# "$($server.Url)/lib". With -Users (name to password) it lets nobody else in. -Rights gives everybody r, rw or nothing on each path.
function Start-SvnServer([Collections.IDictionary] $Users = @{}, [Collections.IDictionary] $Rights = @{}) {
    $port = Get-FreePort
    $folder = Join-Path (Get-Sandbox).Root "svnserve-$port"
    Set-File "$folder/passwd" (@('[users]') + $Users.GetEnumerator().ForEach{ "$($_.Key) = $($_.Value)" })
    Set-File "$folder/svnserve.conf" (@('[general]') + ($Users.Count ? ('anon-access = none', 'password-db = passwd', 'realm = Tests') : 'anon-access = write'))
    if ($Rights.Count) {
        Set-File "$folder/authz" $Rights.GetEnumerator().ForEach{ "[$($_.Key)]`n* = $($_.Value)" }
        Set-File "$folder/svnserve.conf" ((Get-File "$folder/svnserve.conf").TrimEnd(), 'authz-db = authz')
    }
    Start-Server "svn://127.0.0.1:$port" svnserve @(
        '--daemon', '--foreground', '--listen-host=127.0.0.1', "--listen-port=$port"
        '--root', (Get-Sandbox).Repositories, '--config-file', "$folder/svnserve.conf")
}

# Ends a server, a relay or a child program, with the processes that it started.
function Stop-Server([Parameter(ValueFromPipeline)] [psobject] $Server) {
    process {
        if ($Server -is [IDisposable]) { $Server.Dispose() }
        elseif (-not $Server.Process.HasExited) {
            $Server.Process.Kill($true)
            $Server.Process.WaitForExit()
        }
    }
}

function Get-FreePort {
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    $listener.LocalEndpoint.Port
    $listener.Stop()
}

function Start-Server([string] $Url, [string] $Program, [string[]] $Arguments) {
    $port = ([uri]$Url).Port
    $server = Start-Program $Program $Arguments | Add-Member -NotePropertyMembers @{ Url = $Url; Port = $port } -PassThru
    $clock = [Diagnostics.Stopwatch]::StartNew()
    while (-not $server.Process.HasExited -and $clock.Elapsed.TotalSeconds -lt 30) {
        $client = [Net.Sockets.TcpClient]::new()
        $attempt = $client.ConnectAsync([ipaddress]::Loopback, $port)
        $null = [Threading.Tasks.Task]::WaitAny($attempt)
        $client.Dispose()
        if ($attempt.IsCompletedSuccessfully) { return $server }
        Start-Sleep -Milliseconds 10
    }
    Stop-Server $server
    throw "$Program did not start: $($server.ErrorTask.Result)"
}
