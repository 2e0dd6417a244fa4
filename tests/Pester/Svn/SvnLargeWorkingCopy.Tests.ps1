BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'A large Subversion working copy' {
    BeforeAll {
        Enter-Sandbox
        $icons = New-SvnRepository icons
        # It is the size of the database that counts, and one property is quicker to make than 5,000 files.
        $null = Add-SvnCommit $icons @{ 'a.txt' = 'one'; 'b.txt' = 'one' } -Properties @{ 'a.txt' = @{ filler = 'x' * 3MB } }
        Set-File .externals (Format-Manifest ([ordered]@{ one = $icons; two = $icons }))
        $null = Update-Externals
    }

    It 'is updated without a look at its files, which svn restores' {
        Remove-Item two/b.txt
        $update = Split-Verbose { Update-Externals -Verbose }
        $update.Output | Format-Outcome | Should -Be 'one Unchanged', 'two Updated'
        $update.Said | Should -Not -Match 'svn status'
        Get-File two/b.txt | Should -Be one
    }

    It 'is not updated while it has every file and the server has nothing new' {
        Set-File one/b.txt edited
        $update = Split-Verbose { Update-Externals one -Verbose }
        $update.Output.Action | Should -Be Unchanged
        $update.Said | Should -Not -Match 'svn update'
        Invoke-Svn revert --quiet one/b.txt

        $null = Add-SvnCommit $icons @{ 'c.txt' = 'new' }
        (Update-Externals one, two).Action | Should -Be Updated, Updated
        $null = Invoke-Svn update --revision 1 one/c.txt
        (Update-Externals one).Action | Should -Be Updated
        Get-File one/c.txt | Should -Be new
    }

    It 'is left to svn when the server has become another repository' {
        $folder = ([uri]$icons).LocalPath
        $uuid = (Invoke-Svn info --show-item repos-uuid $icons).Trim()
        (Invoke-Program svnadmin setuuid, $folder).ExitCode | Should -Be 0
        try { (Invoke-Captured { Update-Externals one }).Errors | Should -HaveCount 1 }
        finally { $null = Invoke-Program svnadmin setuuid, $folder, $uuid }
    }

    It 'follows an option that is trusted' {
        Set-File trusted/.externals (Format-Manifest @{ one = $icons, 'svn_opts_up = -r 0' })
        $null = Invoke-Svn checkout $icons trusted/one
        $null = Update-Externals -Root trusted -TrustOptions
        'trusted/one/a.txt' | Should -Not -Exist
    }

    It 'has its status told by svn at once' {
        Set-File one/a.txt 'longer'
        $status = Split-Verbose { Invoke-ExternalsStatus one -Verbose }
        $status.Output.Changes.Path | Should -Be one/a.txt
        # SharpSvn starts no program.
        if (-not $IsWindows) { $status.Said | Should -Match 'svn status' }
    }

    It 'needs no server once it is frozen' {
        $null = Lock-External two
        (Split-Verbose { Update-Externals two -Verbose }).Said | Should -Not -Match 'svn (update|info)'
    }
}
