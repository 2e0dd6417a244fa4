# 30 git and 10 Subversion externals of 200 files, each a repository of its own. The peers have no main project to fetch, so neither does Externals.
$files = @{}
1..200 | ForEach-Object { $files["src/part$($_ % 10)/file$_.txt"] = "Line of file $_.`n" * 40 }
$gitNames = (1..(Get-Scaled 30)).ForEach{ "git$_" }
$svnNames = (1..(Get-Scaled 10)).ForEach{ "svn$_" }
$count = $gitNames.Count + $svnNames.Count

$repositories = (Get-Sandbox).Repositories
$firstGit, $firstSvn = (New-GitRepository git1 $files), (New-SvnRepository svn1 $files)
$gitNames | Select-Object -Skip 1 | ForEach-Object { Invoke-Native cp '-R', $firstGit, "$repositories/$_.git" }
$svnNames | Select-Object -Skip 1 | ForEach-Object {
    Invoke-Native cp '-R', "$repositories/svn1", "$repositories/$_"
    Invoke-Native svnadmin setuuid, "$repositories/$_"
}
$git, $svn = (Start-DistantServer (Start-GitDaemon)).Url, (Start-DistantServer (Start-SvnServer)).Url

$externals = $gitNames.ForEach{ @{ Name = $_; Scm = 'git'; Url = "$git/$_.git"; Get = 'git clone' } } +
    $svnNames.ForEach{ @{ Name = $_; Scm = 'svn'; Url = "$svn/$_"; Get = 'svn checkout' } }
Set-File Externals/.externals (@("[.]`nscm = git") + $externals.ForEach{ "[lib/$($_.Name)]`nrepository = $($_.Url)`nscm = $($_.Scm)" })
Set-File Externals/.gitignore $externals.ForEach{ "lib/$($_.Name)" }
Set-File vcstool/list.repos (@('repositories:') + $externals.ForEach{ "  lib/$($_.Name): { type: $($_.Scm), url: '$($_.Url)' }" })
Set-File myrepos/.mrconfig $externals.ForEach{ "[lib/$($_.Name)]`ncheckout = $($_.Get) $($_.Url) $($_.Name)`n" }
Invoke-Git init --quiet Externals
Invoke-Git -C Externals add --all
Invoke-Git -C Externals commit --message Define

$update = 'Update-Externals -Root Externals -SkipMain -ThrottleLimit 16'
$mr = 'cd myrepos && mr --trust-all --jobs 16'
$isWhole = { param([string] $Side) Assert-Equal 'The number of files' (Get-FileCount "$Side/lib") (200 * $count) }

Measure-Case 'Mixed project: checkout' $update -Target 1.1 -Check $isWhole -Peers ([ordered]@{
        vcstool = 'cd vcstool && vcs import --workers 16 --input list.repos'
        myrepos = "$mr checkout"
    }) -Reset { param([string] $Side) Invoke-Native rm '-rf', "$Side/lib" }

Measure-Case 'Mixed project: update with nothing new' $update -Target 1.8 -Peers ([ordered]@{
        vcstool = 'cd vcstool && vcs pull --workers 16'
        myrepos = "$mr update"
    }) -Check {
    param([string] $Side, [object[]] $Output)
    & $isWhole $Side
    if ($Side -eq 'Externals') { Assert-Equal 'The number unchanged' $Output.Where{ $_.Action -eq 'Unchanged' }.Count $count }
} -Change {
    Add-GitCommit $firstGit @{ 'new.md' = 'new' }
    Add-SvnCommit $firstSvn @{ 'new.md' = 'new' }
} -CheckChange {
    param([string] $Side)
    Assert-Equal 'Whether the new files came' (Test-Path "$Side/lib/git1/new.md", "$Side/lib/svn1/new.md") ($true, $true)
}

foreach ($side in 'Externals', 'vcstool', 'myrepos') {
    "$side/lib/git1/src/part1/file1.txt", "$side/lib/svn1/src/part2/file2.txt" | Where-Object { Test-Path $_ } | ForEach-Object { Set-File $_ 'Edited.' }
}
Measure-Case 'Mixed project: status' 'Invoke-ExternalsStatus -Root Externals -ThrottleLimit 16' -Target 4 -Peers ([ordered]@{
        vcstool = 'cd vcstool && vcs status --workers 16'
        myrepos = "$mr status"
    }) -Check {
    param([string] $Side, [object[]] $Output)
    if ($Side -eq 'Externals') {
        Assert-Equal 'The number of statuses' $Output.Count ($count + 1)
        $Output = $Output.Changes.Path
    }
    Assert-Equal 'What was edited' ([regex]::Matches("$Output", 'file\d+\.txt').Value | Sort-Object) 'file1.txt file2.txt'
}
