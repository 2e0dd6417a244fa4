# 1,000 sections, and so 10,000 when grown.
$count = Get-Scaled 1000
Invoke-Git init --quiet
Set-File .externals (@("[.]`nscm = git") + (1..$count).ForEach{ "[lib/name$_]`nrepository = git://example.test/name$_.git`nscm = git`nbranch = main`n" })

Measure-Case 'Manifest: list the definitions' 'Get-Externals' -Check {
    param([string] $Side, [object[]] $Output)
    Assert-Equal 'The number of externals' $Output.Count $count
}
