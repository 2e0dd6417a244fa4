# What the test files of this folder share. Each dot-sources it in its BeforeAll. StartServers.ps1 makes the repositories.
Import-Module $env:EXTERNALS_MODULE
. "$PSScriptRoot/../../Pester/Support/Errors.ps1"
$global:ErrorActionPreference = 'Stop'

# No svn.exe can stand in for SharpSvn, also on a machine that has one.
$env:PATH = [Environment]::SystemDirectory

# Moves into a new folder with its own copies of these repositories. Dot-source the call, which sets $work and $repositories.
function Enter-WorkFolder([string[]] $Repository) {
    $work = (New-Item "$TestDrive\$([IO.Path]::GetRandomFileName()) é" -ItemType Directory).FullName
    $repositories = "$work\repositories"
    $Repository | ForEach-Object { Copy-Repository $_ }
    Set-Location -LiteralPath $work
}

function Copy-Repository([string] $Name, [string] $To = $Name) {
    $folder = New-Item "$repositories\$To" -ItemType Directory -Force
    Copy-Item "$env:EXTERNALS_TEST_REPOSITORIES\$Name\*" $folder -Recurse -Force
}

function Get-Text([string] $Path) { Get-Content -LiteralPath $Path -Raw }

function Get-Url([string] $Path) { [uri]::new("$repositories\$Path").AbsoluteUri }

function Enter-Project([string] $Folder, [string] $Repository = 'app') {
    $null = Invoke-ExternalsCheckout (Get-Url "$Repository\$Folder") app -Scm Svn
    Set-Location app
}

function Set-Manifest([string[]] $Path) {
    Set-Content .externals (@('[.]', 'scm = svn') + $Path.ForEach{ "[$_]", "repository = $(Get-Url lib\trunk)", 'scm = svn' })
}
