# The 30 git and 10 Subversion externals of the Mixed workload, with one file edited in each SCM. No server takes part in a diff.
$files = @{}
1..200 | ForEach-Object { $files["src/part$($_ % 10)/file$_.txt"] = "Line of file $_.`n" * 40 }
$git, $svn = (New-GitRepository git1 $files), (New-SvnRepository svn1 $files)
$externals = (1..(Get-Scaled 30)).ForEach{ @{ Name = "git$_"; Scm = 'git'; Url = $git } } +
    (1..(Get-Scaled 10)).ForEach{ @{ Name = "svn$_"; Scm = 'svn'; Url = $svn } }

Set-File Externals/.externals (@("[.]`nscm = git") + $externals.ForEach{ "[lib/$($_.Name)]`nrepository = $($_.Url)`nscm = $($_.Scm)" })
Set-File Externals/.gitignore $externals.ForEach{ "lib/$($_.Name)" }
Invoke-Git init --quiet Externals
Invoke-Git -C Externals add --all
Invoke-Git -C Externals commit --message Define
$null = Update-Externals -Root Externals -SkipMain

Set-File vcstool/list.repos (@('repositories:') + $externals.ForEach{ "  lib/$($_.Name): { type: $($_.Scm), url: '$($_.Url)' }" })
if ($Pass.WithPeers) { $null = Invoke-Native sh '-c', 'cd vcstool && vcs import --input list.repos' }

foreach ($side in 'Externals', 'vcstool') {
    "$side/lib/git1/src/part1/file1.txt", "$side/lib/svn1/src/part2/file2.txt" | Where-Object { Test-Path $_ } |
        ForEach-Object { Add-Content $_ "Edit of $(Split-Path $_ -Leaf)" }
}
Measure-Case 'Mixed project: diff' 'Get-ExternalsDiff -Root Externals' -Target 3 -Peers ([ordered]@{
        vcstool = 'cd vcstool && vcs diff --workers 16'
    }) -Check {
    param([string] $Side, [object[]] $Output)
    $lines = $Side -eq 'Externals' ? $Output.Patch -split '\n' : $Output
    Assert-Equal 'What was added' ($lines -match '^\+[^+]' | Sort-Object) '+Edit of file1.txt +Edit of file2.txt'
}
