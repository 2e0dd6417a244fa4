repoexternals @args 2>&1 | & "$PSScriptRoot/WriteConsole.ps1"
