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

$null = New-SvnRepository old @{ 'trunk/crlf.bin' = "a`r`nb`n$([char]26)c" } -Externals @{ trunk = "http://old.example/svn/lib/trunk lib`n" }
Invoke-Native svnadmin dump, --quiet, "$($sandbox.Repositories)/old", --file, "$($sandbox.Repositories)/old.dump"

Add-Type -Path "$PSScriptRoot/../Externals.Tests/SvnClient/SelfSignedServer.cs", "$PSScriptRoot/../Externals.Tests/SvnClient/Contract/Listener.cs"
$selfSigned = [Externals.Tests.SvnClient.SelfSignedServer]::new()
$sandbox.Servers.Add($selfSigned)

$env:EXTERNALS_TEST_SELF_SIGNED, $env:EXTERNALS_TEST_FINGERPRINT = $selfSigned.Url, $selfSigned.Fingerprint
$env:EXTERNALS_TEST_SVNSERVE = (Start-SvnServer @{ alice = 's3cret-é' }).Url
# Apache with mod_dav_svn has no package for Windows.
if (-not $IsWindows) { $env:EXTERNALS_TEST_APACHE = (Start-Apache @{ alice = 's3cret-é' }).SvnUrl }
$env:EXTERNALS_TEST_REPOSITORIES = ConvertTo-WindowsPath $sandbox.Repositories
$env:EXTERNALS_TEST_SHARE = New-Share $sandbox.Repositories
$env:EXTERNALS_TEST_LEFT_BEHIND = ConvertTo-WindowsPath $sandbox.Work
