[CmdletBinding()]
param([string[]] $Path, [string] $Filter)

# From another shell, a list arrives as one word.
if ($Path) { $PSBoundParameters.Path = $Path -split ',' }
Exit-WithTotal @(& "$PSScriptRoot/../Pester/RunFiles.ps1" @PSBoundParameters)
