#Requires -Version 7.4
# Launch.ps1 NAME [ARGUMENT...]: runs NAME.ps1 from this folder or, if there is none, the module's function NAME.
# The exit code is the $LASTEXITCODE that it leaves, or 1 if it throws.

# $args will not do: pwsh -File splits -x:y at the colon and reads $true as a Boolean.
[string[]] $commandLine = [Environment]::GetCommandLineArgs()
[string] $name, [string[]] $words = $commandLine[([array]::IndexOf($commandLine, '-File') + 2)..$commandLine.Count]
$words ??= @()

try {
    Import-Module ([IO.Path]::GetFullPath("$PSScriptRoot/../../../Externals.psd1")) -ErrorAction Stop
    $script = [IO.Path]::Combine($PSScriptRoot, "$name.ps1")
    $global:LASTEXITCODE = 0
    & ([IO.File]::Exists($script) ? $script : $name) @words
    exit $global:LASTEXITCODE
}
catch {
    [Console]::Error.WriteLine("${name}: $($_.Exception.Message)")
    exit 1
}
