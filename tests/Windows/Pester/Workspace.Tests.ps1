BeforeAll { . $PSScriptRoot/Support.ps1 }

Describe 'On Windows, the choices of one workspace' {
    BeforeEach { . Enter-WorkFolder app, lib, files }

    AfterEach { Set-Location -LiteralPath $PSScriptRoot }

    It 'overrides, resets, disables and enables a line of svn:externals' {
        Enter-Project trunk
        $null = Set-External vendor\lib -Local -Revision 1 -WarningAction Ignore
        $null = Update-Externals
        Get-Text vendor\lib\lib.txt | Should -Be "one`n"
        (Invoke-ExternalsStatus vendor\lib).IsOverridden | Should -BeTrue

        Set-Content vendor\lib\lib.txt mine
        Assert-ErrorId WorkWouldBeLost { Disable-External vendor\lib }
        $null = Reset-External vendor\lib -Force
        Get-Text vendor\lib\lib.txt | Should -Be "two`n"

        $null = Disable-External vendor\lib, notes.txt -WarningAction Ignore
        (Invoke-ExternalsStatus).State | Should -Be 'Clean', 'Disabled', 'Disabled'
        Test-Path vendor\lib, notes.txt | Should -Be $false, $false
        (Enable-External -All).Action | Should -Be 'CheckedOut', 'CheckedOut'
    }

    It 'takes an external along on a new branch' {
        Enter-Project trunk
        $null = Switch-ExternalsBranch topic -Create -Name vendor\lib -WarningAction Ignore
        (Invoke-ExternalsStatus vendor\lib).Branch | Should -Be 'branches/topic'
        $null = Switch-ExternalsBranch trunk
        (Invoke-ExternalsStatus vendor\lib).Branch | Should -Be 'trunk'
    }

    It 'checks out some folders only, and changes them without losing a file' {
        Enter-Project plain
        $null = Install-External (Get-Url files) parts -Scm Svn -Folder inc, trunk\slot
        Get-ChildItem parts -Name -Exclude .svn | Should -Be 'inc', 'trunk'

        Set-Content parts\inc\new.h mine
        Assert-ErrorId WorkWouldBeLost { Set-External parts -Folder lib }
        Remove-Item parts\inc\new.h
        $null = Set-External parts -Folder lib
        Get-ChildItem parts -Name -Exclude .svn | Should -Be 'lib'
        $null = Set-External parts -Folder lib, inc
        Get-Text parts\inc\b.h | Should -Be 'one'
    }
}
