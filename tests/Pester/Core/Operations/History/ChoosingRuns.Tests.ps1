BeforeAll {
    Import-Module $PSScriptRoot/../../../Support
    . $PSScriptRoot/../Local/Projects.ps1
}

Describe 'Clear-ExternalsHistory -OlderThan' {
    BeforeAll {
        Enter-Sandbox
        $null = Enter-LibraryProject git git
    }

    It 'reads the <Type> <Age> as days, and keeps a new run' -ForEach @(
        @{ Type = 'integer'; Age = 7 }
        @{ Type = 'long'; Age = 7l }
        @{ Type = 'fraction'; Age = 0.5 }
        @{ Type = 'decimal'; Age = 7d }
        @{ Type = 'text'; Age = '7' }
        @{ Type = 'wrapped number'; Age = [psobject]7 }
    ) {
        Clear-ExternalsHistory -OlderThan $Age
        @(Get-ExternalsHistory).Count | Should -Be 1
    }

    It 'refuses what is no age, and deletes nothing' {
        foreach ($age in -1, 1e20, [double]::NaN, $true, '', $null, (Get-Date)) {
            (Invoke-Captured { Clear-ExternalsHistory -OlderThan $age }).Errors.Count | Should -Be 1 -Because "of '$age'"
        }
        @(Get-ExternalsHistory).Count | Should -Be 1
    }
}

Describe 'Undo-Externals' {
    BeforeEach { Enter-Sandbox }

    It 'names the run that it takes back, outside the pipeline' {
        $null = Enter-LibraryProject git git
        $null = Set-External lib -Branch edge
        $run = @(Get-ExternalsHistory)[0]
        $null = Update-Externals

        $results = Undo-Externals -InformationVariable told

        "$told" | Should -Be "Undoing run $($run.Id) ($($run.Time.ToString('g'))): $($run.Command)"
        $results | Should -BeOfType Externals.ExternalResult
    }
}
