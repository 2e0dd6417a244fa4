BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'New-ExternalsTag' {
    BeforeEach {
        Enter-Sandbox
        $tool = New-GitRepository tool @{ v = 'old' }
    }

    Context 'on Subversion' {
        BeforeEach {
            $url = New-SvnRepository app @{ 'trunk/v' = 'old'; 'lib/v' = 'old'; 'leaf/v' = 'old'; 'trunk/.externals' = Format-Manifest @{ tool = $tool } } `
                -Externals @{ 'trunk/sub' = '# why', '^/leaf   leaf', '-r1 ^/leaf/v v'; trunk = '^/lib lib'; lib = '^/leaf inner' } `
                -Properties @{ trunk = @{ 'svn:ignore' = 'tool' } }
            $null = Invoke-ExternalsCheckout $url/trunk
            Set-Location app
        }

        It 'anchors URLs that start from their folder, which a branch at another depth is told about' {
            $null = Add-SvnCommit $url @{ 'trunk/own part/v' = 'own' } -Externals @{ trunk = '../lib lib'; 'trunk/sub' = '../own%20part own', '../../leaf@1 leaf' }
            $null = Update-Externals -Prune
            $null = New-ExternalsTag 1.0 -WarningAction SilentlyContinue
            Invoke-Svn propget svn:externals $url/tags/1.0/sub | Where-Object { $_ } | Should -Be '^/trunk/own%20part@2 own', '^/leaf@1 leaf'
            $null = Invoke-Svn checkout $url/tags/1.0 ../tag
            'lib/v', 'sub/leaf/v', 'sub/own/v' | ForEach-Object { Get-File ../tag/$_ } | Should -Be old, old, own

            $errors = (Invoke-Captured { Switch-ExternalsBranch next -Create }).Errors
            "$($errors.Where{ $_.TargetObject.Path -eq 'lib' })" | Should -BeLike "*'../lib' starts from its folder's URL*"
        }

        It 'freezes in one commit and in the tag only' {
            $before = Get-Snapshot
            $result = New-ExternalsTag 1.0 -WarningVariable warnings -WarningAction SilentlyContinue
            $result.Action, $result.ToRevision, $result.Detail | Should -Be Tagged, 2, "$url/tags/1.0"
            "$warnings" | Should -BeLike 'lib/inner floats*'
            Get-Snapshot | Should -Be $before
            (Get-Externals).IsFrozen -eq $true | Should -HaveCount 1

            $null = Add-SvnCommit $url @{ 'lib/v' = 'new'; 'leaf/v' = 'new' }
            $null = Add-GitCommit $tool @{ v = 'new' }
            Invoke-Svn propget svn:externals $url/tags/1.0/sub | Where-Object { $_ } | Should -Be '# why', '^/leaf@1   leaf', '-r1 ^/leaf/v@1 v'
            $null = Invoke-Svn checkout $url/tags/1.0 ../tag
            $null = Update-Externals tool -Root ../tag
            'lib/v', 'sub/leaf/v', 'tool/v' | ForEach-Object { Get-File ../tag/$_ } | Should -Be old, old, old
            Assert-ErrorId TagExists { New-ExternalsTag 1.0 -WarningAction SilentlyContinue }
        }

        It 'takes in a commit of its own, but not one that was never checked out' {
            Set-File v mine
            $null = Submit-Externals -Message Mine
            $null = New-ExternalsTag ^/releases/a -WarningAction SilentlyContinue
            Invoke-Svn cat $url/releases/a/v | Should -Be mine
            $null = Add-SvnCommit $url @{ 'trunk/theirs' = 'theirs' }
            Set-File v again
            $null = Submit-Externals -Message Again
            Assert-ErrorId OutOfDate { New-ExternalsTag b }
        }

        It 'leaves out a file whose deletion was the last commit, as a freeze and a new branch do' {
            $null = Invoke-Svn rm v lib/v
            $null = Submit-Externals -Message Delete
            $null = New-ExternalsTag 1.0 -WarningAction SilentlyContinue
            $null = Invoke-Svn checkout $url/tags/1.0 ../tag
            '../tag/v', '../tag/lib/v' | Should -Not -Exist
            (Lock-External lib).Revision | Should -Be 2
            $null = Switch-ExternalsBranch next -Create
            Invoke-Svn list $url/branches/next | Should -Be .externals, sub/
        }

        It 'refuses while <work>' -ForEach @(
            @{ Work = 'a file is changed'; Id = 'WorkWouldBeLost'; Make = { Set-File lib/inner/v mine } }
            @{ Work = 'a commit is unpushed'; Id = 'WorkWouldBeLost'; Make = { $null = Add-LocalCommit tool } }
            @{ Work = 'an external is missing'; Id = 'NotCheckedOut'; Make = { Remove-Item tool -Recurse -Force } }
        ) {
            & $Make
            Assert-ErrorId $Id { New-ExternalsTag 1.0 }
            Invoke-Svn info --show-item revision $url | Should -Be 1
        }
    }

    It 'tags a git commit off the branch' {
        $app = Enter-Project git @{ '.externals' = "# why`r`n[tool]`r`nrepository = $tool`r`n"; '.gitignore' = 'tool' }
        $id = (Update-Externals tool).ToRevision
        $head = Invoke-Git rev-parse HEAD
        New-ExternalsTag v1 -WhatIf | Should -BeNullOrEmpty
        $result = New-ExternalsTag v1 -Message Release
        Invoke-Git rev-parse HEAD 'v1^' 'v1^{}' | Should -Be $head, $head, $result.ToRevision
        Invoke-Git status --porcelain | Should -BeNullOrEmpty
        Assert-ErrorId TagExists { New-ExternalsTag v1 }
        Assert-ErrorId InvalidArgument { New-ExternalsTag 'a b' }

        Invoke-Git push --quiet origin v1
        $null = Add-GitCommit $tool @{ v = 'new' }
        $null = Invoke-ExternalsCheckout $app ../tag -Branch v1
        Get-File ../tag/tool/v | Should -Be old
        Get-File ../tag/.externals | Should -Be "# why`r`n[tool]`r`nrepository = $tool`r`nrevision = $id`r`n"
    }
}
