BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'The command line of ext' {
    BeforeEach { Enter-Sandbox }

    It 'prints its help and its version' {
        'help', '--help', 'install --help' | ForEach-Object {
            $words = -split $_
            (Assert-Ext @words)[0] | Should -Be 'ext [OPTIONS] <command> [repository] [-b <branch>] [path]'
        }
        (Assert-Ext version), (Assert-Ext --version) | Should -BeExactly (@("$((Get-Module Externals).Version)") * 2)
        (Get-Help ext).Synopsis | Should -BeLike 'Runs a command line of ext*'
    }

    It 'fails for <Line>, and changes nothing' -ForEach @(
        @{ Line = ''; Says = 'no command' }
        @{ Line = 'frobnicate'; Says = 'unknown command: frobnicate' }
        @{ Line = 'up --nonsense'; Says = 'no such option: --nonsense' }
        @{ Line = 'up -b'; Says = '-b needs a value' }
        @{ Line = 'up --git=yes'; Says = '--git takes no value' }
        @{ Line = 'install'; Says = 'usage: ext install REPO' }
        @{ Line = 'up a b'; Says = 'usage: ext up' }
        @{ Line = 'init --scm hg'; Says = 'either git or svn' }
        @{ Line = 'init --git --svn'; Says = 'either git or svn' }
        @{ Line = 'init'; Says = 'Say which with --scm' }
        @{ Line = '-w absent up'; Says = 'No such directory: absent' }
        @{ Line = 'status'; Says = 'no git or Subversion working copy' }
        @{ Line = 'uninstall -f *'; Says = 'is a pattern' }
        @{ Line = 'install a.git x[1]'; Says = 'The Ruby ext cannot read' }
        @{ Line = 'install a.git -b fix#1'; Says = 'The Ruby ext cannot read' }
        @{ Line = 'checkout --git absent'; Says = 'absent' }
    ) {
        $words = @(-split $Line)
        $result = Invoke-Ext @words
        $result.ExitCode, $result.Output.Count | Should -Be 1, 0
        $result.Error | Should -BeLike "ext: *$Says*"
        Get-ChildItem -Force | Should -BeNullOrEmpty
    }

    It 'shows an error as one bare line' {
        (ext frobnicate 2>&1 | Out-String).Trim() | Should -BeExactly "ext: unknown command: frobnicate. 'ext help' lists the commands."
    }

    It 'does nothing for <_> with no manifest' -ForEach 'up', 'st', 'co', 'ex' {
        $global:LASTEXITCODE = 7
        $result = Invoke-Ext $_
        $result.ExitCode, $result.Output.Count, $result.Error | Should -Be 0, 0, ''
    }

    It 'takes the options in <_>' -ForEach '-g -b 1.10 install LIB x', 'install LIB -gb1.10 x', 'install --scm=git LIB x --bra 1.10', 'install -b 1.10 -- LIB x' {
        $lib = New-GitRepository lib @{ 'a.txt' = 'main' }
        $null = Add-GitCommit $lib @{ 'a.txt' = 'branch' } -Branch '1.10'
        Invoke-Git init --quiet
        $words = (-split $_).Replace('LIB', $lib)
        Assert-Ext @words | Should -Be 'Installed x'
        (Get-File x/a.txt), (Read-AsRubyExt).x.branch | Should -Be 'branch', '1.10'
    }

    It 'keeps what looks like a number as it was typed' {
        $lib = New-GitRepository lib @{ 'a.txt' = 'a' }
        $null = Add-GitCommit $lib -Branch '1.10'
        Invoke-Git init --quiet
        ext install $lib -b 1.10 007 | Should -Be 'Installed 007'
        (Read-AsRubyExt)['007'].branch | Should -BeExactly '1.10'
    }

    It 'counts paths from --workdir, and leaves the location alone' {
        $null = New-GitRepository lib @{ 'a.txt' = 'a' }
        $null = New-GitRepository app @{ 'app.txt' = 'app' }
        $null = New-Item -ItemType Directory 'my [dir]'
        $null = Assert-Ext checkout ../../repos/app.git -w 'my [dir]'
        Assert-Ext -w 'my [dir]/app' install ../../../repos/lib.git -t rails | ForEach-Object { $PWD.Path | Should -Be (Get-Sandbox).Work }
        (Read-AsRubyExt 'my [dir]/app/.externals')['vendor/plugins/lib'].repository | Should -Be '../../../repos/lib.git'
        Get-File 'my [dir]/app/vendor/plugins/lib/a.txt' | Should -Be 'a'
    }

    It 'starts a manifest once, and asks which SCM if there are two' {
        $url = New-SvnRepository app @{ 'trunk/' = '' }
        Invoke-Svn checkout --quiet $url/trunk .
        Invoke-Git init --quiet
        (Invoke-Ext init).ExitCode | Should -Be 1

        $null = Assert-Ext init $url --subversion --type rails
        $main = (Read-AsRubyExt)['.']
        $main.scm, $main.repository, $main.type | Should -Be 'svn', $url, 'rails'
        (Invoke-Ext init --svn).Error | Should -BeLike '*already exists*'

        Remove-Item .externals -Force
        $null = Assert-Ext init $url -g
        (Read-AsRubyExt)['.'].Keys | Should -Be 'scm'
    }

    It 'starts no second manifest in a subfolder' {
        Invoke-Git init --quiet
        Set-File sub/a.txt a
        (Invoke-Ext -w sub install (New-GitRepository lib @{ 'a.txt' = 'a' })).Error | Should -BeLike '*has no .externals file. Run ext in *'
        (Get-ChildItem sub -Force).Name | Should -Be 'a.txt'
    }

    It 'adds the repository of a Subversion project when it checks out a branch' {
        $url = New-SvnRepository app @{ 'trunk/.externals' = "[.]`nscm = svn`n" }
        $null = Add-SvnCommit $url -Copy @{ trunk = 'branches/b' }
        $null = Assert-Ext checkout $url -b trunk
        (Read-AsRubyExt app/.externals)['.'].repository | Should -Be $url
        $null = Assert-Ext -w app switch branches/b
        Invoke-Svn info --show-item url app | Should -Be "$url/branches/b"
    }

    It 'ignores externals that were added by hand, and marks empty folders' {
        Invoke-Git init --quiet
        Set-File .externals '[.]', 'scm = git', '[lib/a]', 'scm = git', 'repository = ../a.git'
        $null = New-Item -ItemType Directory full/empty
        $null = Assert-Ext update_ignore
        Get-Content .gitignore | Should -Be 'lib/a'
        Assert-Ext touch_emptydirs | Should -Be "Created $(Join-Path full empty .emptydir)"
        (Get-ChildItem -Recurse -Force -Filter .emptydir).Directory.Name | Should -Be 'empty'
    }

    It 'quotes a path in the command that it suggests' {
        $lib = New-GitRepository lib @{ 'a.txt' = 'a' }
        $app = New-GitRepository app @{ '.externals' = '[.]', 'scm = git', '[a $b]', "repository = $lib" }
        $null = Add-GitCommit $app @{ '.externals' = '[.]', 'scm = git' } -Branch bare
        $null = Assert-Ext checkout $app
        (Assert-Ext -w app switch bare)[-1] | Should -Be '  rm -r ''a $b'''
    }

    Context 'when one external fails' {
        BeforeEach {
            $lib = New-SvnRepository lib @{ 'a.txt' = 'a' }
            Set-File release/.externals '[.]', 'scm = svn', '[bad]', 'scm = svn', "repository = $lib/absent", '[good]', 'scm = svn', "repository = $lib"
        }

        It 'goes on with the others and ends with 1, even where errors stop scripts' {
            $all = ext --workdir release co 2>&1
            $LASTEXITCODE | Should -Be 1
            "$all" | Should -BeLike '*ext: bad: *'
            Get-File release/good/a.txt | Should -Be 'a'
        }

        It 'does the same from sh in an exported tree, with errors on standard error' -Tag Unix {
            $env:PATH = "$(Split-Path $ModuleManifest)/module/scripts:$env:PATH"
            $result = Invoke-Program sh '-c', 'ext --workdir release ex; echo $?; ext -w release uninstall bad && ext --workdir=release ex good; echo $?'
            $result.Output | Should -Match '^Exported good.*\n1\nRemoved bad\n.*good.*\n0$'
            $result.Error | Should -Match '^ext: bad: .*$'
            (Get-ChildItem release/good -Force).Name | Should -Be 'a.txt'
        }
    }
}
