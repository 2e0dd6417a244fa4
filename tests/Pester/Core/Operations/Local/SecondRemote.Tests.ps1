BeforeAll {
    Import-Module $PSScriptRoot/../../../Support
    . $PSScriptRoot/Projects.ps1
}

Describe 'An override to a fork that is a second remote' {
    BeforeEach {
        Enter-Sandbox
        $lib = Enter-LibraryProject git git
        $fork = Join-Path (Get-Sandbox).Repositories fork.git
        Invoke-Git clone --quiet --bare $lib.Url $fork
        Invoke-Git -C lib remote add me $fork
        $null = Set-External lib -Local -Repository $fork
        Set-File lib/lib.txt private
    }

    It 'leaves the fork''s commits when it is reset, so that no push publishes them' {
        $null = Submit-Externals private -Push -Name lib -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
        (Reset-External lib 3>$null).ToRevision | Should -Be $lib.First
        $null = Submit-Externals -Push
        (Get-LibraryText $lib main), (Invoke-Git -C $fork show main:lib.txt) | Should -Be one, private
    }

    It 'stays in force while unpushed commits lie on top of the fork''s' {
        $null = Submit-Externals private -Push -Name lib
        Set-File lib/lib.txt more
        $null = Submit-Externals more -Name lib
        Assert-ErrorId Diverged { Reset-External lib } -Message '*only its former remote has*'
        (Get-Externals lib).IsOverridden | Should -BeTrue
        $null = Submit-Externals -Push -Name lib
        (Reset-External lib 3>$null).ToRevision | Should -Be $lib.First
        Get-LibraryText $lib main | Should -Be one
    }

    It 'warns when git''s settings push past it' {
        Invoke-Git -C lib config remote.pushDefault origin
        $null = Submit-Externals private -Push -Name lib -WarningVariable warnings 3>$null
        "$warnings" | Should -BeLike '*overridden*send it to origin/main*'
    }
}
