BeforeAll { Import-Module $PSScriptRoot/../../Support }

Describe 'A manifest from somebody else' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $null = Enter-Project
    }

    It 'cannot use the path <_>, and stops no other external' -ForEach '../out', 'a/../../out', '..\out', '/out', 'C:\out', '.git/hooks', 'a/.GIT', 'GIT~1/x', '.git./x', '.svn' {
        Set-File .externals (Format-Manifest ([ordered]@{ $_ = $lib; good = $lib }))
        (Assert-ErrorId UnsafePath { Update-Externals -SkipMain -Force } -PassThru).Output | Format-Outcome | Should -Be 'good CheckedOut'
        (Assert-ErrorId UnsafePath { Get-Externals } -PassThru).Output.Path | Should -Be good
        (Get-ChildItem ..).Name | Should -Be app
    }

    It 'cannot use a link to get out, even one that an external brings' -Tag Unix {
        $outside = New-Item ../outside -ItemType Directory
        Invoke-Git clone --quiet $lib ../linker
        $null = New-Item ../linker/link, link -ItemType SymbolicLink -Target $outside
        Invoke-Git -C ../linker add link
        Invoke-Git -C ../linker commit --quiet --message Link
        Set-File .externals (Format-Manifest @{ 'link/x' = $lib; outer = '../linker'; 'outer/link/x' = $lib })
        (Assert-ErrorId UnsafePath { Update-Externals } -PassThru).Errors.Count | Should -Be 2
        Set-File $outside/x/mine.txt mine
        $null = Uninstall-External link/x -RemoveFiles -Force
        Get-Snapshot $outside | Should -Be 'x/', 'x/mine.txt=mine'
    }

    It 'cannot have its ignore entry written through a link' -Tag Unix {
        Set-File ../profile mine
        $null = New-Item .gitignore -ItemType SymbolicLink -Target "$PWD/../profile"
        Assert-ErrorId UnsafePath { Install-External $lib lib }
        Get-File ../profile | Should -Be mine
    }

    It 'cannot run a command through <_>' -ForEach @(
        'repository = --upload-pack=touch ran'
        'repository = ext::sh -c touch% ran'
        'repository = ssh://-oProxyCommand=touch%20ran/x'
        'repository = -oProxyCommand=touch ran:x'
        'repository = svn+ssh://-oProxyCommand=touch/x'
        'repository = svn+tunnel://127.0.0.1/x'
        "repository = LIB`nbranch = --upload-pack=touch ran"
        "repository = LIB`nrevision = --output=ran"
    ) {
        Set-File .externals "[lib]`n$($_.Replace('LIB', $lib))"
        Assert-ErrorId UnsafeValue { Update-Externals }
        Get-ChildItem .. -Recurse -Force -Include ran, lib | Should -BeNullOrEmpty
    }

    It 'cannot plant a git checkout, with its settings, through Subversion' -Tag Unix {
        $settings = "[core]`nfsmonitor = touch $PWD/ran`nsshCommand = touch $PWD/ran`n[remote `"origin`"]`nurl = 127.0.0.1:lib"
        $files = @{ '.externals' = Format-Manifest @{ lib = '127.0.0.1:lib' }; 'lib/.git/externals-journal' = 'rebase' }
        foreach ($git in '.git', 'lib/.git') { $files += @{ "$git/HEAD" = 'ref: refs/heads/main'; "$git/objects/" = ''; "$git/refs/" = ''; "$git/config" = $settings } }
        Assert-ErrorId UnsafePath { Invoke-ExternalsCheckout (New-SvnRepository planted $files) }
        (Assert-ErrorId UnsafePath { Invoke-ExternalsStatus -Root planted } -PassThru).Output.Scm | Should -Be Svn
        Assert-ErrorId WorkWouldBeLost { Uninstall-External lib -Root planted -RemoveFiles }
        'ran' | Should -Not -Exist
    }

    It 'has its shell characters taken as text' {
        Set-File .externals (Format-Manifest @{ '$(touch ran) & -x' = $lib })
        $null = Update-Externals
        (Get-ChildItem -Directory).Name | Should -Be '$(touch ran) & -x'
    }

    It 'is refused with file, line and cause for <text>' -ForEach @(
        @{ Text = "[.]`nscm = rails"; Message = '*.externals, line 2: scm must be git or svn*type = rails*' }
        @{ Text = "^/lib lib`n[.]"; Message = '*line 1: this is svn:externals text*' }
        @{ Text = "[lib]`nbranch = main"; Message = "*line 1: the section has no 'repository'*" }
    ) {
        Set-File .externals $Text
        Assert-ErrorId InvalidManifest { Update-Externals } -Message $Message
    }

    It 'is refused past the size limit' {
        Set-File .externals ([byte[]]::new(16MB + 1))
        Assert-ErrorId LimitExceeded { Get-Externals }
    }

    It 'only draws a warning with an unknown key' {
        Set-File .externals (Format-Manifest @{ '.' = 'type = rails'; lib = $lib, 'colour = red' })
        (Get-Externals -WarningVariable warnings -WarningAction SilentlyContinue).Path | Should -Be lib
        "$warnings" | Should -BeLike "*line *'colour' is unknown*"
    }

    It 'has its passwords masked' {
        Set-File .externals (Format-Manifest @{ lib = 'https://ann:s3cret@example.test/lib.git' })
        $external = Get-Externals
        $external.Repository, $external.Url | Should -Be (, 'https://ann:***@example.test/lib.git' * 2)
    }
}
