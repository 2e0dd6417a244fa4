BeforeAll {
    Import-Module $PSScriptRoot/../../../Support
    . $PSScriptRoot/Projects.ps1
}

Describe 'A branch across externals' {
    BeforeEach {
        Enter-Sandbox
        $lib = Enter-LibraryProject git git
    }

    It 'is not frozen or tagged after a plain git switch has left it behind' {
        $null = Switch-ExternalsBranch edge -Create -Name lib
        Invoke-Git switch --quiet main
        Assert-ErrorId NotCheckedOut { Lock-External lib } -Message '*still on edge*'
        Assert-ErrorId NotCheckedOut { New-ExternalsTag v1 } -Message '*still on edge*'
        $null = Update-Externals
        (Lock-External lib).Revision | Should -Be $lib.First
    }

    It 'has an empty log until it is pushed' {
        $null = Switch-ExternalsBranch search -Create -Name lib
        Get-ExternalsLog | Should -BeNullOrEmpty
        $null = Add-GitCommit $lib.Url @{ 'lib.txt' = 'theirs' } -Branch search -Message theirs
        (Get-ExternalsLog).Message | Should -Be theirs
    }

    It 'is not made for a disabled external, which can still be enabled' {
        $null = Disable-External lib
        Assert-ErrorId NotCheckedOut { Switch-ExternalsBranch search -Create -Name lib } -Message '*Enable-External*'
        $null = Enable-External lib
        $null = Switch-ExternalsBranch search -Create -Name lib
        Invoke-Git -C lib branch --show-current | Should -Be search
    }
}

Describe 'A change to a definition' {
    BeforeEach {
        Enter-Sandbox
        $lib = Enter-LibraryProject git git
    }

    It 'of its folders lets a new file outside them be submitted' {
        $null = Add-GitCommit $lib.Url @{ 'src/a.txt' = 'a' }
        $null = Set-External lib -Folder src
        Set-File lib/docs/new.txt new
        $null = Submit-Externals 'Add a page' -Name lib -IncludeUntracked -Push
        Invoke-Git -C $lib.Url show main:docs/new.txt | Should -Be new
    }

    It 'of its letter case keeps its override' -Tag Windows {
        $null = Set-External lib -Local -Branch edge
        Set-File .externals (Get-File .externals).Replace('[lib]', '[Lib]')
        (Get-Externals).IsOverridden | Should -BeTrue
    }
}
