# One Subversion external of 30,000 files. Both sides use the same working copy.
$repository = New-SvnRepository large (Get-SourceTree 1000)
$null = Add-SvnCommit $repository @{ 'trunk/' = '' } -Delete src -Copy @{ src = (1..(Get-Scaled 30)).ForEach{ "trunk/copy$_" } }
$relay = Start-Relay (Start-SvnServer)
Set-File Externals/.externals "[.]`nscm = git", '[lib]', "repository = $($relay.Url)/large/trunk", 'scm = svn'
Set-File Externals/.gitignore lib
Invoke-Git init --quiet Externals
$null = Update-Externals -Root Externals -SkipMain
$relay.RoundTripMilliseconds = $RoundTripMilliseconds

Measure-Case 'One large Subversion external: update with nothing new' 'Update-Externals -Root Externals -SkipMain' -Target 0.8 -Peers @{
    svn = 'svn update Externals/lib'
} -Check {
    param([string] $Side, [object[]] $Output)
    if ($Side -eq 'Externals') { Assert-Equal 'The action' $Output.Action Unchanged }
} -Change { Add-SvnCommit $repository @{ 'trunk/new.md' = 'new' } } -CheckChange {
    Assert-Equal 'Whether the new file came' (Test-Path Externals/lib/new.md) $true
}

Set-File Externals/lib/copy1/part1/file1.txt 'Edited.'
Set-File Externals/lib/untracked.txt 'New.'
Measure-Case 'One large Subversion external: status' 'Invoke-ExternalsStatus lib -Root Externals' -Target 0.8 -Peers @{
    svn = 'svn status Externals/lib'
} -Check {
    param([string] $Side, [object[]] $Output)
    $paths = $Side -eq 'Externals' ? $Output.Changes.Path : $Output
    Assert-Equal 'What was changed' ($paths -replace '.*/' | Sort-Object) 'file1.txt untracked.txt'
}
