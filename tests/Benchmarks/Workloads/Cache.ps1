# 12 git externals over https, each with 100 small files and 7 MB of history that does not compress. The cache has them all.
$first = New-GitRepository git1 ((Get-SourceTree 100) + @{ 'old.bin' = [Security.Cryptography.RandomNumberGenerator]::GetBytes(7MB) })
$null = Add-GitCommit $first @{ 'old.bin' = $null }
# A server keeps its objects in packs, which it can send as they are.
Invoke-Git -C $first repack -a -d --quiet
$names = @(Copy-ToFleet $first (Get-Scaled 12))
$relay = Start-DistantApache
Set-FleetDefinition "$($relay.Url)/git" $names
$env:EXTERNALS_CACHE = "$PWD/cache"
$null = Update-Externals -Root Externals -SkipMain

$clones = "printf '%s\n' $names | xargs -P8 -I{} git clone --quiet $($relay.Url)/git/{}.git 'git clone/lib/{}'"
Measure-Case 'With a warm cache: checkout' $FleetUpdate -Target 3 -Peers @{ 'git clone' = $clones } -Reset {
    param([string] $Side)
    Invoke-Native rm '-rf', "$Side/lib"
} -Check {
    param([string] $Side)
    Assert-Equal 'The number of files' (Get-FileCount "$Side/lib") (100 * $names.Count)
    Assert-Equal 'The size of the old file' (Invoke-Git -C "$Side/lib/git1" cat-file -s HEAD~1:old.bin) (7MB)
}
