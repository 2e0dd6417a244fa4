BeforeAll {
    Import-Module $env:EXTERNALS_MODULE
    $global:ErrorActionPreference = 'Stop'

    # No svn.exe can stand in for SharpSvn, also on a machine that has one.
    $env:PATH = [Environment]::SystemDirectory
}

Describe 'On Windows, seeing changes' {
    BeforeEach {
        $work = (New-Item "$TestDrive\$([IO.Path]::GetRandomFileName()) é" -ItemType Directory).FullName
        'app', 'lib', 'files' | ForEach-Object { Copy-Item "$env:EXTERNALS_TEST_REPOSITORIES\$_" $work -Recurse }
        $url = [uri]::new($work).AbsoluteUri
        Set-Location -LiteralPath $work
    }

    AfterEach { Set-Location -LiteralPath $PSScriptRoot }

    It 'gives patches from the root for an external and for file externals, with the line ends of the files' {
        $null = Invoke-ExternalsCheckout $url/files/trunk wc
        Set-Content wc\a.h "one`n`n`nlast`r`n" -NoNewline
        Set-Content wc\gen\b.h two -NoNewline
        Set-ItemProperty wc\lib\l.txt IsReadOnly $false
        Set-Content wc\lib\l.txt "m`n" -NoNewline

        $open = "\ No newline at end of file`n"
        (Get-ExternalsDiff -Root wc).Patch | Should -BeExactly @(
            "diff --git a/a.h b/a.h`n--- a/a.h`n+++ b/a.h`n@@ -1,4 +1,4 @@`n one`n `n `n-end`n+last`r`n"
            "diff --git a/gen/b.h b/gen/b.h`n--- a/gen/b.h`n+++ b/gen/b.h`n@@ -1 +1 @@`n-one`n$open+two`n$open"
            "diff --git a/lib/l.txt b/lib/l.txt`n--- a/lib/l.txt`n+++ b/lib/l.txt`n@@ -1 +1 @@`n-l`n$open+m`n"
        )
    }

    It 'commits an untracked file, which the log then has for another checkout and for a range' {
        'mine', 'theirs' | ForEach-Object { $null = Invoke-ExternalsCheckout $url/app/trunk $_ }
        Set-Content mine\vendor\lib\new.txt new
        $null = Submit-Externals "Één`n`nBody" -IncludeUntracked -Root mine

        (Get-ExternalsLog -Root theirs).ForEach{ "$($_.Path) $($_.Revision) $($_.Message)" } |
            Should -BeExactly "vendor/lib 3 Één`n`nBody"
        (Get-ExternalsLog -From 1 -To 2 -Root theirs).ForEach{ "$($_.Path) $($_.Revision)" } | Should -Be 'notes.txt 2'
    }
}
