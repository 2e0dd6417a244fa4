Import-Module "$PSScriptRoot/bin/Externals.PowerShell.dll"

foreach ($file in [System.IO.Directory]::EnumerateFiles($PSScriptRoot, '*.Function.ps1')) {
    . $file
}
