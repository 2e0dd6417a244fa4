# Runs the tests of the main workflow in the oldest PowerShell that the module's manifest allows.
[CmdletBinding()]
param([string[]] $Path, [string] $Filter)

$mainWorkflow = 'Import', 'Pipeline', 'Install', 'Update', 'Pins', 'Submit', 'SvnProperties', 'PowerShellLaunchers'

function Publish-OldestPowerShell {
    $output = Join-Path $Artifacts oldest-powershell
    Write-Step "Building the oldest PowerShell into $output"
    Invoke-Checked dotnet publish, "$ProjectRoot/tests/OldestPowerShell", '--use-current-runtime', '--self-contained', '--output', $output, '--verbosity', quiet
    # A host finds PowerShell's own modules only beside itself.
    Copy-Item "$output/runtimes/$($IsWindows ? 'win' : 'unix')/lib/*/Modules" $output -Recurse -Force -ProgressAction Ignore
    Join-Path $output ($IsWindows ? 'pwsh.exe' : 'pwsh')
}

Install-Prerequisite Subversion
$null = Install-Pester
Invoke-Task Build
$pwsh = Publish-OldestPowerShell

# The newer PowerShell's own modules, which it has put on this path, do not load in the older one.
$modulePath, $env:PSModulePath = $env:PSModulePath, $null
try {
    $oldest = (Import-PowerShellDataFile -LiteralPath "$ProjectRoot/Externals.psd1").PowerShellVersion
    $version = & $pwsh -NoProfile -Command '"$($PSVersionTable.PSVersion)"'
    if ($version -notlike "$oldest.*") { throw "The manifest allows PowerShell $oldest, but the one that was built is '$version'." }

    Write-Step "Running Pester in PowerShell $version"
    $files = $Path ? $Path : $mainWorkflow.ForEach{ Get-TestFile $_ }
    $counts = & "$PSScriptRoot/../Pester/RunFiles.ps1" -Path $files -Filter $Filter -PowerShell $pwsh
}
finally {
    $env:PSModulePath = $modulePath
}
Exit-WithTotal $counts
