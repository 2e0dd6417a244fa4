BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Get-Summary { Test-Externals @args | ForEach-Object { "$($_.DefinedIn):$($_.Line) $($_.Rule)" } }
}

Describe 'Test-Externals on properties' {
    BeforeAll {
        Enter-Sandbox
        $svn = New-SvnRepository app @{ 'lib/lib.txt' = 'one' }
        $null = Add-SvnCommit $svn -Externals @{
            good             = '# a \ comment', '^/lib my\ lib', '^/lib@1 pinned'
            'trunk/tags/jsp' = '^/lib lib'
            'tags/1.0'       = '^/lib floats', '^/lib@1 pinned'
            flawed           = @(
                '^/lib a\b', '^/lib Case', '^/lib case', '-r1 ^/lib nopeg', "$svn/lib absolute", 'svn://ann:secret@127.0.0.1:1/x password'
                '^/lib .git/hooks', 'lib unresolved', '^/lib@BASE keyword', '^/lib aux', "${svn}2/lib neighbour")
        }

        # Subversion's clients refuse to store these values, and its loader does not.
        $value = "^/lib ok`nonly-one-field`n^/lib x`n-rHEAD ^/lib y`n", "^/lib twice`n^/lib ./twice`n"
        $nodes = foreach ($index in 0, 1) {
            $block = "K 13`nsvn:externals`nV $($value[$index].Length)`n$($value[$index])`nPROPS-END`n"
            "Node-path: loaded$index`nNode-kind: dir`nNode-action: add`nProp-content-length: $($block.Length)`nContent-length: $($block.Length)`n`n$block`n"
        }
        $dump = "SVN-fs-dump-format-version: 2`n`nRevision-number: 1`nProp-content-length: 10`nContent-length: 10`n`nPROPS-END`n`n$(-join $nodes)"
        (Invoke-Program svnadmin load, ([uri]$svn).LocalPath $dump).ExitCode | Should -Be 0
        $null = Invoke-Svn checkout --ignore-externals $svn .
    }

    It 'finds every offline flaw, and no other, in <_>' -ForEach 'a working copy', 'a URL' {
        Get-Summary ($_ -eq 'a URL' ? $svn : '.') | Should -Be @(
            'loaded0:2 Unparsable', 'loaded0:4 Unparsable', 'flawed:1 BackslashInPath', 'flawed:3 CaseCollision', 'flawed:4 RevisionWithoutPeg'
            'flawed:5 AbsoluteUrl', 'flawed:6 PasswordInUrl', 'flawed:7 UnsafePath', 'flawed:8 UnresolvedUrl', 'flawed:9 InvalidRevision'
            ($IsWindows ? 'flawed:10 UnsafePath' : 'flawed:10 WindowsName'), 'loaded1:2 DuplicateTarget', 'tags/1.0:1 FloatingInTag')
    }

    It 'says how to mend each, and shows no password' {
        $findings = Test-Externals
        $findings.Where{ -not $_.Message -or -not $_.Fix } | Should -BeNullOrEmpty
        $findings | ConvertTo-Json | Should -Not -BeLike '*secret*'
        $findings.Where{ $_.Rule -eq 'AbsoluteUrl' }.ForEach{ "$($_.Severity) $($_.Path) $($_.Fix)" } | Should -BeLike 'Warning flawed/absolute Write ^/lib,*'
    }

    It 'gives one Boolean with -Quiet, which a warning makes false' {
        Test-Externals "$svn/good" -Quiet -Remote | Should -BeExactly $true
        Test-Externals "$svn/tags/1.0" -Quiet | Should -BeExactly $false
    }

    It 'fails for a root that is not there' {
        (Assert-ErrorId RepositoryNotFound { Test-Externals "$svn/nowhere" -Quiet } -PassThru).Output | Should -BeNullOrEmpty
    }

    It 'has every rule on its page' {
        $page = Get-File $ProjectRoot/docs/cmdlets/Test-Externals.md
        [Externals.External].Assembly.GetType('Externals.Operations.Rule').GetEnumNames().Where{ -not $page.Contains("``$_``") } | Should -BeNullOrEmpty
    }
}

Describe 'Test-Externals on files' {
    BeforeEach { Enter-Sandbox }

    It 'finds the flaws of a manifest and of submodules, in a clone and in its repository' {
        $app = New-GitRepository app @{
            '.gitignore'  = 'vendor/', '/[a-e]'
            '.externals'  = @(
                '[.]', 'repository = https://ann:secret@127.0.0.1:1/app.git'
                '[vendor/ok]', 'repository = ../lib.git', 'scm_opts = --depth 1'
                '[a]', 'repository = ../lib.git', 'git_opts_up = --upload-pack=x'
                '[b]', 'repository = ext::x'
                '[../c]', 'repository = ../lib.git'
                '[d]'
                '[shown]', 'repository = ../lib.git'
                '[e]', 'repository = ../lib.git')
            '.gitmodules' = '[submodule "e"]', 'path = e', 'url = ../lib.git', '[submodule "f"]', 'path = f\\g', 'url = ../lib.git'
        }
        Invoke-Git clone --quiet $app .
        Set-File .git/info/exclude 'shown'
        $expected = '.externals:1 PasswordInUrl', '.externals:6 UnsafeOption', '.externals:9 UnsafeValue', '.externals:11 UnsafePath', '.externals:13 Unparsable',
        '.externals:14 NotIgnored', '.gitmodules:1 DuplicateTarget', '.gitmodules:4 BackslashInPath'

        Get-Summary | Should -Be $expected
        Get-Summary $app | Should -Be $expected
        (Test-Externals -TrustOptions).Rule | Should -Not -Contain UnsafeOption
    }

    It 'reports an ignore entry that also hides a <_> of the project, and accepts it anchored' -ForEach 'tracked folder', 'new folder', 'new file' {
        $lib = New-GitRepository lib @{ 'deep/util/a' = 'a' }
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ util = $lib }; 'src/main.c' = 'm' }
        $null = Update-Externals
        Set-File .gitignore 'util', 'out'
        Set-File out/util/x built
        Get-Summary | Should -BeNullOrEmpty

        Set-File ($_ -eq 'new file' ? 'src/util' : 'new/util/u.c') mine
        if ($_ -eq 'tracked folder') { Invoke-Git add --force new }
        $finding = Test-Externals
        "$($finding.Severity) $($finding.Rule) $($finding.Path) $($finding.Message)" | Should -BeLike "Warning IgnoreClash util *own '*/util*"

        Set-File .gitignore '/util', 'out'
        $before = Get-File .gitignore
        $null = Update-Externals -SkipMain
        $null = Update-ExternalsIgnore
        Get-File .gitignore | Should -BeExactly $before
        Get-Summary | Should -BeNullOrEmpty
    }

    It 'tells a git revision that moves from one that lasts' {
        $lib = New-GitRepository lib
        $null = Add-GitCommit $lib @{ a = 'zero' }
        $id = Add-GitCommit $lib @{ a = 'one' } -Tag v1
        $null = Add-GitCommit $lib @{ a = 'edge' } -Branch edge
        $sections = [ordered]@{}
        $revisions = [ordered]@{ main = 'main'; edge = 'edge'; back = 'origin/edge~1'; tag = 'v1'; before = 'v1~1'; id = $id; short = $id.Substring(0, 8) }
        $revisions.Keys.ForEach{ $sections["x/$_"] = $lib, "revision = $($revisions[$_])" }
        $app = Enter-Project git @{ '.externals' = Format-Manifest $sections; '.gitignore' = 'x' }
        filter Format-Finding { "$($_.Path) $($_.Rule)" }

        Test-Externals | Format-Finding | Should -Be 'x/main MovingRevision', 'x/back MovingRevision'
        $all = 'x/main MovingRevision', 'x/edge MovingRevision', 'x/back MovingRevision'
        Test-Externals $app -Remote | Format-Finding | Should -Be $all
        $null = Update-Externals
        Test-Externals | Format-Finding | Should -Be $all
        $null = Lock-External -All
        Test-Externals -Remote | Should -BeNullOrEmpty
    }

    It 'reports dates that move, and a pegged URL that a branch would break' {
        $url = New-SvnRepository app @{ 'lib/v' = 'v' } -Externals @{
            'trunk/sub' = '^/lib@{2020-01-01} local', '^/lib@{2020-01-01T10:00Z} fixed', '^/lib@{2999-01-01T10:00Z} future', '../own@1 own', '../../lib@1 out', '../own floats'
        }
        Get-Summary $url/trunk | Should -Be 'sub:1 MovingRevision', 'sub:3 MovingRevision', 'sub:4 PeggedRelativeUrl'
    }

    It 'reports <Expected>' -ForEach @(
        @{ File = '.externals'; Lines = '[a]', 'nonsense'; Expected = '.externals:2 Unparsable' }
        @{ File = '.externals'; Lines = '[a]', '[a/]'; Expected = '.externals:2 DuplicateTarget' }
        @{ File = '.gitmodules'; Lines = '', '[submodule "a"'; Expected = '.gitmodules:2 Unparsable' }
    ) {
        Invoke-Git init --quiet
        Set-File $File $Lines
        Get-Summary | Should -Be $Expected
    }

    It 'reads the manifest of every branch and tag below a Subversion URL, and passes over files of another format' {
        $lib = New-GitRepository lib @{ 'a.txt' = 'a' }
        $url = New-SvnRepository many @{
            'trunk/.externals' = Format-Manifest @{ lib = "$lib-gone.git" }; 'tags/1/.externals' = Format-Manifest @{ lib = $lib }
            'branches/b/.externals' = '[lib'; 'notes/.externals' = '^/trunk t'
        } -Externals @{ trunk = '-r1 ^/notes n' } -Properties @{ trunk = @{ 'svn:ignore' = 'lib' } }
        Test-Externals $url -Remote | ForEach-Object { "$($_.DefinedIn) $($_.Path) $($_.Rule)" } | Should -Be @(
            'trunk trunk/n RevisionWithoutPeg', 'branches/b/.externals  Unparsable'
            'tags/1/.externals tags/1/lib FloatingInTag', 'tags/1/.externals tags/1/lib NotIgnored', 'trunk/.externals trunk/lib MissingPath')
    }

    It 'reads the ignore properties and the tag of a Subversion project with a manifest' {
        $svn = New-SvnRepository app
        $manifest = ('[lib1]', '[out/x]', '[sub/deep]', '[sub/shown]').ForEach{ $_, 'repository = svn://127.0.0.1:1/x', 'revision = 1' } + '[lib2]', 'repository = svn://127.0.0.1:1/x'
        $null = Add-SvnCommit $svn @{ 'tags/1/.externals' = $manifest } -Properties @{ 'tags/1' = @{ 'svn:ignore' = 'lib[0-9]', 'out', 'shown'; 'svn:global-ignores' = 'x de*' } }
        $null = Invoke-Svn checkout "$svn/tags/1" .

        Get-Summary | Should -Be '.externals:10 NotIgnored', '.externals:13 FloatingInTag'
        Get-Summary "$svn/tags/1" | Should -Be '.externals:10 NotIgnored', '.externals:13 FloatingInTag'
    }
}

Describe 'Test-Externals -Remote' {
    BeforeEach { Enter-Sandbox }

    It 'needs no access to the root to tell a file of the same repository under another address' {
        $url = New-SvnRepository app @{ 'lib/v' = 'v' }
        $server = Start-SvnServer -Rights @{ '/' = ''; '/trunk' = 'r'; '/lib' = 'r' }
        $null = Add-SvnCommit $url -Externals @{ trunk = "$url/lib/v v" }
        Get-Summary "$($server.Url)/app/trunk" -Remote | Should -BeNullOrEmpty
    }

    It 'finds what Subversion servers lack, and asks none without the switch' {
        $svn = New-SvnRepository app @{ 'lib/lib.txt' = 'one' }
        $other = New-SvnRepository other @{ 'o.txt' = 'o' } -Externals @{ loop = "$svn/trunk back" }
        $open, $locked, $dead = (Start-SvnServer), (Start-SvnServer @{ ann = 'secret' }), (Start-SvnServer)
        Stop-Server $dead
        $null = Add-SvnCommit $svn -Externals @{
            trunk = '^/lib ok', '^/lib/lib.txt ok.txt', "$($open.Url)/app/lib/lib.txt alias.txt", '^/gone gone', '^/lib@99 future', "$other/o.txt foreign.txt",
            "$($dead.Url)/app dead", "$($locked.Url)/other locked", "$other/loop loop"
        }
        $null = Invoke-Svn checkout --ignore-externals "$svn/trunk" .

        foreach ($root in '.', "$svn/trunk") {
            Test-Externals $root | Should -BeNullOrEmpty
            (Test-Externals $root -Remote).ForEach{ "$($_.Path) $($_.Rule)" } | Should -Be @(
                'gone MissingPath', 'future MissingRevision', 'foreign.txt ForeignFile', 'dead UnreachableServer', 'locked AccessDenied', 'loop/back Cycle')
        }
    }

    It 'finds what the servers of a manifest lack' {
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $svn = New-SvnRepository tools @{ 'trunk/t.txt' = 't' }
        $loop = New-GitRepository loop
        $null = Add-GitCommit $loop @{ '.externals' = '[again]', "repository = $loop" }
        $server = Start-GitDaemon
        Set-File .externals @(
            '[ok]', "repository = $($server.Url)/lib.git"
            '[gone]', "repository = $($server.Url)/gone.git"
            '[branch]', "repository = $lib", 'branch = nowhere'
            '[revision]', "repository = $lib", "revision = $('1' * 40)"
            '[svn-branch]', "repository = $svn", 'branch = branches/nowhere'
            '[file]', "repository = $svn/trunk/t.txt"
            '[loop]', "repository = $loop")

        (Test-Externals -Remote -Recurse).ForEach{ "$($_.Path) $($_.Rule)" } | Should -Be @(
            'gone MissingPath', 'branch MissingBranch', 'revision MissingRevision', 'svn-branch MissingBranch', 'file ForeignFile', 'loop/again Cycle')
    }

    It 'finds what floats inside a frozen external of a tag' {
        $svn = New-SvnRepository app @{ 'base/b.txt' = 'b' } -Externals @{ lib = '^/base base'; 'tags/1' = '^/lib@1 lib' }
        Get-Summary "$svn/tags/1" -Remote | Should -Be 'lib:1 FloatingInTag'
    }
}
