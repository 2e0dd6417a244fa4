BeforeAll {
    Import-Module $env:EXTERNALS_MODULE
    $global:ErrorActionPreference = 'Stop'

    # No svn.exe can stand in for SharpSvn, also on a machine that has one.
    $env:PATH = [Environment]::SystemDirectory
}

Describe 'On Windows, undo' {
    BeforeEach {
        $work = (New-Item "$TestDrive\$([IO.Path]::GetRandomFileName()) é" -ItemType Directory).FullName
        'files', 'files-later' | ForEach-Object { Copy-Item "$env:EXTERNALS_TEST_REPOSITORIES\$_" $work -Recurse }
        Set-Location -LiteralPath $work
        $null = Invoke-ExternalsCheckout "$([uri]::new($work).AbsoluteUri)/files/trunk" wc
    }

    AfterEach { Set-Location -LiteralPath $PSScriptRoot }

    It 'takes back an update with no server, and gives a merged file its edit back' {
        Set-Content wc\a.h "one`n`n`nmine`n" -NoNewline
        Remove-Item files -Recurse -Force
        Rename-Item files-later files
        $null = Update-Externals -Prune -Root wc
        Get-Content wc\gen\b.h, wc\old.h | Should -Be two, versioned
        Rename-Item files away

        $null = Undo-Externals -Root wc
        Get-Content wc\a.h -Raw | Should -BeExactly "one`n`n`nmine`n"
        Get-Content wc\gen\b.h, wc\old.h | Should -Be one, one
        (Invoke-ExternalsStatus -Root wc | Where-Object IsDirty).Path | Should -Be a.h
    }

    It 'brings back a forced removal, with a read-only file, and then clears the history' {
        Set-Content wc\lib\notes.txt mine
        $null = Uninstall-External lib -RemoveFiles -Force -Root wc
        $null = Undo-Externals -Root wc
        Get-Content wc\lib\notes.txt | Should -Be mine
        (Get-Item wc\lib\l.txt).IsReadOnly | Should -BeTrue
        (Get-Externals -Root wc).Path | Should -Contain lib

        $null = Undo-Externals (Get-ExternalsHistory -Root wc)[0].Id -Force -Root wc
        Clear-ExternalsHistory -Root wc
        Get-ChildItem wc\.svn\externals-history -Force | Should -BeNullOrEmpty
    }
}
