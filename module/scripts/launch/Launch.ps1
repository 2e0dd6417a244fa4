#Requires -Version 7.4
# Launch.ps1 NAME [ARGUMENT...]: runs NAME.ps1 from this folder or, if there is none, the module's function NAME.
# The exit code is the $LASTEXITCODE that it leaves, or 1 if it throws.

# $args will not do: pwsh -File splits -x:y at the colon and reads $true as a Boolean.
[string[]] $commandLine = [Environment]::GetCommandLineArgs()
[string] $name, [string[]] $words = $commandLine[([array]::IndexOf($commandLine, '-File') + 2)..$commandLine.Count]
$words ??= @()

# InPwsh.ps1 sends the arguments this way, where cmd.exe cannot change them.
if ($env:EXTERNALS_ARGUMENTS) {
    $words = $env:EXTERNALS_ARGUMENTS.Split(' ') | Select-Object -Skip 1 | ForEach-Object { [uri]::UnescapeDataString($_) }
    $words ??= @()
    Remove-Item Env:EXTERNALS_ARGUMENTS
}

# A file or a pipe gets UTF-8, and not the console's code page. Setting [Console]::OutputEncoding would change the caller's console.
function New-Utf8Writer([IO.Stream] $Stream) {
    $writer = [IO.StreamWriter]::new($Stream, [Text.UTF8Encoding]::new($false))
    $writer.AutoFlush = $true
    $writer
}
if ([Console]::IsOutputRedirected) { [Console]::SetOut((New-Utf8Writer ([Console]::OpenStandardOutput()))) }
if ([Console]::IsErrorRedirected) { [Console]::SetError((New-Utf8Writer ([Console]::OpenStandardError()))) }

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
