# These are simple functions over $args, because PowerShell would bind -v, -w, -d, -e, -i and -p to common parameters.
# Their bodies are in commandlines/, so that an import does not parse them.

<#
.SYNOPSIS
Runs a command line of ext, the Ruby tool for .externals files.
.DESCRIPTION
ext [OPTIONS] <command> [repository] [-b <branch>] [path]

Translates the command to this module's cmdlets, and prints text as the work proceeds. 'ext help' lists the commands and
options. $LASTEXITCODE is 0, or 1 if anything failed. The launcher module/scripts/ext does the same for other shells.
.EXAMPLE
ext install https://example.com/engines.git -b edge vendor/engines
.EXAMPLE
ext --workdir /srv/app/current ex
.LINK
Update-Externals
#>
function ext { & "$PSScriptRoot/commandlines/Ext.ps1" ([string[]]$args) }

Register-ArgumentCompleter -Native -CommandName ext -ScriptBlock { & "$PSScriptRoot/commandlines/CompleteExt.ps1" @args }

<#
.SYNOPSIS
Prints an svn:externals line for each trunk in a Subversion repository.
.DESCRIPTION
repoexternals [options] url_or_path

Translates the command line of z3c.repoexternals to Find-External, and prints 'RELATIVE/PATH FULL_URL' for each folder
found. 'repoexternals --help' lists the options. $LASTEXITCODE is 0, 1 if the search failed, or 2 for a wrong command line.
The launcher module/scripts/repoexternals does the same for other shells.
.EXAMPLE
repoexternals -p EXTERNALS.txt https://svn.example.com/repo >> EXTERNALS.txt
.EXAMPLE
svn propget svn:externals . | repoexternals -p - https://svn.example.com/repo
.LINK
Find-External
#>
function repoexternals { & "$PSScriptRoot/commandlines/RepoExternals.ps1" ([string[]]$args) ($MyInvocation.ExpectingInput ? @{ Lines = @($input) } : $null) }
