# Prints a function's lines and its errors. PowerShell itself would colour the errors, and send them to standard output
# whenever standard error is a terminal.
process { ($_ -is [Management.Automation.ErrorRecord] ? [Console]::Error : [Console]::Out).WriteLine("$_") }
