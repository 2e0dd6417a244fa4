BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Get-Property([string] $Target) { (Invoke-Svn propget svn:externals "$Target@").Where{ $_ } }
    function Get-Url([string] $Path) { Invoke-Svn info --show-item url "$Path@" }
    function Get-Youngest([string] $Url) { Invoke-Svn info --show-item revision $Url }
}

Describe 'Update-ExternalsUrl on a Subversion working copy' {
    BeforeEach {
        Enter-Sandbox
        $libs = New-SvnRepository libs @{ 'lib/lib.txt' = 'one'; 'deep/deep.txt' = 'one'; 'gone/gone.txt' = 'one' }
        $repo = New-SvnRepository app @{ 'trunk/app.txt' = 'one'; 'shared/s.txt' = 'one' }
        $server = Start-SvnServer
        $old, $new = $server.Url, (Start-SvnServer).Url
        $null = Add-SvnCommit $libs -Externals @{ lib = "$old/libs/deep deep" } -Delete gone
        $null = Add-SvnCommit $repo @{ 'trunk/.externals' = "[.]`r`nscm = svn`r`nrepository = $old/app ; home`r`n" } -Externals @{
            'trunk' = '# ours', "$old/libs/lib   lib", '^/shared shared', "$old/app/shared/s.txt file.txt", "$old/libs/gone@1 gone"
            'trunk/at@dir' = "legacy -r 1 $old/app/shared"
        }
        $null = Invoke-Svn checkout "$old/app/trunk" app
        Stop-Server $server
        Set-Location app
    }

    It 'moves every definition and checkout, keeps local work, and leaves an ordinary working copy' {
        'app.txt', 'lib/deep/deep.txt', 'file.txt' | ForEach-Object { Set-File $_ 'mine' }
        $changes = Update-ExternalsUrl ([uri]$old).Authority ([uri]$new).Authority -WarningAction Stop

        Get-Property . | Should -Be '# ours', "$new/libs/lib   lib", '^/shared shared', "$new/app/shared/s.txt file.txt", "$new/libs/gone@1 gone"
        Get-Property lib | Should -Be "$new/libs/deep deep"
        Get-File .externals | Should -BeExactly "[.]`r`nscm = svn`r`nrepository = $new/app ; home`r`n"
        $changes.Where{ $_.Reason -eq 'Relocated' }.DefinedIn | Should -Be ., lib, lib/deep, shared, gone, at@dir/legacy
        $changes.Where{ $_.Reason -eq 'Repointed' }.DefinedIn | Should -Be .externals, ., ., ., at@dir, lib
        (Invoke-ExternalsStatus).State | Should -Not -Contain Mismatched
        Update-ExternalsUrl $old $new | Should -BeNullOrEmpty

        $null = Add-SvnCommit $libs @{ 'lib/lib.txt' = 'two' }
        $null = Invoke-Svn update
        Get-File lib/lib.txt | Should -Be two
        $null = Add-SvnCommit $libs @{ 'lib/lib.txt' = 'three' }
        $null = Update-Externals
        'lib/lib.txt', 'app.txt', 'lib/deep/deep.txt', 'file.txt' | ForEach-Object { Get-File $_ } | Should -Be three, mine, mine, mine
    }

    It 'can be updated and committed by the module straight away' {
        $null = Update-ExternalsUrl $old $new -Relative
        Get-Property at@dir | Should -Be '^/shared@1 legacy'
        $null = Add-SvnCommit $repo @{ 'shared/s.txt' = 'two' }
        $null = Update-Externals
        $null = Submit-Externals -Message Move
        $null = Invoke-Svn checkout "$new/app/trunk" ../fresh
        'file.txt', '../fresh/file.txt', '../fresh/lib/deep/deep.txt' | ForEach-Object { Get-File $_ } | Should -Be two, two, one
    }

    It 'shows each line before and after with -WhatIf, and changes nothing' {
        $change = (Update-ExternalsUrl $old $new -WhatIf 6>$null).Where{ $_.DefinedIn -eq 'at@dir' }
        $change.Before, $change.After | Should -Be "legacy -r 1 $old/app/shared", "legacy -r 1 $new/app/shared"
        Invoke-Svn status --quiet | Where-Object { $_ -match '^.?M' } | Should -BeNullOrEmpty
        Get-Url . | Should -Be "$old/app/trunk"
    }

    It 'leaves a checkout and its definition when the new address has another repository, so that a corrected command finishes' {
        $null = New-SvnRepository other @{ 'lib/x' = 'x'; 'deep/x' = 'x'; 'gone/x' = 'x' }
        $null = Assert-ErrorId DestinationOccupied, DestinationOccupied, DestinationOccupied { Update-ExternalsUrl $old/libs $new/other }
        Get-Url lib | Should -Be "$old/libs/lib"
        Get-Property . | Should -Contain "$old/libs/lib   lib"

        $null = Update-ExternalsUrl $old $new
        Get-Url lib | Should -Be "$new/libs/lib"
    }

    It 'warns of a relative URL that no longer leads to its external' {
        $null = Invoke-Svn propset svn:externals '^/../libs/lib sibling' at@dir@
        $null = Update-ExternalsUrl $old/app $new/app -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike "*'at@dir', line 1*$new/libs/lib, not to $old/libs/lib*"
    }
}

Describe 'Update-ExternalsUrl on a git working copy' {
    BeforeEach {
        Enter-Sandbox
        $server = Start-GitDaemon
        $old, $new = $server.Url, (Start-GitDaemon).Url
        $deep = New-GitRepository deep @{ 'deep.txt' = 'one' }
        $module = New-GitRepository module @{ 'module.txt' = 'one' }
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one'; '.externals' = "[deep]`nrepository = $old/deep.git`n"; '.gitignore' = "/deep`n" }
        $app = New-GitRepository app @{ '.externals' = "[lib]`nrepository = $old/lib.git`n"; '.gitignore' = "/lib`n" }
        $null = Invoke-ExternalsCheckout $old/app.git app -Recurse
        Set-Location app
        Invoke-Git submodule --quiet add $old/module.git module
        Invoke-Git commit --quiet --message Submodule
        Invoke-Git push --quiet
        Stop-Server $server
    }

    It 'moves manifests, submodules and all remotes, and keeps a branch that was never pushed' {
        Invoke-Git -C lib switch --quiet --create mine
        Invoke-Git -C lib commit --quiet --allow-empty --message Mine
        Invoke-Git remote add mirror $old/mirror.git
        Invoke-Git remote set-url --add --push mirror ../elsewhere.git
        Invoke-Git remote set-url --add --push mirror "$old/a+b.git"
        $null = Update-ExternalsUrl $old $new -Recurse

        Get-ChildItem -Recurse -Force -Include config, .externals, .gitmodules | Select-String -SimpleMatch $old | Should -BeNullOrEmpty
        Invoke-Git remote get-url --push --all mirror | Should -Be ../elsewhere.git, "$new/a+b.git"
        Invoke-Git config submodule.module.url | Should -Be $new/module.git
        Invoke-Git -C lib log -1 --format=%s | Should -Be Mine

        $app, $deep, $module | ForEach-Object { $null = Add-GitCommit $_ @{ 'new.txt' = 'two' } }
        Invoke-Git pull --quiet
        Invoke-Git submodule --quiet update --remote
        Invoke-Git -C lib switch --quiet main
        $null = Update-Externals -Recurse
        'new.txt', 'lib/deep/new.txt', 'module/new.txt' | ForEach-Object { Get-File $_ } | Should -Be two, two, two
    }

    It 'relocates what a nested manifest defines, but edits that manifest only with -Recurse' {
        $null = Update-ExternalsUrl $old $new -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike 'lib/.externals*-Recurse*'
        Invoke-Git -C lib status --short | Should -BeNullOrEmpty
        Invoke-Git -C lib/deep remote get-url origin | Should -Be $new/deep.git
    }

    It 'refuses an unrelated repository' {
        Assert-ErrorId DestinationOccupied { Update-ExternalsUrl $old/module.git $new/deep.git }
        Invoke-Git config submodule.module.url | Should -Be $old/module.git
        Invoke-Git status --short | Should -BeNullOrEmpty
    }

    It 'serves a second clone as the runbook says' {
        Copy-Item ../app ../second -Recurse -Force
        $null = Update-ExternalsUrl $old $new -WarningAction SilentlyContinue
        $null = Submit-Externals -Message Move -Push
        Set-Location ../second
        $null = Update-ExternalsUrl $old $new -WarningAction SilentlyContinue
        Invoke-Git restore .externals .gitmodules
        (Update-Externals).Action | Should -Be Updated, Unchanged
        Get-File .externals | Should -BeLike "*$new/lib.git*"
    }
}

Describe 'Update-ExternalsUrl on a URL' {
    BeforeEach {
        Enter-Sandbox
        $old, $new = 'http://old.invalid/svn', 'https://new.invalid/svn'
    }

    It 'makes one commit for every definition below it, downloads no other file, and leaves other repositories alone' {
        $other = New-SvnRepository other -Externals @{ lib = "$old/x x" }
        $repo = New-SvnRepository repo -Files @{
            'trunk/large.bin' = [Security.Cryptography.RandomNumberGenerator]::GetBytes(1MB)
            'trunk/.externals' = [Text.Encoding]::Unicode.GetBytes("`u{FEFF}[lib]`r`nrepository = $old/lib`r`n")
            'branches/b/.gitmodules' = "[submodule `"m`"]`n  path = m`n  url = $old/m.git # kept`n"
        } -Externals @{ '.' = "$old/top top"; 'trunk/at@dir' = "-r3 $old/a a", "${old}2/b b", "$other/lib lib" }
        $relay = Start-Relay (Start-SvnServer)

        (Update-ExternalsUrl $old $new -Root "$($relay.Url)/repo" -WhatIf 6>$null).Count | Should -Be 4
        Get-Youngest $repo | Should -Be 1
        $changes = Update-ExternalsUrl $old $new -Root "$($relay.Url)/repo" -Message 'Moved'

        $changes.DefinedIn | Should -Be ., branches/b/.gitmodules, trunk/.externals, trunk/at@dir
        $changes.Revision | Should -Be 2, 2, 2, 2
        $changes[1].After | Should -BeExactly "  url = $new/m.git # kept"
        Get-Property $repo/trunk/at@dir | Should -Be "-r3 $new/a a", "${old}2/b b", "$other/lib lib"
        (Invoke-Program svn cat, $repo/trunk/.externals).Bytes | Should -Be ([Text.Encoding]::Unicode.GetBytes("`u{FEFF}[lib]`r`nrepository = $new/lib`r`n"))
        Invoke-Svn propget --revprop -r2 svn:log $repo | Should -Be Moved
        $relay.BytesFromServer | Should -BeLessThan 100KB

        Update-ExternalsUrl $old $new -Root $repo | Should -BeNullOrEmpty
        (Get-Youngest $repo), (Get-Youngest $other) | Should -Be 2, 1
    }

    It 'makes URLs relative with no move, and reports what it cannot read' {
        $repo = New-SvnRepository repo @{ 'c/.externals' = 'nonsense' }
        $null = Add-SvnCommit $repo -Externals @{ a = "B -r 1 $repo/c"; b = '^/one-two three' }

        # No client sets a value that it cannot read, but a dump may hold one.
        $folder = ([uri]$repo).LocalPath
        $dump = [Text.Encoding]::UTF8.GetString((Invoke-Program svnadmin dump, --quiet, $folder).Bytes).Replace('^/one-two', '^/one two')
        Remove-Item -LiteralPath $folder -Recurse -Force
        $null = New-SvnRepository repo
        (Invoke-Program svnadmin load, $folder $dump).ExitCode | Should -Be 0
        (Assert-ErrorId InvalidSvnExternals { Get-Externals -Root $repo } -Message "*'b', line 1*" -PassThru).Output.Path | Should -Be a/B

        $result = Assert-ErrorId InvalidSvnExternals, InvalidManifest { Update-ExternalsUrl -Relative -Root $repo } -PassThru
        $result.Output.Reason | Should -Be Relative
        Get-Property $repo/a | Should -Be '^/c@1 B'
    }

    It 'saves no password' {
        $repo = New-SvnRepository repo -Externals @{ a = "$old/x x" }
        $null = Update-ExternalsUrl $old https://ann:secret@new.invalid/svn -Root $repo -WarningAction SilentlyContinue
        Get-Property $repo/a | Should -Be 'https://ann@new.invalid/svn/x x'
        "$(Invoke-Svn log $repo)" | Should -Not -BeLike '*secret*'
    }

    It 'refuses a git repository, and half a move' {
        Assert-ErrorId NotSupported { Update-ExternalsUrl $old $new -Root (New-GitRepository app) }
        $repo = New-SvnRepository repo
        Assert-ErrorId InvalidArgument { Update-ExternalsUrl $old -Root $repo }
        Assert-ErrorId InvalidArgument { Update-ExternalsUrl -Root $repo }
    }
}

Describe 'The runbook for moving a server' {
    BeforeEach {
        Enter-Sandbox
        $steps = [regex]::Matches((Get-Content -Raw -LiteralPath $ProjectRoot/docs/moving-a-server.md), '(?s)```powershell(.*?)```').ForEach{ [scriptblock]::Create($_.Groups[1].Value) }
        $repo = New-SvnRepository app
        $server = Start-SvnServer
        $old, $oldFolder = $server.Url, (Get-Sandbox).Repositories
        $null = Add-SvnCommit $repo @{ 'lib/lib.txt' = 'one'; 'trunk/app.txt' = 'one' } -Externals @{ trunk = "$old/app/lib lib" }
        $null = Invoke-Svn checkout $old/app/trunk copy
        $new = (Start-SvnServer).Url
        Stop-Server $server
    }

    It 'mends the newest revision, an old one and a working copy' {
        $steps.Count | Should -Be 4
        $null = & $steps[0] 6>$null
        Get-Property $repo/trunk | Should -Be '^/lib lib'
        $null = & $steps[1]
        Get-File past/lib/lib.txt | Should -Be one

        Set-Location copy
        Set-File lib/lib.txt mine
        $null = & $steps[3]
        (Invoke-ExternalsStatus).State | Should -Be Clean, Modified
    }

    It 'rewrites the history' {
        $new, $newFolder = "$new/moved", (New-Item -ItemType Directory $oldFolder/moved).FullName
        $null = & $steps[2]
        $null = Invoke-Svn checkout $new/app/trunk@1 past
        Get-File past/lib/lib.txt | Should -Be one
    }
}
