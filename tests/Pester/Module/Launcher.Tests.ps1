BeforeAll {
    Import-Module $PSScriptRoot/../Support
    $script:scripts = Join-Path (Split-Path $ModuleManifest) module/scripts
    $script:packages = $env:NUGET_PACKAGES ?? "$HOME/.nuget/packages"
}

Describe 'The repair-externals-dump launcher' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $env:EXTERNALS_PWSH = @(Get-PowerShellCommand)[-1]
        $script:launcher = "$scripts/repair-externals-dump"
        $script:old = ([uri](New-SvnRepository old @{ 'a.bin' = [byte[]](0..255) } -Externals @{ trunk = 'http://old.test:81/lib a\b' })).LocalPath
        $script:dump = (Invoke-Program svnadmin dump, --quiet, $old).Bytes
    }

    It 'sits between svnadmin dump and svnadmin load, also behind a symbolic link' {
        $new = New-SvnRepository new
        $null = New-Item -ItemType SymbolicLink 'my link' -Target $launcher

        $pipe = 'svnadmin dump -q "$0" | "./my link" -From old.test:81 --to=https://new.test/svn | svnadmin load -q "$1"'
        $result = Invoke-Program sh '-c', $pipe, $old, ([uri]$new).LocalPath

        $result.ExitCode | Should -Be 0
        $result.Error | Should -BeLike 'r1 trunk*afresh.'
        Invoke-Svn propget --no-newline svn:externals $new/trunk | Should -Be 'https://new.test/svn/lib a/b'
    }

    It 'passes arguments exactly, and reports to standard error' {
        $name = '-x:$true "a" @b;1.10 '

        $result = Invoke-Program $launcher '--', '-', $name $dump

        $result.ExitCode, $result.Bytes.Count | Should -Be 0, 0
        $result.Error | Should -BeLike 'r1 trunk*afresh.'
        (Get-ChildItem).Name | Should -BeExactly $name
    }

    It 'makes the load fail too when the dump is damaged' {
        Set-File in.dump ([byte[]]($dump + [Text.Encoding]::ASCII.GetBytes('Revision-number: 2')))
        $result = Invoke-Program $launcher in.dump

        $result.ExitCode | Should -Be 1
        $result.Error | Should -BeLike '*repair-externals-dump: The dump is truncated*'
        (Invoke-Program svnadmin load, ([uri](New-SvnRepository new)).LocalPath $result.Bytes).ExitCode | Should -Be 1
    }

    It 'fails when the next program has gone away' {
        (Invoke-Program sh '-c', '{ "$0" "$1"; echo "code $?" >&2; } | true', $launcher, $old).Error | Should -BeLike '*code 1'
    }

    It 'answers an unknown option with its usage and exit code 2' {
        $result = Invoke-Program $launcher --form, x

        $result.ExitCode, $result.Bytes.Count | Should -Be 2, 0
        $result.Error | Should -BeLike '*--form is not an option*Usage:*'
    }

    It 'finds PowerShell <Where>' -ForEach @(@{ Where = 'on PATH' }, @{ Where = 'through the .NET SDK' }) {
        $bin = (New-Item -ItemType Directory bin).FullName
        foreach ($program in 'readlink', 'tail', 'dotnet') {
            $null = New-Item -ItemType SymbolicLink $bin/$program -Target @(Get-Command $program -CommandType Application)[0].Source
        }
        if ($Where -eq 'on PATH') {
            Set-File bin/pwsh '#!/bin/sh', "exec $((Get-PowerShellCommand).ForEach{ "'$_'" }) `"`$@`""
            chmod +x bin/pwsh
        }
        $packageFolder = $Where -eq 'on PATH' ? $bin : $packages

        $result = Invoke-Program env "PATH=$bin", "NUGET_PACKAGES=$packageFolder", EXTERNALS_PWSH=, $launcher, --keep-backslash $dump

        $result.Error | Should -BeNullOrEmpty
        $result.Bytes -join ',' | Should -Be ($dump -join ',')
    }

    It 'says so when EXTERNALS_PWSH names nothing' {
        $env:EXTERNALS_PWSH = 'missing/pwsh.dll'
        $result = Invoke-Program $launcher

        $result.ExitCode, $result.Bytes.Count | Should -Be 127, 0
        $result.Error | Should -BeLike '*EXTERNALS_PWSH*'
    }
}

Describe 'The launchers' {
    It 'fall back on the PowerShell that the project is tested with' {
        $version = (Get-Content $ProjectRoot/.config/dotnet-tools.json -Raw | ConvertFrom-Json).tools.powershell.version

        Get-Content $scripts/launch/launch.sh | Should -Contain "version=$version"
        Get-Content $scripts/launch/launch.cmd | Should -Contain "set `"_version=$version`""
    }
}
