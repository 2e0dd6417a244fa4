# Completes a word of ext's command line: an option, a command, or the external or branch that the command takes.
param([string] $Word, [Management.Automation.Language.CommandAst] $CommandAst, [int] $Cursor)

. "$PSScriptRoot/ExtCommands.ps1"

$before = @($CommandAst.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $Cursor }).ForEach{ "$_" }
$name = $before.Where({ $_ -cin $commands.Keys }, 'First')

if ($Word.StartsWith('-')) {
    $options = [regex]::Matches([IO.File]::ReadAllText("$PSScriptRoot/ext.txt"), '--[a-z_]+').Value
    return $options.Where{ $_.StartsWith($Word) } | Sort-Object -Unique
}
if (-not $name) { return @($commands.Keys).Where{ $_.StartsWith($Word) } | Sort-Object }

$completer = switch -Regex ($commands["$name"].Arguments) {
    '^\[?NAME' { [Externals.Commands.ExternalNameCompleter]::new() }
    '^BRANCH' { [Externals.Commands.BranchCompleter]::new() }
}
if ($completer) { $completer.CompleteArgument('ext', 'Name', $Word, $CommandAst, @{}) }
