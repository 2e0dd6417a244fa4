# What is paid before any work: the import, and each launcher's cold start.
$program, $arguments = @(Get-PowerShellCommand) + '-NoProfile', '-NonInteractive', '-Command', 'exit'
$starts, $imports = @(), @()
foreach ($round in 1..(3 * $Pass.Runs)) {
    # PowerShell compiles ahead whatever its last run used, so each kind of run keeps its own cache.
    $env:XDG_CACHE_HOME = "$PWD/start"
    $starts += (Measure-Command { Invoke-Program $program $arguments }).TotalSeconds
    $env:XDG_CACHE_HOME = "$PWD/import"
    $imports += (Measure-InChild "Import-Module '$($ModuleManifest.Replace("'", "''"))'" -NoImport)[0]
}
Add-Result 'Import the module' @{
    Seconds = Get-Median $imports
    Peers   = @([pscustomobject]@{ Name = "PowerShell's own start"; Seconds = Get-Median $starts })
    Target  = 4
}

foreach ($launcher in 'ext', 'repoexternals', 'repair-externals-dump') {
    $times = foreach ($round in 1..$Pass.Runs) {
        (Measure-Command { $run = Invoke-Program "$(Split-Path $ModuleManifest)/module/scripts/$launcher" '--help' }).TotalSeconds
        Assert-Equal "The exit code of $launcher --help" $run.ExitCode 0
        Assert-Equal "Whether the help names $launcher" $run.Output.Contains($launcher) $true
    }
    Add-Result "Launcher: $launcher --help" @{ Seconds = Get-Median $times }
}
