# Runs one xunit project and returns its counts. A skipped test, a crash, a hang and a project with no tests are failures.
param([string] $Project, [string] $Filter)

$results = Join-Path $Artifacts test-results
if (Test-Path -LiteralPath $results) { Remove-Item -LiteralPath $results -Recurse -Force -ProgressAction Ignore }

$selection = @(if ($Filter) { '--filter', $Filter })
dotnet test $Project @selection --configuration Release --verbosity quiet --results-directory $results `
    --logger 'trx;LogFileName=xunit.trx' --logger 'console;verbosity=minimal' `
    --blame-hang-timeout 5m --blame-hang-dump-type none | Out-Host
$broke = $LASTEXITCODE -ne 0
if (-not (Test-Path -LiteralPath "$results/xunit.trx")) { throw "The tests of $Project did not run." }

$counters = ([xml](Get-Content -LiteralPath "$results/xunit.trx" -Raw)).TestRun.ResultSummary.Counters
$passed = [int]$counters.passed
[pscustomobject]@{ Passed = $passed; Failed = [Math]::Max([int]$counters.total - $passed, [int]($broke -or -not $passed)) }
