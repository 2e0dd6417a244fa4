BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Initialize-Externals' {
    BeforeEach { Enter-Sandbox }

    It 'writes the SCM, from any subfolder, and only once' {
        $null = Enter-Project git @{ 'src/a.txt' = 'a' }
        Set-Location src
        (Initialize-Externals).Path | Should -Be .
        Get-File ../.externals | Should -Be "[.]`nscm = git`n"
        Assert-ErrorId ManifestExists { Initialize-Externals }
    }

    It 'asks for the SCM where there is none, or there are two' {
        Assert-ErrorId UnknownScm { Initialize-Externals }
        $null = Enter-Project svn
        Invoke-Git init --quiet
        Assert-ErrorId UnknownScm { Initialize-Externals } -Message '*both*'
        $null = Initialize-Externals -Scm Svn
        (Invoke-ExternalsStatus).Scm | Should -Be Svn
    }

    It 'writes the URL less the branch for Subversion' {
        $url = Enter-Project svn
        Assert-ErrorId BranchNotFound { Initialize-Externals -Branch current }
        $null = Initialize-Externals -Branch trunk
        Get-File .externals | Should -Be "[.]`nscm = svn`nrepository = $url`n"
    }

    It 'detects Rails from <file> and uses its default paths' -ForEach @(
        @{ File = 'config/application.rb'; Text = 'class Application < Rails::Application' }
        @{ File = 'config/boot.rb'; Text = "# Boot`nmodule Rails`nend" }
    ) {
        $null = Enter-Project git @{ $File = $Text }
        $null = Initialize-Externals -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*ext 2.x*'
        Get-File .externals | Should -Be "[.]`nscm = git`ntype = rails`n"
        ('rails', 'tags').ForEach{ (Install-External (New-GitRepository $_ @{ a = 'a' })).Path } | Should -Be vendor/rails, vendor/plugins/tags
    }
}

Describe 'Install-External' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $icons = New-SvnRepository icons @{ 'trunk/icon.txt' = 'one' }
    }

    It 'creates the manifest with the keys that ext knows, and the ignore entries' {
        $null = Enter-Project
        $null = Install-External $lib vendor/lib -Branch main
        $null = Install-External $icons -Branch trunk -Revision r1
        Get-File .externals | Should -Be (@(
                '[.]', 'scm = git', ''
                '[vendor/lib]', 'path = vendor/lib', "repository = $lib", 'scm = git', 'branch = main', ''
                '[icons]', 'path = icons', "repository = $icons", 'scm = svn', 'branch = trunk', 'revision = 1', ''
            ) -join "`n")
        Get-File .gitignore | Should -Be "vendor/lib`nicons`n"
    }

    It 'ignores through a parent that Subversion does not know yet' {
        $null = Enter-Project svn
        $null = Install-External $lib 'a/b@c/li[b]'
        Invoke-Svn status | Should -Be '?       .externals', 'A       a', "A       $(Join-Path a b@c)"
    }

    It 'leaves no trace in a <scm> project after <id>' -ForEach @(
        @{ Scm = 'git'; Id = 'BranchNotFound'; Install = { Install-External $lib deep/er/lib -Branch nope } }
        @{ Scm = 'git'; Id = 'RevisionNotFound'; Install = { Install-External $lib deep/lib -Revision 0123456 } }
        @{ Scm = 'git'; Id = 'RepositoryNotFound'; Install = { Install-External "$lib-nope" deep/lib } }
        @{ Scm = 'svn'; Id = 'BranchNotFound'; Install = { Install-External $icons deep/icons -Branch nope } }
        @{ Scm = 'svn'; Id = 'RevisionNotFound'; Install = { Install-External $icons deep/icons -Revision 9 } }
        @{ Scm = 'svn'; Id = 'InvalidArgument'; Install = { Install-External $icons deep/icons -Revision abc } }
        @{ Scm = 'git'; Id = 'DestinationOccupied'; Install = { Install-External $lib app.txt } }
        @{ Scm = 'git'; Id = 'UnsafePath'; Install = { Install-External $lib ../lib } }
        @{ Scm = 'git'; Id = 'NotSupported'; Install = { Install-External $icons icons -Source SvnProperty } }
    ) {
        $null = Enter-Project $Scm
        Assert-ErrorId $Id $Install
        Get-Snapshot | Should -Be 'app.txt=app'
        (Invoke-ExternalsStatus).State | Should -Be Clean
    }

    It 'takes the checkout back when the ignore file cannot be written' {
        $null = Enter-Project git @{ '.gitignore' = 'bin' }
        (Get-Item .gitignore -Force).IsReadOnly = $true
        Assert-ErrorId FileAccessFailed { Install-External $lib deep/lib }
        Get-Snapshot | Should -Be '.gitignore=bin'
    }

    It 'refuses a path that is defined, and never takes another checkout for its own' {
        $null = Enter-Project
        $null = Install-External $lib lib
        Assert-ErrorId AlreadyDefined { Install-External $lib lib }
        Assert-ErrorId AlreadyDefined { Install-External $icons lib }
        Invoke-Git clone --quiet $lib mine
        Assert-ErrorId DestinationOccupied { Install-External $icons mine }
        Set-File mine/notes.txt kept
        $null = Install-External $lib mine
        Get-File mine/notes.txt | Should -Be kept
    }

    It 'takes paths from the location, or from -Root when that is given' {
        $null = Enter-Project git @{ 'src/a.txt' = 'a' }
        Set-Location src
        $external = Install-External ../../../repos/lib.git here
        $external.Path, $external.Repository | Should -Be src/here, ../../repos/lib.git
        (Install-External $lib there -Root ..).Path | Should -Be there
        Remove-Item here -Recurse -Force
        Update-Externals here | Format-Outcome | Should -Be 'src/here CheckedOut'
    }

    It 'tells the SCM of <kind> without being told' -ForEach @(
        @{ Kind = 'a bundle'; Scm = 'Git'; Make = { Invoke-Git -C $lib bundle create --quiet "$lib.pack" main; "$lib.pack" } }
        @{ Kind = 'a bare repository with no suffix'; Scm = 'Git'; Make = { Move-Item $lib "$lib-bare"; "$lib-bare" } }
        @{ Kind = 'a Subversion folder'; Scm = 'Svn'; Make = { "$(([uri]$icons).LocalPath)/trunk" } }
        @{ Kind = 'a URL with four slashes'; Scm = 'Svn'; Make = { "$($icons -replace '///', '////')/trunk/" } }
    ) {
        $null = Enter-Project
        (Install-External (& $Make) it).Scm | Should -Be $Scm
        (Get-ChildItem it -File).Count | Should -Be 1
        Update-Externals it | Format-Outcome | Should -Be 'it Unchanged'
    }

    It 'asks the server when the address does not tell' -Tag Unix {
        $apache = Start-Apache
        Move-Item $lib ($lib -replace '\.git$')
        $null = Enter-Project
        (Install-External "$($apache.GitUrl)/lib").Scm | Should -Be Git
        Assert-ErrorId UnknownScm { Install-External "$($apache.GitUrl)/nothing" }
    }

    It 'copies piped definitions into this project and leaves theirs alone' {
        $null = New-Item other -ItemType Directory
        Set-File other/.externals (Format-Manifest ([ordered]@{ 'a/lib' = '../../repos/lib.git'; icons = '../../repos/icons', 'branch = trunk' }))
        $null = Enter-Project git @{ 'src/a.txt' = 'a' }
        Set-Location src
        (Get-Externals -Root ../../other | Install-External).Path | Should -Be a/lib, icons
        Get-Snapshot .. | Should -Contain 'icons/icon.txt=one'
        (Get-Snapshot ../../other).Count | Should -Be 1
    }

    It 'only defines with -NoCheckout, and does nothing with -WhatIf' {
        $null = Enter-Project
        Install-External $lib lib -WhatIf -Force | Should -BeNullOrEmpty
        Get-Snapshot | Should -Be 'app.txt=app'
        $null = Install-External $lib lib -NoCheckout
        Invoke-ExternalsStatus lib | Format-Outcome | Should -Be 'lib Missing'
    }
}

Describe 'Ignoring' {
    BeforeEach { Enter-Sandbox }

    It 'adds what is missing to a CRLF file with no final line end, and knows anchored entries' {
        $null = Enter-Project git @{ '.gitignore' = "bin`r`n/a/"; '.externals' = Format-Manifest ([ordered]@{ a = 'a.git'; '#b' = 'b.git' }) }
        Update-ExternalsIgnore | Format-Outcome | Should -Be '#b Ignored', 'a Unchanged'
        Get-File .gitignore | Should -Be "bin`r`n/a/`r`n\#b"
        $null = Uninstall-External '#b'
        Get-File .gitignore | Should -Be "bin`r`n/a/"
    }

    It 'anchors a name that the project has elsewhere' {
        $null = Enter-Project git @{ '.externals' = Format-Manifest ([ordered]@{ lib = 'lib.git'; tool = 'tool.git' }) }
        Set-File src/lib/new.c
        $null = Update-ExternalsIgnore
        Get-File .gitignore | Should -Be "/lib`ntool`n"
    }

    It 'keeps the other entries of svn:ignore' {
        $null = Enter-Project svn @{ '.externals' = Format-Manifest @{ lib = 'lib.git' } }
        $null = Invoke-Svn propset svn:ignore '*.o' .
        Update-ExternalsIgnore | Format-Outcome | Should -Be 'lib Ignored'
        Invoke-Svn propget svn:ignore . | Where-Object { $_ } | Should -Be '*.o', lib
        $null = Uninstall-External lib
        Invoke-Svn propget svn:ignore . | Where-Object { $_ } | Should -Be '*.o'
    }

    It 'marks empty folders, outside externals and SCM folders' {
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = 'lib.git' } }
        $null = 'a/b', 'c', 'lib/empty' | ForEach-Object { New-Item $_ -ItemType Directory }
        Add-EmptyDirectoryMarker -WhatIf | Should -BeNullOrEmpty
        (Add-EmptyDirectoryMarker).FullName | Should -Be (Join-Path $PWD a b .emptydir), (Join-Path $PWD c .emptydir)
        Get-ChildItem .git -Filter .emptydir -Recurse -Force | Should -BeNullOrEmpty
        Assert-ErrorId PathNotFound { Add-EmptyDirectoryMarker nope }
    }

    It 'marks empty folders where there is no SCM' {
        $null = New-Item plain/empty -ItemType Directory
        $marker = Add-EmptyDirectoryMarker plain
        $marker.Directory.Name | Should -Be empty
        $marker | Out-String -Width 200 | Should -Be (Get-Item plain/empty/.emptydir -Force | Out-String -Width 200)
    }
}
