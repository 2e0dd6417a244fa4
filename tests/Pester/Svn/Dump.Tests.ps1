BeforeAll {
    Import-Module $PSScriptRoot/../Support

    function Get-Folder([string] $Url) { ([uri]$Url).LocalPath }

    function Get-Bytes([string] $Path) { , [IO.File]::ReadAllBytes((Join-Path $PWD $Path)) }

    function Save-Dump([string] $Url, [string] $Path = 'in.dump', [string[]] $Options = @()) {
        Set-File $Path (Invoke-Program svnadmin (@('dump', '--quiet', (Get-Folder $Url)) + $Options)).Bytes
    }

    # Loads a dump into a new repository, verifies that, and returns its URL.
    function Import-Dump([string] $Path, [string] $Name = 'loaded') {
        $url = New-SvnRepository $Name
        (Invoke-Program svnadmin load, --quiet, (Get-Folder $url) (Get-Bytes $Path)).Error | Should -BeNullOrEmpty
        (Invoke-Program svnadmin verify, --quiet, (Get-Folder $url)).ExitCode | Should -Be 0
        $url
    }

    function Repair { Repair-ExternalsDump @args 6>$null }
}

Describe 'Repair-ExternalsDump on history' {
    BeforeEach { Enter-Sandbox }

    It 'turns path backslashes into slashes and keeps a valid escape' {
        $lib = New-SvnRepository other @{ 'lib/a.txt' = 'other' }
        $url = New-SvnRepository app @{ 'lib/a.txt' = 'own' } -Externals @{ trunk = "foo\bar $lib/lib", '^/lib my\ dir' }
        $null = Add-SvnCommit $url -Externals @{ trunk = $null }
        Save-Dump $url

        $change = Repair-ExternalsDump in.dump out.dump -InformationVariable said 6>$null

        $change.Revision, $change.DefinedIn, $change.Before, $change.After | Should -BeExactly '1', trunk, "foo\bar $lib/lib", "foo/bar $lib/lib"
        "$said" | Should -BeLike '*working copies should be checked out afresh*'
        Invoke-Svn checkout --quiet "$(Import-Dump out.dump)/trunk@1" wc
        (Get-File wc/foo/bar/a.txt), (Get-File 'wc/my dir/a.txt') | Should -Be other, own
    }

    It 'lets old revisions that name a dead server check out, and leaves logs and files alone' {
        $null = New-SvnRepository lib @{ 'a.txt' = 'one' }
        $old = Start-SvnServer
        $new = Start-SvnServer
        Stop-Server $old
        $url = New-SvnRepository app
        $null = Add-SvnCommit $url @{ 'trunk/notes' = "$($old.Url)/lib lib" } -Externals @{ trunk = "$($old.Url)/lib lib" } -Message "Use $($old.Url)/lib"
        $null = Add-SvnCommit $url -Copy @{ trunk = 'tags/1.0' } -Delete trunk

        $null = Repair (Get-Folder $url) out.dump -From ([uri]$old.Url).Authority -To ([uri]$new.Url).Authority

        $loaded = Import-Dump out.dump
        Invoke-Svn checkout --quiet $loaded/trunk@1 wc
        Invoke-Svn checkout --quiet $loaded/tags/1.0 tag
        (Get-File wc/lib/a.txt), (Get-File tag/lib/a.txt), (Get-File wc/notes) | Should -Be one, one, "$($old.Url)/lib lib"
        Invoke-Svn propget --revprop -r1 svn:log $loaded | Should -Be "Use $($old.Url)/lib"
    }

    It 'makes a legacy line relative with a peg, so that it outlives its folder' {
        $url = New-SvnRepository app @{ 'lib/a.txt' = 'one' }
        $null = Add-SvnCommit $url -Externals @{ trunk = "B -r 1 $url/lib" } -Delete lib

        (Repair (Get-Folder $url) out.dump -Relative).After | Should -BeExactly '^/lib@1 B'

        Invoke-Svn checkout --quiet "$(Import-Dump out.dump)/trunk" wc
        Get-File wc/B/a.txt | Should -Be one
    }

    It 'keeps binary files, non-ASCII names and deltas exact in a dump by <Maker>' -ForEach @(
        @{ Maker = 'svnadmin' }, @{ Maker = 'svnadmin --deltas' }, @{ Maker = 'svnrdump' }, @{ Maker = 'svnadmin --incremental, joined' }
    ) {
        $binary = [byte[]](0..255 * 4)
        $url = New-SvnRepository app @{ 'lib/a.bin' = $binary } -Externals @{ 'größe' = 'http://old.test/app/lib 日本\é' }
        $null = Add-SvnCommit $url @{ 'lib/a.bin' = [byte[]]($binary + 13, 10) } -Properties @{ 'größe' = @{ note = 'a\b' } }
        $null = Add-SvnCommit $url -Externals @{ 'größe' = $null }
        switch -Wildcard ($Maker) {
            svnadmin { Save-Dump $url }
            *deltas { Save-Dump $url -Options --deltas }
            svnrdump { Set-File in.dump (Invoke-Program svnrdump dump, --quiet, $url).Bytes }
            *joined {
                Save-Dump $url first -Options '-r0:1'
                Save-Dump $url rest -Options '-r2:3', --incremental, --deltas
                Set-File in.dump ([byte[]]((Get-Bytes first) + (Get-Bytes rest)))
            }
        }

        Repair-ExternalsDump in.dump same.dump -KeepBackslash 6>&1 | Should -BeNullOrEmpty
        (Get-FileHash same.dump).Hash | Should -Be (Get-FileHash in.dump).Hash
        $null = Repair in.dump out.dump -From http://old.test/app -Relative

        $loaded = Import-Dump out.dump
        Invoke-Svn checkout --quiet $loaded@2 wc
        (Get-Bytes 'wc/größe/日本/é/a.bin') -join ',' | Should -Be (($binary + 13, 10) -join ',')
        Invoke-Svn proplist --quiet "$loaded/größe" | ForEach-Object Trim | Should -Be note
    }

    It 'makes a value with CRLF loadable' {
        Save-Dump (New-SvnRepository app -Externals @{ trunk = "^/a aX`n^/b bX`n" })
        Set-File in.dump (Get-File in.dump).Replace("X`n", "`r`n")
        (Invoke-Program svnadmin load, --quiet, (Get-Folder (New-SvnRepository refusing)) (Get-Bytes in.dump)).Error | Should -BeLike '*E1250*'

        (Repair in.dump out.dump).Reason | Should -Be LineEnds

        Invoke-Svn propget --no-newline svn:externals "$(Import-Dump out.dump)/trunk" | Should -Be '^/a a', '^/b b'
    }
}

Describe 'Repair-ExternalsDump on files' {
    BeforeEach {
        Enter-Sandbox
        $script:url = New-SvnRepository app @{ 'z.txt' = 'text' } -Externals @{ trunk = '^/lib a\b' }
        Save-Dump $url
    }

    It 'reports without writing under -WhatIf' {
        (Repair in.dump out.dump -WhatIf -Force).After | Should -Be '^/lib a/b'
        (Get-ChildItem -Force).Name | Should -Be in.dump
    }

    It 'compresses to a .gz name, and reads gzip under any name' {
        Repair in.dump '[1].gz' -KeepBackslash
        (Get-Bytes '[1].gz')[0, 1] | Should -Be 0x1F, 0x8B
        Rename-Item -LiteralPath '[1].gz' packed
        Repair packed out.dump -KeepBackslash
        Get-File out.dump | Should -BeExactly (Get-File in.dump)
    }

    It 'overwrites another file only with -Force, and its input never' {
        Set-File out.dump mine
        Assert-ErrorId DestinationOccupied { Repair in.dump out.dump }
        Assert-ErrorId InvalidArgument { Repair in.dump ./in.dump -Force }
        Assert-ErrorId InvalidArgument { Repair (Get-Folder $url) "$(Get-Folder $url)/format" -Force }
        Get-File out.dump | Should -Be mine

        $null = Repair in.dump out.dump -Force
        Get-File out.dump | Should -BeLike '*^/lib a/b*'
    }

    It 'knows its input behind a symbolic link' -Tag Unix {
        $null = New-Item -ItemType SymbolicLink link -Target in.dump
        $null = New-Item -ItemType SymbolicLink here -Target .
        Assert-ErrorId InvalidArgument { Repair link here/in.dump -Force }
    }

    It 'leaves no output, and an older one as it was, when the dump is truncated' {
        Set-File cut.dump ([byte[]](Get-Bytes in.dump)[0..((Get-Bytes in.dump).Count - 6)])
        Set-File old.dump mine

        Assert-ErrorId InvalidDump { Repair cut.dump out.dump } -Message '*truncated at byte *, in revision 1*'
        Assert-ErrorId InvalidDump { Repair cut.dump old.dump -Force }

        (Get-ChildItem -Force).Name | Should -Be cut.dump, in.dump, old.dump
        Get-File old.dump | Should -Be mine
    }

    It 'leaves no output when svnadmin fails' {
        Remove-Item "$(Get-Folder $url)/db/revs/0/1" -Force
        Assert-ErrorId ScmFailed { Repair (Get-Folder $url) out.dump }
        (Get-ChildItem -Force).Name | Should -Be in.dump
    }

    It 'names a path that is wrong' {
        Assert-ErrorId PathNotFound { Repair missing.dump out.dump }
        Assert-ErrorId PathNotFound { Repair in.dump missing/out.dump }
        Assert-ErrorId RepositoryNotFound { Repair . ../out.dump }
        Assert-ErrorId DestinationOccupied { Repair in.dump .. -Force }
    }

    It 'refuses piped input and names the launcher' {
        $result = Assert-ErrorId PipedInput { Get-Content in.dump | Repair-ExternalsDump - out.dump } -PassThru
        Assert-ErrorId PipedInput { Get-Content in.dump | Repair-ExternalsDump }
        $result.Errors[0].Exception.Message -replace '.*launcher |\.$' | Should -Exist
    }

    It 'lets nothing but the dump reach standard output' {
        $null = Repair in.dump out.dump

        $result = Invoke-PowerShell { Repair-ExternalsDump in.dump - -Verbose }

        [Text.Encoding]::UTF8.GetString($result.Bytes) | Should -BeExactly (Get-File out.dump)
        $result.Error | Should -BeLike '*r1 trunk*^/lib a/b*afresh*'
    }
}
