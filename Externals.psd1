@{
    RootModule           = 'module/Externals.psm1'
    ModuleVersion        = '1.0.0'
    GUID                 = '6f0c2b7e-5d54-4b0b-9a43-0d8f6f1c7a21'
    Author               = 'The Externals contributors'
    Copyright            = '(c) 2026 The Externals contributors. MIT licence.'
    Description          = 'Checks out, updates and commits a project together with the git and Subversion projects that it uses. Also manages svn:externals.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('module/Externals.Format.ps1xml')
    FunctionsToExport    = @('ext', 'repoexternals')
    AliasesToExport      = @('Get-External', 'Get-ExternalsStatus')
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Add-EmptyDirectoryMarker'
        'Clear-ExternalsHistory'
        'Convert-Externals'
        'ConvertFrom-SvnExternals'
        'ConvertTo-SvnExternals'
        'Disable-External'
        'Enable-External'
        'Export-Externals'
        'Export-ExternalsGraph'
        'Find-External'
        'Get-Externals'
        'Get-ExternalsDiff'
        'Get-ExternalsHistory'
        'Get-ExternalsItem'
        'Get-ExternalsLog'
        'Initialize-Externals'
        'Install-External'
        'Invoke-ExternalsCheckout'
        'Invoke-ExternalsCommand'
        'Invoke-ExternalsStatus'
        'Lock-External'
        'New-ExternalsTag'
        'Repair-ExternalsDump'
        'Reset-External'
        'Set-External'
        'Submit-Externals'
        'Switch-ExternalsBranch'
        'Test-Externals'
        'Undo-Externals'
        'Uninstall-External'
        'Unlock-External'
        'Update-Externals'
        'Update-ExternalsIgnore'
        'Update-ExternalsUrl'
    )
    PrivateData          = @{
        PSData = @{
            Tags = @('git', 'svn', 'subversion', 'externals', 'submodules', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
        }
    }
}
