BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'A git checkout whose files are as new as its index' {
    BeforeEach { Enter-Sandbox }

    It 'has the index refreshed by one status, so that the next need not read them' {
        $files = @{}
        1..2100 | ForEach-Object { $files["f$_"] = 'one' }
        Set-File .externals (Format-Manifest @{ lib = New-GitRepository lib $files })
        $null = Update-Externals
        $then = [datetime]::UtcNow.AddHours(-1)
        [IO.Directory]::GetFiles("$PWD/lib").ForEach{ [IO.File]::SetLastWriteTimeUtc($_, $then) }
        Invoke-Git -C lib update-index --refresh
        [IO.File]::SetLastWriteTimeUtc("$PWD/lib/.git/index", $then)
        Set-File lib/f1 'two'

        # The index also holds the second in which each file was last touched, and must be written in a later one.
        Start-Sleep -Milliseconds 1100

        (Invoke-ExternalsStatus lib).Changes.Path | Should -Be lib/f1
        [IO.File]::GetLastWriteTimeUtc("$PWD/lib/.git/index") | Should -BeGreaterThan $then.AddMinutes(1)
        $second = Split-Verbose { Invoke-ExternalsStatus lib -Verbose }
        $second.Output.Changes.Path | Should -Be lib/f1
        $second.Said | Should -Match 'no-optional-locks status'
    }

    It 'shows what a hook has changed within the second of the clone' -Tag Unix {
        $hook = Set-ShellScript post-checkout 'printf two > a.txt; sleep 1'
        Invoke-Git config --global core.hooksPath (Split-Path $hook)
        Set-File .externals (Format-Manifest @{ lib = New-GitRepository lib @{ 'a.txt' = 'one' } })
        $null = Update-Externals
        (Invoke-ExternalsStatus lib).Changes.Path | Should -Be lib/a.txt
    }
}
