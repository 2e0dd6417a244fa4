# Makes the repositories and servers for the Windows tests, which have no svn program, and names them in variables. Call it inside a sandbox.
$sandbox = Get-Sandbox

$lib = New-SvnRepository lib @{ 'trunk/lib.txt' = "one`n" }
$null = Add-SvnCommit $lib @{ 'trunk/lib.txt' = "two`n"; 'trunk/locked.txt' = "x`n" } -Properties @{ 'trunk/locked.txt' = @{ 'svn:needs-lock' = '*' } }

# The same repository one commit later: a test copies it over the first to move the server on.
Invoke-Native svnadmin hotcopy, --quiet, "$($sandbox.Repositories)/lib", "$($sandbox.Repositories)/lib-later"
$null = Add-SvnCommit "$lib-later" @{ 'trunk/lib.txt' = "three`n" }

$app = New-SvnRepository app @{ 'trunk/app.txt' = "app`n"; 'common/notes.txt' = "first`n"; 'plain/app.txt' = "app`n" } -Externals @{
    trunk = '^/../lib/trunk vendor/lib', '^/common/notes.txt notes.txt', ''
}
$null = Add-SvnCommit $app @{ 'common/notes.txt' = "second`n" }

# File externals in a versioned and an unversioned folder, and the same repository after two more commits.
$files = New-SvnRepository files @{ 'inc/a.h' = "one`n`n`nend`n"; 'inc/b.h' = 'one'; 'lib/l.txt' = 'l'; 'trunk/slot/' = '' } `
    -Properties @{ 'lib/l.txt' = @{ 'svn:needs-lock' = '*' } }
$null = Add-SvnCommit $files -Copy @{ lib = 'copy' } -Externals @{
    trunk = '^/inc/a.h a.h', '^/inc/b.h gen/b.h', '^/inc/b.h old.h', '^/lib lib', '-r1 ^/copy followed'
    taken = '^/lib slot'
} -Files @{ 'taken/slot/' = '' }
Invoke-Native svnadmin hotcopy, --quiet, "$($sandbox.Repositories)/files", "$($sandbox.Repositories)/files-later"
$null = Add-SvnCommit "$files-later" @{ 'inc/a.h' = "two`n`n`nend`n"; 'inc/b.h' = 'two' }
$null = Add-SvnCommit "$files-later" @{ 'trunk/old.h' = 'versioned' } -Externals @{
    trunk = '^/inc/a.h a.h', '^/inc/b.h gen/b.h', '^/lib lib', '-r1 ^/copy followed'
}

# Folders with capitals and with letters that no one code page has, and a manifest whose line ends are the system's own.
$spelt = New-SvnRepository spelt @{
    'trunk/Src/a.txt'   = 'a'
    'native/.externals' = "[.]`nscm = svn`n[lib]`nrepository = ../../lib/trunk`nscm = svn`n"
    'moved/.externals'  = "[lib]`nrepository = http://old.example/lib`nscm = svn`n"
    'misspelt/Src/'     = ''
    '図面/trunk/'         = ''
    'Größe/trunk/'      = ''
}
$native = @{ 'svn:eol-style' = 'native' }
$null = Add-SvnCommit $spelt -Properties @{ 'native/.externals' = $native; 'moved/.externals' = $native; native = @{ 'svn:ignore' = 'lib' } }
$null = Add-SvnCommit $spelt -Externals @{ misspelt = '^/../lib/trunk src/lib', '^/trunk/Src/a.txt src/b.txt' }

# A project that brings the .git of its own external, under a name that Windows takes for lib\.git.
$null = New-SvnRepository delivering @{
    'capitals/.externals'    = "[lib]`nrepository = lib.git`nscm = git`n"
    'capitals/Lib/.GIT/HEAD' = "ref: refs/heads/main`n"
}

$null = New-SvnRepository old @{ 'trunk/crlf.bin' = "a`r`nb`n$([char]26)c" } -Externals @{ trunk = "http://old.example/svn/lib/trunk lib`n" }
Invoke-Native svnadmin dump, --quiet, "$($sandbox.Repositories)/old", --file, "$($sandbox.Repositories)/old.dump"

$guarded = New-SvnRepository guarded @{ 'lib/v' = 'first'; 'tags/' = ''; 'branches/' = '' }
$guardedUrl = "$((Start-SvnServer -Rights @{ '/' = ''; '/trunk' = 'r'; '/young' = 'r'; '/lib' = 'r'; '/tags' = 'rw'; '/branches' = 'rw' }).Url)/guarded"
$null = Add-SvnCommit $guarded @{ 'trunk/app.txt' = 'app'; 'trunk/sub/other.txt' = 'other'; 'trunk/.externals' = Format-Manifest @{ listed = "$guardedUrl/lib" } } `
    -Copy @{ lib = 'young' } -Externals @{ 'trunk/sub/deep' = '-r1 ^/young old' } -Properties @{ trunk = @{ 'svn:ignore' = 'listed' } }
$env:EXTERNALS_TEST_GUARDED = $guardedUrl

Add-Type -Path "$PSScriptRoot/../Externals.Tests/Svn/Client/SelfSignedServer.cs", "$PSScriptRoot/../Externals.Tests/Svn/Client/Contract/Listener.cs"
$selfSigned = [Externals.Tests.SvnClient.SelfSignedServer]::new()
$sandbox.Servers.Add($selfSigned)

$env:EXTERNALS_TEST_SELF_SIGNED, $env:EXTERNALS_TEST_FINGERPRINT = $selfSigned.Url, $selfSigned.Fingerprint
$env:EXTERNALS_TEST_SVNSERVE = (Start-SvnServer @{ alice = 's3cret-é' }).Url
# Apache with mod_dav_svn has no package for Windows.
if (-not $IsWindows) { $env:EXTERNALS_TEST_APACHE = (Start-Apache @{ alice = 's3cret-é' }).SvnUrl }
if (-not $IsWindows) {
    $sshd = Start-SshServer
    $env:EXTERNALS_TEST_SSH = $sshd.SvnUrl.Replace('127.0.0.1', "nobody@127.0.0.1:$($sshd.Relay.Port)")
    $env:EXTERNALS_TEST_HOST_KEY = (Get-File "$(Split-Path $sshd.Config)/host.pub").Trim()
}
$env:EXTERNALS_TEST_REPOSITORIES = ConvertTo-WindowsPath $sandbox.Repositories
$env:EXTERNALS_TEST_SHARE = New-Share $sandbox.Repositories
$env:EXTERNALS_TEST_LEFT_BEHIND = ConvertTo-WindowsPath $sandbox.Work
