BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $alice = [pscredential]::new('alice', (ConvertTo-SecureString 's3cret-é' -AsPlainText))
}

Describe 'On Windows' {
    BeforeEach { . Enter-WorkFolder app, lib }

    AfterEach {
        $env:EXTERNALS_SVN_CLIENT = $null
        Set-Location -LiteralPath $PSScriptRoot
    }

    Context 'the module' {
        It 'imports into PowerShell 7, with every command of its manifest' {
            $IsWindows | Should -BeTrue
            $listed = Import-PowerShellDataFile $env:EXTERNALS_MODULE
            (Get-Command -Module Externals -CommandType Cmdlet).Name | Sort-Object | Should -Be ($listed.CmdletsToExport | Sort-Object)
        }

        It 'has SharpSvn for <_>' -ForEach x64, x86, arm64 {
            "$(Split-Path $env:EXTERNALS_MODULE)\module\bin\sharpsvn\$_" | Get-ChildItem -Name | Where-Object { $_ -like '*.dll' } |
                Should -Be Ijwhost.dll, SharpSvn.dll
        }

        It 'works through SharpSvn, which it keeps in a load context of its own' {
            $said = Invoke-ExternalsCheckout (Get-Url app\plain) app -Scm Svn -Verbose 4>&1

            "$said" | Should -BeLike '*SharpSvn checkout*'
            $library = [AppDomain]::CurrentDomain.GetAssemblies() | Where-Object FullName -Like 'SharpSvn,*'
            [Runtime.Loader.AssemblyLoadContext]::GetLoadContext($library).Name | Should -Be Externals.SharpSvn
        }

        It 'says what to install when it is told to use the svn program' {
            $env:EXTERNALS_SVN_CLIENT = 'cli'
            Assert-ErrorId ScmNotInstalled { Invoke-ExternalsCheckout (Get-Url app\plain) app -Scm Svn } -Message '*TortoiseSVN*'
        }

        It 'says what to install when SharpSvn cannot be loaded' {
            Copy-Item (Split-Path $env:EXTERNALS_MODULE) broken -Recurse
            Remove-Item broken\module\bin\sharpsvn -Recurse
            Set-Content try.ps1 "Import-Module '$work\broken\Externals.psd1'; Invoke-ExternalsCheckout '$(Get-Url app\plain)' '$work\app' -Scm Svn"

            & ([Environment]::ProcessPath) "$work\try.ps1" | Out-String | Should -BeLike '*SharpSvn cannot be loaded*Visual C++*svn program*'
        }
    }

    Context 'a project with svn:externals' {
        BeforeEach { Enter-Project trunk }

        It 'is checked out with its folder and file externals' {
            (Get-Text vendor\lib\lib.txt), (Get-Text notes.txt) | Should -Be "two`n", "second`n"
            (Get-Externals).Path | Sort-Object | Should -Be notes.txt, vendor/lib
            (Invoke-ExternalsStatus).State | Should -Be Clean, Clean, Clean
        }

        It 'shows an edit in the status of its external alone' {
            Set-Content vendor\lib\lib.txt edited

            $changed = Invoke-ExternalsStatus | Where-Object IsDirty
            $changed.Path, $changed.State, $changed.Changes.Path | Should -Be vendor/lib, Modified, vendor/lib/lib.txt
        }

        It 'follows the server on update, unless it is frozen' {
            (Lock-External vendor\lib).Revision | Should -Be 2
            Copy-Repository lib-later lib

            $null = Update-Externals
            Get-Text vendor\lib\lib.txt | Should -Be "two`n"

            $null = Unlock-External vendor\lib
            Get-Text vendor\lib\lib.txt | Should -Be "three`n"
        }

        It 'gains, changes and loses a folder external' {
            $null = Install-External (Get-Url lib\trunk) third\party\lib -Source SvnProperty
            $null = Set-External third\party\lib -Revision 1
            Get-Text third\party\lib\lib.txt | Should -Be "one`n"

            $null = Uninstall-External third\party\lib -RemoveFiles
            'third\party\lib' | Should -Not -Exist
            (Get-Externals).Path | Sort-Object | Should -Be notes.txt, vendor/lib
        }

        It 'freezes and loses a file external' {
            $null = Lock-External notes.txt 1
            Get-Text notes.txt | Should -Be "first`n"

            $null = Uninstall-External notes.txt -RemoveFiles
            'notes.txt' | Should -Not -Exist
            (Invoke-ExternalsStatus).Changes.Path | Should -Not -Contain notes.txt
        }

        It 'is exported with its externals and no .svn folder' {
            $null = Export-Externals (Get-Url app\trunk) ..\out -Scm Svn

            Get-ChildItem ..\out -Recurse -Force -File -Name | Sort-Object | Should -Be app.txt, notes.txt, vendor\lib\lib.txt, vendor\lib\locked.txt
        }

        It 'commits an edit in an external, and is tagged with the externals frozen' {
            Set-Content vendor\lib\lib.txt edited
            $null = Submit-Externals -Message Edit
            $null = New-ExternalsTag 1.0

            (Get-Externals -Root (Get-Url app\tags\1.0) | Sort-Object Path).Revision | Should -Be 2, 3
        }

        It 'is listed through its externals, from the repository' {
            (Get-Externals -Root (Get-Url app\trunk)).Path | Sort-Object | Should -Be notes.txt, vendor/lib
            (Get-ExternalsItem (Get-Url app\trunk) -Recurse | Where-Object Kind -EQ File).Path | Sort-Object |
                Should -Be app.txt, notes.txt, vendor/lib/lib.txt, vendor/lib/locked.txt
        }
    }

    Context 'a project with file externals in a versioned and an unversioned folder' {
        BeforeEach {
            Copy-Repository files
            $null = Invoke-ExternalsCheckout (Get-Url files\trunk) app -Scm Svn
            Set-Location app
        }

        It 'is updated by SharpSvn, which merges an edit and brings a file in the place of a pruned external' {
            (Invoke-ExternalsStatus).State | Select-Object -Unique | Should -Be Clean
            Set-Content a.h "one`n`n`nmine`n" -NoNewline
            Copy-Repository files-later files

            $results = Update-Externals -Prune -Confirm:$false
            (Get-Text a.h), (Get-Text gen\b.h), (Get-Text old.h) | Should -Be "two`n`n`nmine`n", two, versioned
            $results.Where{ $_.Detail -eq 'no file changed' }.Path | Should -Be lib
            (Invoke-ExternalsStatus | Where-Object State -NE Clean).Path | Should -Be a.h
        }

        It 'reports a conflict in a file external' {
            Set-Content a.h "mine`n`n`nend`n" -NoNewline
            Copy-Repository files-later files

            Assert-ErrorId Conflict { Update-Externals } -Message '*a.h (conflicted)*'
            Get-Text a.h | Should -BeLike '*mine*two*'
        }

        It 'commits both, and not the unversioned folder' {
            Set-Content a.h, gen\b.h mine
            (Submit-Externals -Message Mine | Where-Object Action -EQ Committed).ToRevision | Should -Be 3, 3

            (Invoke-ExternalsStatus).State | Select-Object -Unique | Should -Be Clean
            (Get-ExternalsItem (Get-Url files\inc)).Revision | Should -Be 3, 3
        }

        It 'goes to a revision by an update, not a switch' {
            Copy-Repository files-later files

            $said = "$(Update-Externals -Revision 3 -Verbose 4>&1)"
            $said | Should -BeLike '*SharpSvn update*'
            $said | Should -Not -BeLike '*SharpSvn switch*'
        }

        It 'is exported with no read-only file, and keeps a versioned folder from an external' {
            $null = Export-Externals (Get-Url files\trunk) ..\out -Scm Svn
            Get-Item lib\l.txt, ..\out\lib\l.txt | ForEach-Object IsReadOnly | Should -Be $true, $false

            Assert-ErrorId DestinationOccupied { Invoke-ExternalsCheckout (Get-Url files\taken) ..\taken -Scm Svn } -Message '*versioned item*'
        }
    }

    Context 'a project with a manifest' {
        BeforeEach { Enter-Project plain }

        It 'takes a path with a drive letter as a repository, and backslashes in a name' {
            $external = Install-External "$repositories\lib" vendor\lib -Branch trunk -Scm Svn -Source Manifest

            $external.Path, $external.Url | Should -Be vendor/lib, (Get-Url lib\trunk)
            (Invoke-ExternalsStatus VENDOR\LIB).State | Should -Be Clean
        }

        It 'takes a UNC path as a repository' {
            $null = Install-External "$env:EXTERNALS_TEST_SHARE\lib" lib -Branch trunk -Scm Svn -Source Manifest

            Get-Text lib\lib.txt | Should -Be "two`n"
            (Invoke-ExternalsStatus lib).State | Should -Be Clean
        }

        It 'is updated from a manifest with Windows line ends' {
            Set-Manifest vendor\lib
            (Update-Externals -SkipMain).Action | Should -Be CheckedOut
            Copy-Repository lib-later lib

            (Update-Externals -SkipMain).ToRevision | Should -Be 3
            Get-Text vendor\lib\lib.txt | Should -Be "three`n"
        }

        It 'removes a checkout that has read-only files' {
            $null = Install-External (Get-Url lib\trunk) lib -Scm Svn -Source Manifest
            (Get-Item lib\locked.txt).IsReadOnly | Should -BeTrue

            $null = Uninstall-External lib -RemoveFiles
            'lib' | Should -Not -Exist
        }

        It 'refuses the path <_>' -ForEach 'vendor/NUL', 'con.txt', 'lib.', 'a:b', 'C:\lib', '..\lib', 'SVN~1/lib', 'GIT~1/hooks', '.svn./lib' {
            Set-Manifest $_

            Assert-ErrorId UnsafePath { Update-Externals -SkipMain }
            Get-ChildItem -Force -Name | Sort-Object | Should -Be .externals, .svn, app.txt
        }

        It 'refuses two paths that differ only in case' {
            Set-Manifest lib, LIB

            (Invoke-Captured { Update-Externals -SkipMain }).Errors.FullyQualifiedErrorId | Should -Match '^(InvalidManifest|AlreadyDefined|UnsafePath),'
        }
    }

    Context 'a server that wants a password' {
        It 'at <_> refuses at once without -Credential, and serves with it' -ForEach ($env:EXTERNALS_TEST_SVNSERVE, $env:EXTERNALS_TEST_APACHE).Where{ $_ } {
            $url = "$_/app/trunk"
            Assert-ErrorId AuthenticationFailed { Invoke-ExternalsCheckout $url app -Scm Svn } -Message '*-Credential*'

            $null = Invoke-ExternalsCheckout $url app -Scm Svn -Credential $alice
            (Get-Text app\vendor\lib\lib.txt), (Get-Text app\notes.txt) | Should -Be "two`n", "second`n"
        }

        It 'serves a new file external with -Credential' {
            Set-Location -LiteralPath $env:EXTERNALS_TEST_LEFT_BEHIND
            $null = Invoke-ExternalsCheckout "$env:EXTERNALS_TEST_SVNSERVE/app/trunk" app -Credential $alice
            Set-Location app
            $null = Install-External ^/common/notes.txt pinned.txt -Revision 1 -Source SvnProperty -Credential $alice

            (Get-Text vendor\lib\lib.txt), (Get-Text pinned.txt) | Should -Be "two`n", "first`n"
        }
    }

    Context 'a dump' {
        It 'is repaired' {
            $source, $destination = "$env:EXTERNALS_TEST_REPOSITORIES\old.dump", "$env:EXTERNALS_TEST_LEFT_BEHIND\repaired.dump"

            $change = Repair-ExternalsDump $source $destination -From http://old.example/svn -To https://new.example

            $change.After | Should -Be 'https://new.example/lib/trunk lib'
        }
    }
}
