# Builds and runs programs for Windows, through Wine unless this is Windows.
$WinePrefix = Join-Path $Artifacts wine

# Returns the path of a self-contained program, since Wine has no .NET of its own.
function Publish-WindowsProgram([string] $Folder) {
    $project = Get-Item "$Folder/*.csproj"
    $output = Join-Path $Artifacts windows $project.Directory.Name
    $runtime = $IsWindows ? [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier : 'win-x64'
    Write-Step "Building $($project.BaseName) for $runtime"
    Invoke-Checked dotnet publish, $project.FullName, '--runtime', $runtime, '--self-contained', '--output', $output, '--verbosity', quiet
    Join-Path $output "$($project.BaseName).exe"
}

function ConvertTo-WindowsPath([string] $Path) {
    $full = [IO.Path]::GetFullPath($Path)
    $IsWindows ? $full : "Z:$($full.Replace('/', '\'))"
}

# The UNC path of a folder: through the drive's administrative share on Windows, and under Wine through a link that stands for a share.
function New-Share([string] $Folder) {
    if ($IsWindows) { return "\\$env:COMPUTERNAME\$($Folder.Replace(':', '$'))" }
    $null = New-Item "$WinePrefix/dosdevices/unc/server/root" -ItemType SymbolicLink -Target / -Force
    "\\server\root$($Folder.Replace('/', '\'))"
}

# Runs a program with its output shown, and throws if it outlasts the time-out.
function Invoke-Bounded([string[]] $Command, [int] $TimeoutSeconds, [hashtable] $Environment = @{}) {
    $start = [Diagnostics.ProcessStartInfo]::new($Command[0], [string[]]@($Command | Select-Object -Skip 1))
    $start.RedirectStandardInput = $true
    $Environment.GetEnumerator() | ForEach-Object { $start.Environment[$_.Key] = $_.Value }
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $process = [Diagnostics.Process]::Start($start)
    try {
        $process.StandardInput.Close()
        # Short waits let Ctrl+C through.
        while (-not $process.WaitForExit(200)) {
            if ($clock.Elapsed.TotalSeconds -gt $TimeoutSeconds) { throw "'$Command' was stopped after $TimeoutSeconds seconds." }
        }
    }
    finally {
        $process.Kill($true)
    }
}

# Runs a program that writes its counts to a file, and returns them. The block makes its arguments from the path of that file.
function Invoke-WindowsTests([string] $Program, [scriptblock] $Arguments, [int] $TimeoutSeconds = 600) {
    $file = Join-Path (Get-Sandbox).Root "counts-$(New-Guid).json"
    $command = @($IsWindows ? $Program : ('wine', $Program)) + @(& $Arguments (ConvertTo-WindowsPath $file))
    try {
        Invoke-Bounded $command $TimeoutSeconds @{ EXTERNALS_MODULE = ConvertTo-WindowsPath $env:EXTERNALS_MODULE }
        if (-not (Test-Path -LiteralPath $file)) { throw "'$command' ended with no result." }
        Get-Content -LiteralPath $file -Raw | ConvertFrom-Json
    }
    catch {
        Write-Host "[-] $_" -ForegroundColor Red
        [pscustomobject]@{ Passed = 0; Failed = 1 }
    }
}

# Call it inside a sandbox, which restores the variables.
function Start-Wine {
    if ($IsWindows) { return }
    Write-Step "Preparing Wine in $WinePrefix"
    $env:WINEPREFIX, $env:WINEDEBUG, $env:DISPLAY, $env:WAYLAND_DISPLAY = $WinePrefix, '-all', $null, $null
    # PowerShell crashes under Wine with this protection on.
    $env:DOTNET_EnableWriteXorExecute = '0'
    # Without these two libraries a new prefix does not offer to download Mono and Gecko.
    Invoke-Bounded wine, winecfg, -v, win10 300 @{ WINEDLLOVERRIDES = 'mscoree,mshtml=' }
}

# Each prefix has a server of its own, so no other Wine is touched.
function Stop-Wine {
    if ($env:WINEPREFIX -eq $WinePrefix) { Invoke-Bounded wineserver, --kill 60 }
}
