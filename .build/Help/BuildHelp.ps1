# Compiles docs/cmdlets into the file that Get-Help reads. A command with no page is left to the tests to report.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/ReadPage.ps1"
. "$PSScriptRoot/WriteMaml.ps1"

$root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
$module = Import-Module "$root/Externals.psd1" -PassThru
$sharedPage = "$root/docs/shared-parameters.md"
$shared = (Test-Path -LiteralPath $sharedPage) ? (Read-HelpPage $sharedPage) : [pscustomobject]@{ Parameters = @{} }

$commands = foreach ($command in $module.ExportedCmdlets.Values) {
    $page = "$root/docs/cmdlets/$($command.Name).md"
    if (Test-Path -LiteralPath $page) { ConvertTo-Maml $command (Read-HelpPage $page) $shared }
}

$schemas = 'http://schemas.microsoft.com/maml'
$help = [xml]@"
<helpItems schema="maml" xmlns="http://msh" xmlns:maml="$schemas/2004/10" xmlns:command="$schemas/dev/command/2004/10" xmlns:dev="$schemas/dev/2004/10">
$commands
</helpItems>
"@

# Get-Help looks beside the manifest and beside the assembly, and nowhere between.
$help.Save((Join-Path ([IO.Directory]::CreateDirectory("$root/module/bin/en-US")) Externals.PowerShell.dll-Help.xml))
