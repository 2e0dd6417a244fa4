# Runs a command line in PowerShell 7.4 or later for a PowerShell that is older, such as Windows PowerShell 5.1.
param([string] $Name, [string[]] $Words, [object[]] $Lines)

$launcher = @(Join-Path $PSScriptRoot launch.cmd)
if ([Environment]::OSVersion.Platform -ne 'Win32NT') { $launcher = '/bin/sh', (Join-Path $PSScriptRoot launch.sh) }
$program, $arguments = $launcher + $Name

# The launcher reads and writes UTF-8.
$OutputEncoding = New-Object Text.UTF8Encoding $false
$consoleEncoding = [Console]::OutputEncoding
try {
    [Console]::OutputEncoding = $OutputEncoding
    # The name comes first, so that the variable is not empty where there are no arguments.
    $env:EXTERNALS_ARGUMENTS = (@($Name) + $Words | Where-Object { $null -ne $_ } | ForEach-Object { [uri]::EscapeDataString($_) }) -join ' '
    if ($Lines) { $Lines | & $program $arguments } else { & $program $arguments }
}
finally {
    Remove-Item Env:EXTERNALS_ARGUMENTS
    [Console]::OutputEncoding = $consoleEncoding
}
