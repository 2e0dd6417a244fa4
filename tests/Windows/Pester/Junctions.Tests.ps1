BeforeAll { . "$PSScriptRoot/Support.ps1" }

# Wine can neither make a junction nor read one.
Describe 'On Windows, a junction that leads out of the project' -Tag RealWindows {
    BeforeEach {
        . Enter-WorkFolder app, lib
        $outside = (New-Item outside -ItemType Directory).FullName
        Set-Content outside\keep.txt mine
        Enter-Project plain
    }

    AfterEach { Set-Location -LiteralPath $PSScriptRoot }

    It 'is refused in the path of an external' {
        $null = New-Item vendor -ItemType Junction -Target $outside
        Set-Manifest vendor/lib

        Assert-ErrorId UnsafePath { Update-Externals -SkipMain }
        Get-ChildItem -LiteralPath $outside -Force -Name | Should -Be keep.txt
    }

    It 'is not followed when the checkout around it is removed' {
        $null = Install-External (Get-Url lib\trunk) lib -Scm Svn -Source Manifest
        $null = New-Item lib\link -ItemType Junction -Target $outside

        $null = Uninstall-External lib -RemoveFiles -Force
        'lib' | Should -Not -Exist
        "$outside\keep.txt" | Should -Exist
    }
}
