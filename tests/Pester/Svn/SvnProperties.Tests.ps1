BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'A working copy with svn:externals' {
    BeforeEach {
        Enter-Sandbox
        $other = New-SvnRepository other @{ 'o.txt' = 'one' }
        $url = New-SvnRepository app @{
            'trunk/app.txt' = 'app'; 'trunk/at@dir/a.txt' = 'a'; 'lib/lib.txt' = 'one'; 'leaf/leaf.txt' = 'one'; 'files/f.txt' = "one`n`n`nend`n"; 'User controls/u.txt' = 'u'
        } -Externals @{
            trunk          = "# ours`n  ^/lib    lib`n^/../other sib`n^/files/f.txt f.txt`n^/files/f.txt loose/f.txt"
            'trunk/at@dir' = '../../leaf deep/er'
            lib            = '^/leaf leaf'
        }
        $all = 'at@dir/deep/er', 'f.txt', 'lib', 'lib/leaf', 'loose/f.txt', 'sib'
        $null = Invoke-ExternalsCheckout $url/trunk
        Set-Location app
        function Get-Property([string] $Path = '.') { (Invoke-Svn propget svn:externals "$Path@") -join "`n" }
        function Get-PlainStatus([string] $Path = '.') { (Invoke-Svn status $Path) -replace '(app|plain)[/\\]' | Sort-Object }
    }

    It 'has the same files and the same status as one that svn made' {
        Set-Location ..
        $null = Invoke-Svn checkout $url/trunk plain
        Get-Snapshot app | Should -Be (Get-Snapshot plain)
        Get-PlainStatus app | Should -Be (Get-PlainStatus plain)
        Invoke-ExternalsStatus -Root plain | Format-Outcome | Should -Be (Invoke-ExternalsStatus -Root app | Format-Outcome)
        (Invoke-ExternalsStatus -Root app).State | Select-Object -Unique | Should -Be Clean
    }

    It 'exports the same files as svn' {
        $null = Invoke-Svn export $url/trunk ../plain
        $null = Export-Externals $url/trunk ../out
        Get-Snapshot ../out | Should -Be (Get-Snapshot ../plain)
        Get-ChildItem ../out -Recurse -Force -Filter .svn | Should -BeNullOrEmpty
    }

    It 'lists every spelling with its folder' {
        $null = Add-SvnCommit $url -Externals @{ 'trunk/x' = "a $url/lib", '^/lib b', "c -r 1 $url/lib"; 'trunk/y' = "-r1 $url/lib d", '^/files/f.txt@1 f' }
        $null = Update-Externals
        (Get-Externals 'x/?', 'y/?').ForEach{ "$($_.DefinedIn) $($_.Path) $($_.Revision)@$($_.PegRevision)" } |
            Should -Be 'x x/a @', 'x x/b @', 'x x/c 1@1', 'y y/d 1@', 'y y/f 1@1'
        (Invoke-ExternalsStatus).State | Select-Object -Unique | Should -Be Clean
    }

    It 'updates directory and file externals, merging local changes' {
        Set-File f.txt "one`n`n`nmine`n"
        $null = Add-SvnCommit $url @{ 'leaf/leaf.txt' = 'two'; 'files/f.txt' = "two`n`n`nend`n" }
        (Update-Externals | Where-Object Action -EQ Unchanged).Path | Should -Be sib
        (Get-File lib/leaf/leaf.txt), (Get-File f.txt), (Get-File loose/f.txt) | Should -Be two, "two`n`n`nmine`n", "two`n`n`nend`n"
        (Invoke-ExternalsStatus | Where-Object IsDirty).Changes.Path | Should -Be f.txt
        $null = Invoke-Svn cleanup --vacuum-pristines
        $null = Invoke-Svn revert f.txt
        Get-File f.txt | Should -Be "two`n`n`nend`n"
    }

    It 'freezes with a peg at the revision of each repository, and unfreezes to the same text' {
        $before = Get-Property
        $null = Add-SvnCommit $other @{ 'o.txt' = 'two' }
        $null = Update-Externals sib
        (Lock-External -All).Count | Should -Be 5
        Get-Property | Should -Be ($before -replace '/lib ', '/lib@1 ' -replace 'other', 'other@2' -replace 'files/f.txt', '$0@1')
        Get-Property at@dir | Should -BeLike '../../leaf@1 deep/er*'
        Get-Property lib | Should -BeLike '^/leaf leaf*'
        $null = Unlock-External -All
        Get-Property | Should -Be $before
        (Invoke-ExternalsStatus).State | Select-Object -Unique | Should -Be Clean
    }

    It 'still checks a frozen external out after its source is deleted' {
        $null = Lock-External lib
        $null = Submit-Externals -Message Freeze
        $null = Add-SvnCommit $url -Delete lib
        $null = Invoke-Svn checkout $url/trunk ../plain
        $null = Invoke-ExternalsCheckout $url/trunk ../ours
        (Get-File ../plain/lib/lib.txt), (Get-File ../ours/lib/lib.txt) | Should -Be one, one
    }

    It 'is ordinary to svn update and svn commit --include-externals' {
        $null = Lock-External at@dir/deep/er
        'lib/lib.txt', 'f.txt', 'at@dir/deep/er/leaf.txt' | ForEach-Object { Set-File $_ mine }
        $null = Invoke-Svn commit --include-externals --message All
        (Invoke-Svn diff --summarize --change 2 $url) -replace '.*/' | Sort-Object | Should -Be 'at@dir', f.txt, lib.txt
        $null = Invoke-Svn update
        Get-File loose/f.txt | Should -Be mine
        $null = Add-SvnCommit $url -Externals @{ trunk = '^/lib lib' }
        $null = Invoke-Svn update
        'sib', 'f.txt', 'loose/f.txt' | Should -Not -Exist
    }

    It 'installs, escaping the URL and quoting the target, beside a manifest' {
        $null = Install-External "$url/User controls" 'User controls' -Source SvnProperty
        $null = Install-External ^/files/f.txt g.txt -Source SvnProperty -Revision 1
        $null = Install-External (New-GitRepository tool @{ t = 't' })
        (Get-Property).Trim().Split("`n")[-2..-1] | Should -Be "$url/User%20controls `"User controls`"", '^/files/f.txt@1 g.txt'
        Invoke-Svn status | Should -Contain 'X       User controls'
        (Get-Externals tool, g.txt).Source | Should -Be Manifest, SvnProperty
        Assert-ErrorId NotSupported { Install-External $other/o.txt o.txt -Source SvnProperty } -Message '*another repository*'
        Assert-ErrorId DestinationOccupied { Install-External ^/files/f.txt app.txt -Source SvnProperty }
    }

    It 'changes the URL and the path of both kinds' {
        $null = Set-External sib -Repository ^/leaf
        $null = Set-External loose/f.txt -Repository ^/lib/lib.txt
        $null = Set-External lib -NewPath libs/main
        $null = Set-External f.txt -NewPath h.txt
        Get-Snapshot sib | Should -Be 'leaf.txt=one'
        Get-File loose/f.txt | Should -Be one
        'lib', 'f.txt' | Should -Not -Exist
        $before = Get-Snapshot
        (Update-Externals).Action | Select-Object -Unique | Should -Be Unchanged
        $null = Invoke-Svn update
        Get-Snapshot | Should -Be $before
    }

    It 'uninstalls, keeping or removing the files' {
        Set-File loose/f.txt mine
        Assert-ErrorId WorkWouldBeLost { Uninstall-External loose/f.txt -RemoveFiles }
        $null = Uninstall-External sib, loose/f.txt
        $null = Uninstall-External lib, f.txt -RemoveFiles
        $null = Invoke-Svn update
        (Invoke-Svn status --ignore-externals) -notmatch 'at@dir' | Should -Be ' M      .', '?       loose', '?       sib'
    }

    It 'sees the work that svn status hides beside an external' {
        $null = Add-SvnCommit $url -Externals @{ lib = '^/leaf in/leaf', '^/files/f.txt in/f.txt' }
        $null = Update-Externals -Prune
        Set-File lib/in/notes.txt mine
        Set-File lib/in/f.txt mine
        Assert-ErrorId WorkWouldBeLost { Uninstall-External lib -RemoveFiles } -Message '*in/notes.txt*in/f.txt*'
    }

    It 'reports orphans after a switch, and prunes them' {
        $null = Add-SvnCommit $url -Copy @{ trunk = 'branches/lean' } -Externals @{ 'branches/lean' = '^/leaf lib'; 'branches/lean/at@dir' = '^/leaf deep/er' }
        Switch-ExternalsBranch branches/lean | Where-Object Action -In Orphaned, Switched | Format-Outcome |
            Should -Be '. Switched', 'f.txt Orphaned', 'lib Switched', 'lib/leaf Orphaned', 'loose/f.txt Orphaned', 'sib Orphaned'
        (Update-Externals -Prune | Where-Object Action -EQ Removed).Count | Should -Be 4
        $null = Invoke-Svn checkout $url/branches/lean ../plain
        Get-Snapshot | Should -Be (Get-Snapshot ../plain)
        (Invoke-ExternalsStatus).State | Select-Object -Unique | Should -Be Clean
    }

    It 'keeps svn from removing an external that has moved to the manifest' {
        $null = Add-SvnCommit $url @{ 'trunk/.externals' = Format-Manifest @{ sib = $other } } -Externals @{ trunk = '^/lib lib' }
        Update-Externals | Where-Object Path -EQ sib | Format-Outcome | Should -Be 'sib Unchanged'
        $null = Invoke-Svn update
        'sib/o.txt' | Should -Exist
    }

    It 'takes a versioned subfolder as the root' {
        (Update-Externals -Root at@dir).Path | Should -Be ., deep/er
    }

    It 'finds the project from inside an external with no definitions of its own' {
        Set-Location sib
        (Get-Externals).Path | Sort-Object | Should -Be $all
    }
}

Describe 'Faulty svn:externals' {
    BeforeEach { Enter-Sandbox }

    It 'name the folder and line, and the other folders are still served' {
        $url = New-SvnRepository app @{ 'lib/l.txt' = 'l' } -Externals @{ 'trunk/bad' = '^/lib ok', '^/lib xxxxxxx'; 'trunk/good' = '^/lib lib', 'nonsense here', '^/dead dead' }
        Set-File dump ((Invoke-Program svnadmin dump, ([uri]$url).LocalPath).Output.Replace('xxxxxxx', 'a b c d') + "`n`n")
        $url = New-SvnRepository broken
        $null = Invoke-Program svnadmin load, ([uri]$url).LocalPath ([IO.File]::ReadAllBytes("$PWD/dump"))
        $result = Assert-ErrorId InvalidSvnExternals, UnresolvedUrl, RepositoryNotFound { Invoke-ExternalsCheckout $url/trunk } -Message "*on 'bad', line 2*" -PassThru
        $result.Output | Format-Outcome | Should -Be '. CheckedOut', 'good/lib CheckedOut'
    }

    It 'end at a cycle, naming it' {
        $url = New-SvnRepository app @{ 'x/x.txt' = 'x'; 'y/y.txt' = 'y' } -Externals @{ x = '^/y y'; y = '^/x x' }
        Assert-ErrorId Cycle { Export-Externals $url/x } -Message '*. -> y -> y/x*'
        Get-Snapshot x | Should -Be 'x.txt=x', 'y/', 'y/y.txt=y'
    }

    It 'are no mismatch where a pinned folder has been renamed since' {
        $url = New-SvnRepository app @{ 'old/l.txt' = 'l' }
        $null = Add-SvnCommit $url -Copy @{ 'old@1' = 'new' } -Delete old -Externals @{ trunk = '-r1 ^/new lib' }
        $null = Invoke-ExternalsCheckout $url/trunk
        Invoke-ExternalsStatus -Root app lib | Format-Outcome | Should -Be 'lib Clean'
    }
}

Describe 'svn:externals over <_>' -Tag Unix -ForEach 'svnserve', 'Apache' {
    It 'check out, update and commit' {
        Enter-Sandbox
        $url = New-SvnRepository app @{ 'lib/l.txt' = 'one' } -Externals @{ trunk = '^/lib lib', '^/lib/l.txt l.txt' }
        $served = $_ -eq 'Apache' ? (Start-Apache).SvnUrl : (Start-SvnServer).Url
        Invoke-ExternalsCheckout $served/app/trunk | Format-Outcome | Should -Be '. CheckedOut', 'l.txt CheckedOut', 'lib CheckedOut'
        Set-File app/lib/l.txt two
        (Submit-Externals -Root app -Message Two | Where-Object Action -EQ Committed).ToRevision | Should -Be 2
        $null = Update-Externals -Root app
        Get-File app/l.txt | Should -Be two
        $null = Invoke-Svn update app
    }
}
