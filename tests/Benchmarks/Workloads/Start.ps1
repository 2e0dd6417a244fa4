# What is paid before any work: the import, and each launcher's cold start.
$program, $arguments = @(Get-PowerShellCommand) + '-NoProfile', '-NonInteractive', '-Command', 'exit'
$starts, $imports = @(), @()
foreach ($round in 1..(3 * $Pass.Runs)) {
    $starts += (Measure-Command { Invoke-Program $program $arguments }).TotalSeconds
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
