BeforeAll {
    Import-Module $PSScriptRoot/../Support
    $recorded = Get-Content -LiteralPath $PSScriptRoot/Surface.txt
    $actual = & $PSScriptRoot/GetSurface.ps1
}

Describe 'The public surface' {
    It 'has lost nothing that a script may depend on' {
        $recorded | Should -Not -BeNullOrEmpty
        $recorded.Where{ $_ -cnotin $actual } -join "`n" | Should -BeNullOrEmpty
    }

    It 'is all in the snapshot' {
        $actual.Where{ $_ -cnotin $recorded } -join "`n" | Should -BeNullOrEmpty -Because './build.ps1 Surface records what is new'
    }
}
