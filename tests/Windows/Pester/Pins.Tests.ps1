BeforeAll {
    Import-Module $env:EXTERNALS_MODULE
    $global:ErrorActionPreference = 'Stop'

    # No svn.exe can stand in for SharpSvn, also on a machine that has one.
    $env:PATH = [Environment]::SystemDirectory
}

Describe 'On Windows, with a server whose root may not be read' {
    BeforeAll {
        $url = $env:EXTERNALS_TEST_GUARDED
        Set-Location -LiteralPath $TestDrive
        $null = Invoke-ExternalsCheckout $url/trunk app
    }

    AfterAll { Set-Location -LiteralPath $PSScriptRoot }

    It 'tags in one revision, with the files that are checked out' {
        (New-ExternalsTag 1.0 -Root app).ToRevision | Should -Be 3
        $null = Invoke-ExternalsCheckout $url/tags/1.0 tag
        (Get-Externals -Root tag).ForEach{ "$($_.Path) $($_.Revision) $($_.PegRevision)" } | Should -Be 'listed 2 ', 'sub/deep/old 1 2'
        Get-Content tag/app.txt, tag/sub/other.txt, tag/sub/deep/old/v | Should -Be app, other, first
    }

    It 'makes a branch' {
        $null = Switch-ExternalsBranch next -Create -Root app
        (Get-ExternalsItem -Root $url/branches/next).Path | Should -Contain app.txt
    }
}
