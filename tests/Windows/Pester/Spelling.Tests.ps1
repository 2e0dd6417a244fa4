BeforeAll { . "$PSScriptRoot/Support.ps1" }

Describe 'On Windows' {
    BeforeEach { . Enter-WorkFolder spelt, lib }

    AfterEach { Set-Location -LiteralPath $PSScriptRoot }

    Context 'a folder that is Src on disk' {
        BeforeEach { Enter-Project trunk spelt }

        It 'is written so when an external is installed into src, and the project can be committed' {
            (Install-External (Get-Url lib\trunk) src\three -Scm Svn -Source Manifest).Path | Should -BeExactly Src/three

            (Submit-Externals -Message Three).Action | Should -Contain Committed
            (Get-ExternalsItem (Get-Url spelt\trunk) | Where-Object Kind -EQ Directory).Path | Should -BeExactly Src
        }

        It 'is written so in svn:externals' {
            (Install-External ^/trunk/Src/a.txt src\b.txt -Source SvnProperty -Root .).Path | Should -BeExactly Src/b.txt
            (Invoke-ExternalsStatus Src/b.txt).State | Should -Be Clean
        }

        It 'gets the ignore entry of a manifest that says src, and is not added again' {
            Set-Manifest src/a, Vendor/b, vendor/c
            $null = Update-Externals -SkipMain -ThrottleLimit 1
            $null = Update-ExternalsIgnore

            (Invoke-ExternalsStatus).Changes.Path | Sort-Object | Should -BeExactly .externals, Src, Vendor
            (Submit-Externals -Message Ignore).Action | Should -Contain Committed
        }

        It 'is found as -Root src' {
            (Invoke-ExternalsStatus -Root "$work\APP\src".ToLower()).Root | Should -BeExactly "$work\app\Src"
        }

        It 'is found in a -Root that starts with \\?\' {
            $null = Install-External (Get-Url lib\trunk) Src\lib -Source SvnProperty
            (Invoke-ExternalsStatus -Root "\\?\$work\app").Path | Should -Be ., Src/lib
        }

        It 'does not keep an external from getting a name that differs only in case' {
            $null = Install-External (Get-Url lib\trunk) lib -Scm Svn -Source Manifest
            (Set-External lib -NewPath LIB).Path | Should -BeExactly LIB
            Get-Text LIB\lib.txt | Should -Be "two`n"
        }
    }

    It 'svn:externals that say src for the folder Src leave nothing added' {
        $null = Invoke-ExternalsCheckout (Get-Url spelt\misspelt) app -Scm Svn

        Get-ChildItem app\Src -Name | Should -Be lib, b.txt
        (Invoke-ExternalsStatus -Root app).Changes | Should -BeNullOrEmpty
    }

    Context 'a manifest with svn:eol-style native' {
        BeforeAll {
            # The repository tells the size of what it stores.
            function Assert-StoredWithLineFeeds([string] $Url) {
                $null = Invoke-ExternalsCheckout $Url "$work\copy" -Scm Svn
                $text = Get-Text "$work\copy\.externals"
                $text | Should -Match "`r`n"
                (Get-ExternalsItem "$Url/.externals").Size | Should -Be ([Text.Encoding]::UTF8.GetByteCount($text.Replace("`r", '')))
            }
        }

        It 'is stored with LF in a tag' {
            Enter-Project native spelt
            $null = New-ExternalsTag ^/released

            Assert-StoredWithLineFeeds (Get-Url spelt\released)
            Get-Text "$work\copy\.externals" | Should -Match 'revision = '
        }

        It 'is stored with LF after a server move' {
            $null = Update-ExternalsUrl -From http://old.example/lib -To (Get-Url lib\trunk) -Root (Get-Url spelt\moved)

            Assert-StoredWithLineFeeds (Get-Url spelt\moved)
            Get-Text "$work\copy\.externals" | Should -Match 'repository = file:'
        }
    }

    Context 'a path that is pasted into a file URL' {
        It 'is understood after <_>' -ForEach 'file://', 'file:///' {
            $url = "$_$repositories\lib\trunk"

            $null = Invoke-ExternalsCheckout $url app
            Get-Text app\lib.txt | Should -Be "two`n"
            (Install-External $url inner -Root app -Source Manifest).Url | Should -Be (Get-Url lib\trunk)
        }
    }
}

Describe 'On Windows, a folder Src that is named in another letter case' {
    BeforeEach { . Enter-WorkFolder app, spelt, lib }

    AfterEach { Set-Location -LiteralPath $PSScriptRoot }

    It 'stays when -Folder names it as src' {
        Enter-Project plain
        $null = Install-External (Get-Url spelt\trunk) parts -Scm Svn -Source Manifest

        (Set-External parts -Folder src).Folders | Should -BeExactly Src
        Get-Text parts\Src\a.txt | Should -Be a
    }

    It 'is not replaced by an external at src, even with -Force' {
        Enter-Project trunk spelt
        Set-Manifest src

        Assert-ErrorId DestinationOccupied { Update-Externals -SkipMain -Force } -Message '*tracks files there*'
        Get-Text Src\a.txt | Should -Be a
    }

    It 'keeps its file from a file external, even with -Force' {
        Enter-Project trunk spelt
        Set-Content Src\a.txt mine -NoNewline

        Assert-ErrorId DestinationOccupied { Install-External ^/native/.externals src\A.TXT -Source SvnProperty -Force } -Message '*versioned item*'
        Get-Text Src\a.txt | Should -Be mine
    }

    It 'stays when the last external in it goes' {
        Enter-Project misspelt spelt

        $null = Uninstall-External src/lib, src/b.txt -RemoveFiles
        'Src' | Should -Exist

        Set-Manifest src/listed
        $null = Update-Externals -SkipMain
        $null = Disable-External src/listed
        'Src' | Should -Exist
    }
}

Describe 'On Windows, a .git that a project delivers under another spelling' {
    BeforeEach { . Enter-WorkFolder delivering }

    AfterEach { Set-Location -LiteralPath $PSScriptRoot }

    It 'is refused' {
        $url = Get-Url delivering\capitals

        Assert-ErrorId UnsafePath { Invoke-ExternalsCheckout $url app -Scm Svn } -Message '*came as files*'
    }
}
