BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'Importing the module' {
    BeforeAll {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'a.txt' = 'a' }
        $app = New-GitRepository app @{ '.externals' = "[.]`nscm = git`n[lib]`nrepository = $lib`nscm = git`n"; '.gitignore' = 'lib' }
        $null = Invoke-ExternalsCheckout $app app
    }

    It 'exports exactly what the manifest names, and says nothing' {
        $manifest = Import-PowerShellDataFile -LiteralPath $ModuleManifest
        $child = Invoke-PowerShell { (Get-Module Externals).ExportedCommands.Keys | Sort-Object }
        $child.Error | Should -BeNullOrEmpty
        $named = $manifest.CmdletsToExport + $manifest.FunctionsToExport + $manifest.AliasesToExport
        $child.Output -split '\r?\n' | Should -Be ($named | Sort-Object)
    }

    It 'loads no native library until one is needed' {
        $child = Invoke-PowerShell {
            $isLoaded = { [bool](@([Diagnostics.Process]::GetCurrentProcess().Modules.ModuleName) -match 'git2|sqlite|SharpSvn') }
            & $isLoaded
            $null = Invoke-ExternalsStatus -Root app
            & $isLoaded
        }
        $child.Output -split '\r?\n' | Should -Be 'False', 'True'
    }

    It 'works <When>' -ForEach @(
        @{ When = 'a second time'; Again = 'Import-Module $args[0]' }
        @{ When = 'with -Force'; Again = 'Import-Module $args[0] -Force' }
        @{ When = 'after Remove-Module'; Again = 'Remove-Module Externals; Import-Module $args[0]' }
    ) {
        $child = Invoke-PowerShell "`$before = Get-Externals -Root app; `$null = `$before | Invoke-ExternalsStatus; $Again
            (`$before | Invoke-ExternalsStatus).State; (Get-Command ext).ModuleName" $ModuleManifest
        $child.Error | Should -BeNullOrEmpty
        $child.Output -split '\r?\n' -ne '' | Should -Be 'Clean', 'Externals'
    }

    It 'works in runspaces that run at once, each in its own location' {
        $child = Invoke-PowerShell -NoImport -ArgumentList $ModuleManifest, $app {
            $manifest, $app = $args
            1..4 | ForEach-Object -ThrottleLimit 4 -Parallel {
                Import-Module $using:manifest
                $null = Invoke-ExternalsCheckout $using:app "copy$_"
                Set-Location "copy$_"
                Set-Content "lib/new$_.txt" new
                (Invoke-ExternalsStatus lib).Changes.Path
            } | Sort-Object
        }
        $child.Error | Should -BeNullOrEmpty
        $child.Output -split '\r?\n' | Should -Be 'lib/new1.txt', 'lib/new2.txt', 'lib/new3.txt', 'lib/new4.txt'
    }
}
