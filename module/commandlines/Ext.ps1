# Reads the command line of ext, runs its command, and sets the exit code.
param([string[]] $Words)

. "$PSScriptRoot/CommandLine.ps1"
. "$PSScriptRoot/ExtOutput.ps1"
. "$PSScriptRoot/ExtCommands.ps1"

$exitCode = 0
try {
    $options, $operands = Read-CommandLine $Words @{
        '-s' = 'Scm='; '--scm' = 'Scm='
        '-g' = 'Git'; '--git' = 'Git'
        '--svn' = 'Svn'; '--subversion' = 'Svn'
        '-b' = 'Branch='; '--branch' = 'Branch='
        '-r' = 'Revision='; '--revision' = 'Revision='
        '-f' = 'Force'; '--force_removal' = 'Force'; '--force-removal' = 'Force'
        '-w' = 'Workdir='; '--workdir' = 'Workdir='
        '-t' = 'Type='; '--type' = 'Type='
        '-h' = 'Help'; '--help' = 'Help'
        '-v' = 'Version'; '--version' = 'Version'
    }
    $name = $options.Version ? 'version' : $options.Help ? 'help' : $operands[0]
    if (-not $name) { throw "no command was given. 'ext help' lists them." }
    if ($name -cnotin $commands.Keys) { throw "unknown command: $name. 'ext help' lists the commands." }

    $command = $commands[$name]
    $arguments = $name -in 'help', 'version' ? @() : @($operands | Select-Object -Skip 1)
    $expected = @((-split $command.Arguments) -ne '')
    if ($arguments.Count -lt @($expected -notmatch '^\[').Count -or $arguments.Count -gt $expected.Count -or $arguments -ccontains '') {
        throw "usage: ext $name $expected".TrimEnd()
    }

    $scms = @(@($options.Scm; $options.Git ? 'git' : $null; $options.Svn ? 'svn' : $null) -ne $null -replace '^subversion$', 'svn' | Sort-Object -Unique)
    if ($scms.Count -gt 1 -or $scms -notmatch '^(git|svn)$') { throw "the SCM must be either git or svn, not '$($scms -join "' and '")'." }
    $options.Scm = $scms[0]

    # The location stays as it is, because commands further down the caller's pipeline would see it change.
    $location = $ExecutionContext.SessionState.Path.CurrentFileSystemLocation.ProviderPath
    $root = Resolve-From $location ($options.Workdir ?? '.')
    if ($options.Workdir -eq '' -or -not [IO.Directory]::Exists($root)) { throw "No such directory: $($options.Workdir ?? $root)" }

    & $command.Run @arguments *>&1 | ForEach-Object {
        if ($_ -is [Management.Automation.ErrorRecord]) { $exitCode = 1 }
        Write-Item $_
    }
}
catch {
    $exitCode = 1
    Write-Item $_
}
$global:LASTEXITCODE = $exitCode
