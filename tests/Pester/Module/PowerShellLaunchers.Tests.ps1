BeforeAll {
    Import-Module $PSScriptRoot/../Support
    $script:scripts = Join-Path (Split-Path $ModuleManifest) module/scripts
}

Describe 'The launchers for PowerShell' {
    BeforeEach {
        Enter-Sandbox
        $env:EXTERNALS_PWSH = @(Get-PowerShellCommand)[-1]
        $url = New-SvnRepository repo @{ 'Größe/trunk/' = ''; 'known/trunk/' = ''; 'other/trunk/' = '' }
        $words = '-p', '-', '-i', '^((.*)/(Gr.*|known|"a&b %PATH%))/trunk$', $url
    }

    It 'pass on arguments, input and the exit code' {
        ("known $url/known/trunk" | & "$scripts/repoexternals.ps1" @words) -replace ' .*' | Should -Be Größe/trunk

        $null = Invoke-Captured { & "$scripts/ext.ps1" no-such-command }
        $LASTEXITCODE | Should -Be 1
    }

    It 'pass them to a new process for a PowerShell that is too old' {
        (& "$scripts/launch/InPwsh.ps1" repoexternals $words "known $url/known/trunk") -replace ' .*' | Should -Be Größe/trunk

        $null = Invoke-Captured { & "$scripts/launch/InPwsh.ps1" repoexternals @() @() }
        $LASTEXITCODE | Should -Be 2
        $env:EXTERNALS_ARGUMENTS | Should -BeNullOrEmpty
    }
}
