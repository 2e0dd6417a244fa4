# Packs the staged module into a folder, and returns the path of the .nupkg.
param([string] $Destination)

. "$PSScriptRoot/Common.ps1"
if (-not (Get-Command Compress-PSResource -ErrorAction Ignore)) {
    throw 'Packing needs PSResourceGet 1.1 or later. Run: dotnet tool exec powershell --yes -- ./build.ps1 Package'
}

$package = Join-Path $Destination "Externals.$(Get-ModuleVersion).nupkg"
[IO.File]::Delete($package)
Compress-PSResource -Path $StagedModule -DestinationPath $Destination -ErrorAction Stop

# NuGet records no file modes, but installing honours those in the archive.
$archive = [IO.Compression.ZipFile]::Open($package, 'Update')
try {
    $regularFile = 0x8000
    foreach ($launcher in Get-Launcher $StagedModule) {
        $archive.GetEntry("module/scripts/$($launcher.Name)").ExternalAttributes = ($regularFile -bor [int]$LauncherMode) -shl 16
    }
}
finally {
    $archive.Dispose()
}
$package
