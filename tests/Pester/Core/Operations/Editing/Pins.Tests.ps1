BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Get-Line([string] $Target = '.') { Invoke-Svn propget svn:externals $Target | Where-Object { $_ } }

    # What a colleague gets with plain svn.
    function Get-PlainSnapshot([string] $Url) {
        $folder = Join-Path (Get-Sandbox).Root "plain-$(New-Guid)"
        $null = Invoke-Svn checkout $Url $folder
        Get-Snapshot $folder
    }

    function Enter-Trunk([string] $Url, [string[]] $Options = @()) {
        $null = Invoke-Svn checkout @Options $Url/trunk app
        Set-Location app
    }
}

Describe 'Freezing and tagging svn:externals' {
    BeforeEach {
        Enter-Sandbox
        $url = New-SvnRepository app @{ 'lib/v' = 'first'; 'fork/v' = 'fork'; 'trunk/own/v' = 'own'; 'tags/' = ''; 'branches/' = '' }
    }

    It 'names the files that are there, for good, whatever history the lines lead through' {
        $null = Add-SvnCommit $url @{ 'lib/v' = 'second' } -Date 2020-01-02
        $null = Add-SvnCommit $url -Copy @{ lib = 'young', 'gone', 'swapped' }
        $null = Add-SvnCommit $url -Delete swapped -Copy @{ 'fork@1' = 'swapped' }
        $lines = '-r1 ^/young a', '-r1 ^/swapped b', '-r1 ^/young@3 c', '-r1 ^/young/v d', '-r1 ^/lib e', '^/swapped@3 f', '-r1 ^/gone g', '^/lib/v h'
        $null = Add-SvnCommit $url -Externals @{ trunk = $lines }
        $null = Invoke-ExternalsCheckout $url/trunk app
        Set-Location app
        $before = Get-Snapshot
        $null = Add-SvnCommit $url @{ 'lib/v' = 'third' } -Delete gone

        $null = New-ExternalsTag 1
        $null = Lock-External -All
        Get-Snapshot | Should -Be $before
        $frozen = '-r1 ^/young@6 a', '-r1 ^/swapped@6 b', '-r1 ^/young@3 c', '-r1 ^/young/v@6 d', '-r1 ^/lib@1 e', '^/swapped@3 f', '-r1 ^/lib@1 g', '^/lib/v@5 h'
        Get-Line | Should -Be ($frozen -replace '@6', '@7')
        Get-Line $url/tags/1 | Should -Be $frozen
        $null = Add-SvnCommit $url -Delete lib, young, swapped, fork
        Get-PlainSnapshot $url/tags/1 | Should -Be $before
    }

    It 'writes a date as the revision that it led to' {
        $null = Invoke-Program svnadmin setrevprop, ([uri]$url).LocalPath, -r0, svn:date, (New-Item date -Value 2020-01-01T00:00:00.000000Z).FullName
        $null = Invoke-Program svnadmin setrevprop, ([uri]$url).LocalPath, -r1, svn:date, (Resolve-Path date).Path
        $null = Add-SvnCommit $url @{ 'lib/v' = 'second' } -Copy @{ lib = 'young' } -Date 2020-02-01
        $null = Add-SvnCommit $url -Externals @{ trunk = '^/lib@{2020-01-15} a', '-r{2020-01-15} ^/young b', '^/lib c' }
        Enter-Trunk $url
        $null = Lock-External a, b
        $null = Lock-External c '{2020-01-15}'
        Get-Line | Should -Be '^/lib@1 a', '-r1 ^/young@3 b', '^/lib@1 c'
        'a/v', 'b/v', 'c/v' | ForEach-Object { Get-File $_ } | Should -Be first, first, first
    }

    It 'converts no line to a manifest section that would name another place in history' {
        $null = Add-SvnCommit $url -Copy @{ lib = 'young' } -Externals @{ trunk = '-r1 ^/young a' }
        $null = Invoke-ExternalsCheckout $url/trunk app
        Assert-ErrorId NotSupported { Convert-Externals -To Manifest -Root app -Confirm:$false } -Message '*in revision 1 this was at */lib*'
    }

    It 'leaves the externals inside a frozen one as they are' {
        $null = Add-SvnCommit $url -Externals @{ trunk = '^/lib lib'; lib = '^/fork inner' }
        Enter-Trunk $url
        $null = Add-SvnCommit $url @{ 'fork/v' = 'later' }
        $null = Lock-External lib
        Get-File lib/inner/v | Should -Be fork
    }

    It 'refuses a checkout that no revision has, because <why>' -ForEach @(
        @{ Why = 'a file is older'; Make = { Invoke-Svn update --revision 1 lib/v } }
        @{ Why = 'a file is not there yet'; Make = { Invoke-Svn update --revision 1 lib/sub/w } }
        @{ Why = 'a folder is switched'; Make = { Invoke-Svn switch --ignore-ancestry $url/fork lib/sub } }
        @{
            Why  = 'a commit of its own follows a change of the externals'
            Make = { Add-SvnCommit $url -Externals @{ 'lib/sub' = '^/fork inner' }; Set-File lib/v mine; Invoke-Svn commit lib --message Mine }
        }
    ) {
        $null = Add-SvnCommit $url @{ 'lib/v' = 'second'; 'lib/sub/w' = 'w' } -Externals @{ trunk = '^/lib lib' }
        Enter-Trunk $url
        $null = & $Make
        $before = Get-Snapshot
        Assert-ErrorId OutOfDate { Lock-External lib }
        Assert-ErrorId OutOfDate { New-ExternalsTag 1 }
        Get-Snapshot | Should -Be $before
        Get-Line | Should -Be '^/lib lib'
    }

    It 'anchors a URL into its own branch, so that the freeze survives branching' {
        $null = Add-SvnCommit $url -Externals @{ 'trunk/tool' = '../own own', '../own@1 pegged' }
        Enter-Trunk $url
        $null = Lock-External -All -WarningVariable warnings -WarningAction SilentlyContinue
        Get-Line tool | Should -Be '^/trunk/own@2 own', '^/trunk/own@1 pegged'
        $warnings[0] | Should -BeLike "tool/own: '../own' is frozen as '^/trunk/own'*"
        $null = Submit-Externals -Message Freeze
        $null = Switch-ExternalsBranch next -Create
        Get-PlainSnapshot $url/branches/next | Should -Be (Get-Snapshot)
        $null = Set-External tool/own -Repository ../own -Revision HEAD
        Invoke-Svn info --show-item url tool/own | Should -Be $url/branches/next/own
    }

    It 'freezes in a tag what a sparse working copy leaves out by <how>' -ForEach @(
        @{ How = 'depth'; Make = { Invoke-Svn update --set-depth files } }
        @{ How = 'exclusion'; Make = { Invoke-Svn update --set-depth exclude doc } }
    ) {
        $null = Add-SvnCommit $url @{ 'trunk/m' = 'm' } -Externals @{ trunk = '^/fork top'; 'trunk/doc/deep' = '^/lib lib', '-r1 ../../own own' }
        Enter-Trunk $url '--ignore-externals'
        $null = & $Make
        $null = Invoke-Svn update
        Set-File m mine
        $null = Invoke-Svn commit --message Mine
        $whole = Get-PlainSnapshot $url/trunk
        $null = New-ExternalsTag 1 -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings.Message | Should -Contain 'doc/deep/lib is not in this sparse working copy, so the tag takes its newest revision, 3.'
        $null = Add-SvnCommit $url @{ 'lib/v' = 'later'; 'fork/v' = 'later' } -Delete trunk
        Get-PlainSnapshot $url/tags/1 | Should -Be $whole
    }

    It 'refuses a tag while the manifest is left out' {
        $null = Add-SvnCommit $url @{ 'trunk/.externals' = Format-Manifest @{ lib = "$url/lib" } }
        Enter-Trunk $url '--depth', empty
        Assert-ErrorId NotCheckedOut { New-ExternalsTag 1 } -Message '*svn update .externals*'
    }

    It 'tags and branches, in one revision each, on a server whose root may not be read' {
        $tool = New-GitRepository tool @{ v = 'tool' }
        $null = Add-SvnCommit $url @{ 'trunk/.externals' = Format-Manifest @{ tool = $tool }; 'trunk/a@b/c/f' = 'f' } `
            -Externals @{ trunk = '^/lib lib'; 'trunk/a@b/c' = '^/lib/v v' } -Properties @{ trunk = @{ 'svn:ignore' = 'tool' } }
        $server = Start-SvnServer -Rights @{ '/' = ''; '/trunk' = 'r'; '/lib' = 'r'; '/tags' = 'rw'; '/branches' = 'rw' }
        $null = Invoke-ExternalsCheckout "$($server.Url)/app/trunk" app
        Set-Location app

        (New-ExternalsTag old/1@x -Message Tag).ToRevision | Should -Be 3
        Get-Line $url/tags/old/1@x@ | Should -Be '^/lib@2 lib'
        Get-Line $url/tags/old/1@x/a@b/c | Should -Be '^/lib/v@2 v'
        Invoke-Svn cat $url/tags/old/1@x/.externals | Should -Contain "revision = $(Invoke-Git -C tool rev-parse HEAD)"
        Invoke-Svn list --recursive $url/tags/old/1@x@ | Should -Be (Invoke-Svn list --recursive $url/trunk)
        $null = Switch-ExternalsBranch next -Create
        Invoke-Svn info --show-item last-changed-revision $url/branches/next | Should -Be 4
        Assert-ErrorId AuthenticationFailed { New-ExternalsTag ^/lib/mine }
    }
}

Describe 'Freezing a manifest' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib
        $first = Add-GitCommit $lib @{ v = 'one' } -Tag v1
    }

    It 'turns a name that moves into the commit with <_>' -ForEach 'Lock-External -All', 'Lock-External lib main', 'Set-External lib -Revision main' {
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib, 'revision = main' }; '.gitignore' = 'lib' }
        $null = Update-Externals
        (& ([scriptblock]::Create($_))).Revision | Should -Be $first
    }

    It 'keeps a tag when freezing again' {
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib, 'revision = v1' }; '.gitignore' = 'lib' }
        $null = Update-Externals
        (Lock-External lib).Revision | Should -Be v1
    }

    It 'writes a date in UTC when there is no checkout to tell the revision' {
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ icons = 'svn://127.0.0.1:1/icons' } }
        (Set-External icons -Revision '{2020-01-01T12:00+02}' -NoUpdate).Revision | Should -Be '{2020-01-01T10:00:00.000000Z}'
    }
}
