BeforeAll {
    . "$PSScriptRoot/Support.ps1"

    # Opens a file as a virus scanner does, for a second.
    function Open-Briefly([string] $Path) {
        $file = [IO.File]::Open($Path, 'Open', 'Read', 'Read')
        $null = [Threading.CancellationTokenSource]::new(1000).Token.Register([Delegate]::CreateDelegate([Action], $file, 'Close'))
    }
}

Describe 'On Windows, beside another program' {
    BeforeEach { . Enter-WorkFolder app }

    AfterEach { Set-Location -LiteralPath $PSScriptRoot }

    It 'a diff reads the files that it is writing' {
        Enter-Project plain
        Set-Content app.txt, log.txt written
        $held = 'app.txt', 'log.txt' | ForEach-Object { [IO.File]::Open("$PWD\$_", 'Open', 'Write', 'Read') }
        try {
            (Get-ExternalsDiff -IncludeUntracked).Patch | Should -BeLike '*b/app.txt*+written*b/log.txt*+written*'
        }
        finally {
            $held | ForEach-Object Dispose
        }
    }

    It 'status reads a file external that it is writing' {
        Copy-Repository lib
        Enter-Project trunk
        Set-Content notes.txt written
        $held = [IO.File]::Open("$PWD\notes.txt", 'Open', 'Write', 'Read')
        try {
            (Invoke-ExternalsStatus notes.txt).State | Should -Be Modified
        }
        finally {
            $held.Dispose()
        }
    }

    It 'the error for a file that it keeps to itself says to close it' {
        Enter-Project plain
        Set-Content .externals '[.]'
        $held = [IO.File]::Open("$PWD\.externals", 'Open', 'Write', 'None')
        try {
            Assert-ErrorId FileAccessFailed { Get-Externals } -Message '*.externals*Close the program*'
        }
        finally {
            $held.Dispose()
        }
    }

    It 'a repaired dump waits for its place' {
        Set-Content new.dump old
        $source = "$env:EXTERNALS_TEST_REPOSITORIES\old.dump"
        $null = Repair-ExternalsDump $source first.dump -From http://old.example/svn -To https://new.example
        Open-Briefly "$PWD\new.dump"

        $null = Repair-ExternalsDump $source new.dump -From http://old.example/svn -To https://new.example -Force
        Get-Text new.dump | Should -BeExactly (Get-Text first.dump)
    }

    It 'a change waits to delete its journal' {
        Set-Content externals-pulse ''

        [Externals.Providers.Journal]::Record[int]($work, 'test', [Func[int]] { Open-Briefly "$work\externals-pulse"; 1 }, [Threading.CancellationToken]::None) |
            Should -Be 1
        Get-ChildItem -Name -Filter externals-* | Should -BeNullOrEmpty
    }

    It 'a line waits to be added to a file' {
        Set-Content run one -NoNewline
        Open-Briefly "$work\run"

        [Externals.Platform.SharedFile]::Append("$work\run", ' two')
        Get-Text run | Should -Be 'one two'
    }
}
