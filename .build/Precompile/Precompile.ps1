# PowerShell as a .NET tool comes without machine code, so it compiles itself at every start. The tests start hundreds of them.
# A copy that is compiled once, as an installed PowerShell is, starts in half the time.
$PrecompiledPowerShell = Join-Path $Artifacts "powershell-$($PSVersionTable.PSVersion)-on-$([Environment]::Version)"

function Test-PowerShellIsTool { @(Get-PowerShellCommand).Count -gt 1 }

# The words that start the PowerShell for the tests: the precompiled copy if there is one.
function Get-TestPowerShellCommand {
    if (-not (Test-PowerShellIsTool) -or -not (Test-Path -LiteralPath $PrecompiledPowerShell)) { return Get-PowerShellCommand }
    [Environment]::ProcessPath, (Join-Path $PrecompiledPowerShell pwsh.dll)
}

function Install-PrecompiledPowerShell {
    if (-not (Test-PowerShellIsTool) -or (Test-Path -LiteralPath $PrecompiledPowerShell)) { return }
    Write-Step "Precompiling PowerShell into $PrecompiledPowerShell"
    try {
        Publish-PrecompiledPowerShell (Install-Crossgen)
    }
    catch {
        Write-Warning "The tests will be slower, because PowerShell could not be precompiled: $_"
    }
}

# Fetches .NET's own compiler from NuGet, and returns its path.
function Install-Crossgen {
    $packages = Join-Path $Artifacts packages
    $version = [Environment]::Version
    $project = "$PSScriptRoot/Crossgen.proj"
    Invoke-Checked dotnet restore, $project, "-p:CrossgenVersion=$version", '--packages', $packages, '--verbosity', quiet
    $package = Get-ChildItem -LiteralPath $packages -Filter microsoft.netcore.app.crossgen2.* | Select-Object -First 1
    Join-Path $package.FullName $version tools ($IsWindows ? 'crossgen2.exe' : 'crossgen2')
}

function Publish-PrecompiledPowerShell([string] $Crossgen) {
    # The copy gets its name only when it is whole.
    $draft = "$PrecompiledPowerShell.new"
    if (Test-Path -LiteralPath $draft) { Remove-Item -LiteralPath $draft -Recurse -Force -ProgressAction Ignore }
    Copy-Item -LiteralPath $PSHOME -Destination $draft -Recurse -ProgressAction Ignore

    $runtime = [Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory()
    $options = '--optimize', "--reference:$(Join-Path $PSHOME *.dll)", "--reference:$(Join-Path $runtime *.dll)"
    $libraries = 'System.Management.Automation.dll', 'Microsoft.PowerShell.ConsoleHost.dll',
        'Microsoft.PowerShell.Commands.Management.dll', 'Microsoft.PowerShell.Commands.Utility.dll'
    foreach ($name in $libraries) {
        Invoke-Checked $Crossgen ($options + (Join-Path $PSHOME $name), '--out', (Join-Path $draft $name))
    }
    [IO.Directory]::Move($draft, $PrecompiledPowerShell)
}
