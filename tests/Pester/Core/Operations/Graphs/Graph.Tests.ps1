BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Export-ExternalsGraph' {
    BeforeEach { Enter-Sandbox }

    It 'draws nested, frozen, floating and broken externals of a URL and of a working copy' {
        $svn = New-SvnRepository app @{ 'base/b.txt' = 'b' } -Externals @{ trunk = '^/lib@1 vendor/lib', '^/gone gone'; lib = '^/base base' }
        $null = Invoke-Program svn checkout, "$svn/trunk", app
        $shared = "├── vendor/lib  $svn/lib  [frozen at 1]", "│   └── base  $svn/base  [floating]"

        Export-ExternalsGraph "$svn/trunk" | Should -Be (@("$svn/trunk") + $shared + "└── gone  $svn/gone  [broken: MissingPath]")
        Export-ExternalsGraph app | Should -Be (@("app  $svn/trunk") + $shared + "└── gone  $svn/gone  [floating]")
        (Export-ExternalsGraph app -Remote)[-1] | Should -BeLike '*broken: MissingPath*'
        @(Export-ExternalsGraph app -Format Mermaid) -match '-->' | Should -Be '    n0 --> n1', '    n0 --> n3', '    n1 --> n2'
        @(Export-ExternalsGraph app -Format Dot) -match '->' | Should -Be '    n0 -> n1;', '    n0 -> n3;', '    n1 -> n2;'
    }

    It 'follows manifests with -Recurse, and draws a cycle and an unreadable file as broken' {
        $lib = New-GitRepository lib
        $null = Add-GitCommit $lib @{ '.externals' = '[again]', "repository = $lib", 'branch = main'; '.gitmodules' = '[oops' }
        Set-File app/.externals '[lib]', "repository = $lib", 'branch = main'
        Invoke-Git clone --quiet $lib app/lib

        Export-ExternalsGraph app | Should -Be 'app', "└── lib  $lib  [floating on main]"
        Export-ExternalsGraph app -Recurse | Select-Object -Skip 2 |
            Should -Be "    ├── again  $lib  [broken: Cycle]", '    └── lib/.gitmodules, line 1  [broken: Unparsable]'
    }

    It 'keeps names and URLs text in <Format>' -ForEach @(
        @{ Format = 'Tree'; Expected = '└── a"-->x<b>&lt;\u001B[2J\u202E  git://ann:***@127.0.0.1:1/`x`\N  [broken: UnsafePath, PasswordInUrl]' }
        @{
            Format   = 'Dot'
            Expected = '    n1 [label="a\"-->x<b>&amp;lt;\\u001B[2J\\u202E\ngit://ann:***@127.0.0.1:1/`x`\\N\nbroken: UnsafePath, PasswordInUrl", color=red, penwidth=2];'
        }
        @{
            Format   = 'Mermaid'
            Expected = '    n1["a#34;--#62;x#60;b#62;#38;lt#59;#92;u001B#91;2J#92;u202E<br>git#58;//ann#58;#42;#42;#42;#64;127.0.0.1#58;1/#96;x#96;#92;N' +
            '<br>broken#58; UnsafePath, PasswordInUrl"]:::broken'
        }
    ) {
        Invoke-Git init --quiet
        Set-File .gitmodules '[submodule "a"]', "path = `"a\`"-->x<b>&lt;`e[2J`u{202E}`"", 'url = git://ann:secret@127.0.0.1:1/`x`\\N'
        Export-ExternalsGraph -Format $Format | Should -Contain $Expected
    }
}
