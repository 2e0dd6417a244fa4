# PowerShell takes this file before ext.cmd, whose arguments cmd.exe would read again. Windows PowerShell 5.1 must be able to parse it.
if ($PSVersionTable.PSVersion -lt [version]'7.4') {
    & "$PSScriptRoot/launch/InPwsh.ps1" ext ([string[]]$args) @($input)
    exit $LASTEXITCODE
}

Import-Module ([IO.Path]::GetFullPath("$PSScriptRoot/../../Externals.psd1")) -ErrorAction Stop
if ($MyInvocation.ExpectingInput) { $input | Externals\ext @args } else { Externals\ext @args }
exit $LASTEXITCODE
