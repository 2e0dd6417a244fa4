# One git external of 60,000 files. Each side has a clone of its own, because git status also refreshes the index.
$repository = New-GitRepository large (Get-SourceTree 1000)
$tree = Invoke-Git -C $repository rev-parse 'main:src'
$top = Invoke-Program git '-C', $repository, mktree ((1..(Get-Scaled 60)).ForEach{ "040000 tree $tree`tcopy$_" } + '')
Invoke-Git -C $repository update-ref refs/heads/main (Invoke-Git -C $repository commit-tree -m Large $top.Output)
Set-File Externals/.externals "[.]`nscm = git", '[lib]', "repository = $repository"
Set-File Externals/.gitignore lib
Invoke-Git init --quiet Externals
$null = Update-Externals -Root Externals -SkipMain
if ($Pass.WithPeers) { Invoke-Git clone --quiet $repository git/lib }
# git reads a file again for as long as it is no older than the index, to the second.
Start-Sleep -Seconds 1

foreach ($edited in '', 'copy1/part1/file1.txt') {
    if ($edited) { 'Externals', 'git' | ForEach-Object { Set-File "$_/lib/$edited" 'Edited.' } }
    $case = "One large git external: status, $($edited ? 'one edit' : 'clean')"
    Measure-Case $case 'Invoke-ExternalsStatus lib -Root Externals' -Target 0.8 -Peers @{ git = 'git -C git/lib status --short' } -Check {
        param([string] $Side, [object[]] $Output)
        Assert-Equal 'What was edited' ($Side -eq 'Externals' ? "$($Output.Changes.Path)" -replace '^lib/' : "$Output" -replace '^ M ') $edited
    }
}
