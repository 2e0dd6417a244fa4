# 10 groups of 20 projects, each with a trunk, a branch and two tags. Every fourth trunk has an external, and one a group has a large file.
$projects = (1..(Get-Scaled 20)).ForEach{ "project$_" }
$groups = (1..10).ForEach{ "group$_" }
$largeFile = [byte[]]::new(4MB)
[Random]::new(1).NextBytes($largeFile)

$tree = 'README.txt', 'src/a.txt', 'src/b.txt'
$files = @{ 'vendor/lib/a.txt' = 'a'; 'vendor/lib/b.txt' = 'b' }
foreach ($line in 'trunk', 'branches/next', 'tags/1.0', 'tags/1.1') { $tree.ForEach{ $files["template/$line/$_"] = $_ } }
$defined = @{}
for ($i = 0; $i -lt $projects.Count; $i += 4) { $defined["group1/$($projects[$i])/trunk"] = '^/vendor/lib lib' }

$repository = New-SvnRepository repo $files
Add-SvnCommit $repository @{ 'group1/project1/trunk/large.bin' = $largeFile } -Delete template -Copy @{ template = $projects.ForEach{ "group1/$_" } } -Externals $defined
Add-SvnCommit $repository -Copy @{ group1 = $groups[1..9] }
$relay = Start-DistantServer (Start-SvnServer)
$url = "$($relay.Url)/repo"

$trunks = $groups.ForEach{ $group = $_; $projects.ForEach{ "$url/$group/$_/trunk" } } | Sort-Object
Measure-Case 'Forest: find the trunks' "Find-External $url" -Target 20 -Peers @{ 'a listing per folder' = "sh '$PSScriptRoot/../Peers/list-trunks.sh' $url" } -Check {
    param([string] $Side, [object[]] $Output)
    Assert-Equal 'The trunks' (($Side -eq 'Externals' ? $Output.Url : $Output) | Sort-Object) $trunks
}

Measure-Case 'One group: list the definitions' "Get-Externals -Root $url/group1" -Target 8 -Peers @{ svn = "svn propget -R svn:externals $url/group1" } `
    -Reset { $relay.ResetCounts() } -Check {
    param([string] $Side, [object[]] $Output)
    $found = $Side -eq 'Externals' ? @($Output.Url) -eq "$url/vendor/lib" : $Output -like '* - ^/vendor/lib lib'
    Assert-Equal 'The number of definitions' $found.Count $defined.Count
    Assert-Equal 'Whether the large file was downloaded' ($relay.BytesFromServer -ge $largeFile.Length) $false
}

Measure-Case 'One group: list through externals' "Get-ExternalsItem $url/group1 -Recurse" -Target 5 `
    -Peers @{ svn = "svn list -R --include-externals $url/group1" } -Check {
    param([string] $Side, [object[]] $Output)
    $paths = $Side -eq 'Externals' ? $Output.Path : $Output
    Assert-Equal 'The number of text files' @($paths -like '*.txt').Count (4 * $tree.Count * $projects.Count + 2 * $defined.Count)
}
