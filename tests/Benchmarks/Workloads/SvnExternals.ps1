# A working copy with 20 svn:externals of 50 files, all in its own repository.
$files = @{}
1..50 | ForEach-Object { $files["template/part$($_ % 5)/file$_.txt"] = "Line of file $_.`n" * 40 }
$names = (1..(Get-Scaled 20)).ForEach{ "lib$_" }
$repository = New-SvnRepository repo $files
Add-SvnCommit $repository @{ 'app/README.md' = 'app' } -Delete template -Copy @{ template = $names.ForEach{ "libs/$_" } } `
    -Externals @{ app = $names.ForEach{ "^/libs/$_ $_" } }

# The working copies are made before the delay is switched on.
$relay = Start-Relay (Start-SvnServer)
$url = "$($relay.Url)/repo/app"
Invoke-Svn checkout --quiet $url Externals
Invoke-Native cp '-Rp', Externals, svn
$relay.RoundTripMilliseconds = $RoundTripMilliseconds

Measure-Case 'svn:externals: update with nothing new' 'Update-Externals -Root Externals' -Target 10 -Peers @{ svn = 'svn update svn' } -Check {
    param([string] $Side, [object[]] $Output)
    Assert-Equal 'The number of files' (Get-FileCount $Side) (50 * $names.Count)
    if ($Side -eq 'Externals') { Assert-Equal 'The number unchanged' $Output.Where{ $_.Action -eq 'Unchanged' }.Count ($names.Count + 1) }
} -Change { Add-SvnCommit $repository @{ 'libs/lib1/new.md' = 'new' } } -CheckChange {
    param([string] $Side)
    Assert-Equal 'Whether the new file came' (Test-Path "$Side/lib1/new.md") $true
}

Invoke-Svn export --quiet "$repository/app" expected
Measure-Case 'svn:externals: export' "Export-Externals $url export" -Target 3 -Peers @{ svn = "svn export --quiet $url export" } `
    -Reset { Invoke-Native rm '-rf', export } -Check { Invoke-Native diff '-r', '--brief', expected, export }
