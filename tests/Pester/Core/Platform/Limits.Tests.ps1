BeforeAll {
    Import-Module $PSScriptRoot/../../Support

    # Runs a command in a PowerShell whose heap cannot grow past 512 MiB. Returns each error's id and message, and each warning.
    function Invoke-Confined([string] $Command) {
        $env:DOTNET_GCHeapHardLimit = '20000000'
        $result = Invoke-PowerShell "`$ErrorActionPreference = 'Continue'; try { $Command *>&1 | ForEach-Object { `"`$(`$_.FullyQualifiedErrorId) `$_`" } } catch { `"`$(`$_.FullyQualifiedErrorId) `$_`" }"
        $result.ExitCode | Should -Be 0 -Because $result.Error
        $result.Output.Length | Should -BeLessThan 1MB
        $result.Output
    }

    function Get-Repeated([string] $Text, [int] $Length = 16MB - 100) { [Text.StringBuilder]::new().Insert(0, $Text, [Math]::Floor($Length / $Text.Length)).ToString() }
    function Get-Numbered([string] $Before, [string] $After) { $Before + [string]::Join[int]("$After`n$Before", [Linq.Enumerable]::Range(0, 900000)) + $After }
}

Describe 'In bounded memory' {
    BeforeEach { Enter-Sandbox }

    It 'a manifest of <Kind> is answered with <Answer>' -ForEach @(
        @{ Kind = 'empty lines'; Text = { Get-Repeated "`n" }; Answer = 'LimitExceeded*more lines*' }
        @{ Kind = 'closing brackets'; Text = { "[$(Get-Repeated '] ')x" }; Answer = 'InvalidManifest*line 1*' }
        @{ Kind = 'one deep path'; Text = { "[$(Get-Repeated 'a/')a]`nrepository = /a.git" }; Answer = 'LimitExceeded*line 1*longer*' }
        @{ Kind = 'one URL of slashes'; Text = { "[a]`nrepository = git://127.0.0.1$(Get-Repeated '/')a" }; Answer = 'LimitExceeded*line 2*longer*' }
        @{ Kind = 'bare sections'; Text = { Get-Numbered '[' ']' }; Answer = 'LimitExceeded*more sections*' }
        @{ Kind = 'unknown keys'; Text = { "[.]`n$(Get-Numbered 'k' '=')" }; Answer = '*is unknown*' }
    ) {
        [IO.File]::WriteAllText("$PWD/.externals", (& $Text))
        Invoke-Confined Get-Externals | Should -BeLike $Answer
    }

    It 'a manifest of a gigabyte is refused' {
        $file = [IO.File]::Create("$PWD/.externals")
        $file.SetLength(1GB)
        $file.Dispose()
        Invoke-Confined Get-Externals | Should -BeLike 'LimitExceeded*16 MiB*'
    }

    It 'an svn:externals value of <Kind> is refused, in a working copy and by URL' -ForEach @(
        @{ Kind = 'over 16 MiB'; Text = { '#' * 17MB }; Answer = 'LimitExceeded*16 MiB' }
        @{ Kind = 'empty lines'; Text = { "#$(Get-Repeated "`n")#" }; Answer = 'LimitExceeded*lines' }
        @{ Kind = 'one deep path'; Text = { "^/lib $(Get-Repeated 'a/' 200KB)a" }; Answer = 'UnsafePath*longer' }
    ) {
        $url = New-SvnRepository app -Externals @{ '.' = & $Text }
        $null = Invoke-Svn checkout --ignore-externals $url app
        $shown = Invoke-Confined "'app', '$url' | ForEach-Object { try { `$null = Get-Externals -Root `$_ -ErrorAction Stop } catch { `$_ } }"
        $shown | Should -BeLike "*$Answer*$Answer*"
    }
}
