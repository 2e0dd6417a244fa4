# Waits until the block gives something true, and returns that.
function Wait-Until([scriptblock] $Condition, [int] $TimeoutSeconds = 90) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    while (-not ($outcome = & $Condition)) {
        if ($clock.Elapsed.TotalSeconds -gt $TimeoutSeconds) { throw "After $TimeoutSeconds seconds this is still false: $Condition" }
        Start-Sleep -Milliseconds 20
    }
    $outcome
}

# Writes a shell script into a folder that comes first on PATH, and returns its path.
function Set-ShellScript([string] $Name, [string] $Body) {
    $folder = Join-Path (Get-Sandbox).Root bin
    Set-File "$folder/$Name" '#!/bin/sh', $Body, ''
    [IO.File]::SetUnixFileMode("$folder/$Name", 'UserRead, UserWrite, UserExecute')
    if (-not $env:PATH.StartsWith("${folder}:")) { $env:PATH = "${folder}:$env:PATH" }
    "$folder/$Name"
}

# Puts shell code in front of every git and svn, with the real program in $real. Get-ProgramCall lists the calls.
function Watch-ProgramCall([string] $Before) {
    Set-File "$((Get-Sandbox).Root)/calls"
    foreach ($name in 'git', 'svn') {
        $real = (Get-Command $name -CommandType Application).Source.Where({ -not $_.StartsWith((Get-Sandbox).Root) }, 'First')
        $null = Set-ShellScript $name "real='$real'`necho `"`$`$ $name `$*`" >> '$((Get-Sandbox).Root)/calls'`n$Before`nexec `"`$real`" `"`$@`""
    }
}

function Get-ProgramCall([string] $Like = '*') {
    foreach ($line in [IO.File]::ReadAllLines("$((Get-Sandbox).Root)/calls")) {
        if ($line -match '^(\d+) (.*)' -and $Matches[2] -like $Like) { [pscustomobject]@{ Id = [int]$Matches[1]; Line = $Matches[2] } }
    }
}

# A process that has ended but that nobody has collected counts as ended.
function Test-Running([int] $Id) {
    if ($IsLinux) { return [bool]("$(Get-Content /proc/$Id/stat -ErrorAction Ignore)" -match '\) [^Z]') }
    [bool](Get-Process -Id $Id -ErrorAction Ignore)
}

# The temporary files, locks and notes, the module's or git's, below a folder.
function Get-Leftover([string] $Path = '.') {
    (Get-ChildItem -LiteralPath $Path -Recurse -Force -Name) -match '(\.externals-(tmp|lock)|externals-(journal|pulse|export)|\.lock)$'
}

function New-Credential([string] $UserName, [string] $Text) {
    [pscredential]::new($UserName, [Net.NetworkCredential]::new('', $Text).SecurePassword)
}

# Stands in for ssh: it runs the command here, once the host is in the file that it returns. Like OpenSSH it asks about a new host.
function Install-SshStandIn {
    $known = Join-Path (Get-Sandbox).Home known
    Set-File $known
    $null = Set-ShellScript ssh (@'
while case $1 in -G) exit 0 ;; -o | -p | -i) shift ;; -*) ;; *) false ;; esac; do shift; done
host=${1#*@}; shift
if ! grep -qx "$host" "$HOME/known"; then
    question="Do you trust the key of $host (yes/no)? "
    if [ "$SSH_ASKPASS_REQUIRE" = force ]; then answer=$("$SSH_ASKPASS" "$question")
    else printf %s "$question" > /dev/tty && read -r answer < /dev/tty; fi
    [ "$answer" = yes ] || { echo 'Host key verification failed.' >&2; exit 255; }
    echo "$host" >> "$HOME/known"
fi
exec sh -c "$*"
'@)
    $known
}
