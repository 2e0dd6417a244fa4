BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'Subversion revisions' {
    BeforeEach { Enter-Sandbox }

    It 'let a checkout at a revision before a rename be repeated' {
        $url = New-SvnRepository app @{ 'old/a.txt' = 'a' }
        $null = Add-SvnCommit $url -Copy @{ old = 'moved' } -Delete old
        $null = Invoke-ExternalsCheckout $url/moved app -Revision 1
        (Invoke-ExternalsCheckout $url/moved app -Revision 1).Action | Should -Be Unchanged
    }

    It 'that are dates are checked and given a zone while the SCM is unknown' {
        Set-File .externals (Format-Manifest @{ lib = 'https://example.test/lib' })
        Assert-ErrorId InvalidArgument { Set-External lib -Revision '{2999-01-01}' -NoUpdate } -Message '*yet to come*'
        (Set-External lib -Revision '{2020-01-01}' -NoUpdate).Revision | Should -BeLike '{20*Z}'
    }
}
