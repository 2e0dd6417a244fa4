BeforeAll {
    . "$PSScriptRoot/Support.ps1"

    # Opens a file as a virus scanner does, which lets others read it but not delete it.
    function Open-File([string] $Path) {
        $stream = [IO.File]::Open("$PWD\$Path", 'Open', 'Read', 'Read')
        $held.Add($stream)
        $stream
    }

    function Get-Leftover { (Get-ChildItem -Force -Name) -match '\.externals-(tmp|lock)$' }
}

Describe 'On Windows, while a program' {
    BeforeEach {
        . Enter-WorkFolder app, lib
        Enter-Project plain
        $null = Install-External (Get-Url lib\trunk) lib -Scm Svn -Source Manifest
        $held = [Collections.Generic.List[IDisposable]]::new()
        $processFolder = [Environment]::CurrentDirectory
    }

    AfterEach {
        $held | ForEach-Object Dispose
        [Environment]::CurrentDirectory = $processFolder
        Set-Location -LiteralPath $PSScriptRoot
    }

    # Windows itself refuses the rename if the file is open already. There it takes a program that opens the file just after that.
    Context 'holds a file of a checkout that has been renamed' -Tag Wine {
        It 'it goes into the history, which can be cleared once the file is closed' {
            $file = Open-File lib\lib.txt

            (Uninstall-External lib -RemoveFiles).Action | Should -Be Removed
            'lib' | Should -Not -Exist
            Assert-ErrorId FileAccessFailed { Clear-ExternalsHistory -Confirm:$false } -Message '*cannot be deleted*a program has*'

            $file.Dispose()
            Clear-ExternalsHistory -Confirm:$false
            Get-ChildItem .svn\externals-history -Recurse -File -ErrorAction Ignore | Should -BeNullOrEmpty
        }

        It 'and there is no history, the new checkout takes its place and the next update deletes the old one' {
            Remove-Item .svn\externals-history -Recurse -Force
            Set-Content .svn\externals-history 'A file is in its way.'
            $file = Open-File lib\lib.txt

            $null = Set-External lib -Repository (Get-Url app\common) -Force -WarningVariable warned
            Get-Text lib\notes.txt | Should -Be "second`n"
            "$warned" | Should -BeLike '*.lib.*.externals-tmp*'

            $file.Dispose()
            $null = Update-Externals -SkipMain
            Get-Leftover | Should -BeNullOrEmpty
        }
    }

    It 'holds the manifest for two seconds, an edit waits' {
        $file = Open-File .externals
        $timer = [Threading.CancellationTokenSource]::new(2000)
        $null = $timer.Token.Register([Delegate]::CreateDelegate([Action], $file, 'Close'))

        (Set-External lib -Revision 1 -NoUpdate).Revision | Should -Be 1
    }

    It 'holds the manifest for good, the error names it' {
        $null = Open-File .externals

        Assert-ErrorId FileAccessFailed { Set-External lib -Revision 1 -NoUpdate } -Message "*\.externals' cannot be replaced*a program has*"
        Get-Leftover | Should -BeNullOrEmpty
    }

    It 'has a checkout as its current folder, that checkout stays whole' {
        [Environment]::CurrentDirectory = "$PWD\lib"

        Assert-ErrorId FileAccessFailed { Set-External lib -Repository (Get-Url app\common) -Force } -Message '*\lib'' cannot be renamed*current folder*'
        (Invoke-ExternalsStatus lib).State | Should -Be Clean
        Get-Leftover | Should -BeNullOrEmpty
    }
}
