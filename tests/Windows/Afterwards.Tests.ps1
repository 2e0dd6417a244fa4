BeforeAll {
    Import-Module "$PSScriptRoot/../Pester/Support/Support.psm1"
    $leftBehind = $IsWindows ? $env:EXTERNALS_TEST_LEFT_BEHIND : $env:EXTERNALS_TEST_LEFT_BEHIND.Substring(2).Replace('\', '/')
}

Describe 'What the module has made on Windows' {
    BeforeEach { Enter-Sandbox }

    It 'is a working copy whose externals svn knows and updates' {
        $signIn = '--username', 'alice', '--password', 's3cret-é', '--no-auth-cache'
        Set-Location "$leftBehind/app"

        Invoke-Svn status | Should -Contain 'X       vendor'
        Invoke-Svn status --xml pinned.txt | Out-String | Should -BeLike '*file-external="true"*'
        $null = Invoke-Svn update @signIn

        Invoke-Svn status --quiet | Where-Object { $_ -match '^.?[ACDMR!~]' -and $_ -notmatch '^Performing' } | Should -Be ' M      .'
        (Get-File pinned.txt), (Get-File notes.txt), (Get-File vendor/lib/lib.txt) | Should -Be "first`n", "second`n", "two`n"
    }

    It 'is a dump that svnadmin loads, with the new address and every other byte as it was' {
        $url = New-SvnRepository
        Invoke-Native svnadmin load, --quiet, "$((Get-Sandbox).Repositories)/repo", --file, "$leftBehind/repaired.dump"

        Invoke-Svn propget svn:externals "$url/trunk" | Should -Contain 'https://new.example/lib/trunk lib'
        $null = Invoke-Svn export "$url/trunk/crlf.bin" crlf.bin
        Get-File crlf.bin | Should -BeExactly "a`r`nb`n$([char]26)c"
    }
}
