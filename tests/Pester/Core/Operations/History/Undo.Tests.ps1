BeforeAll {
    Import-Module $PSScriptRoot/../../../Support
    . $PSScriptRoot/../../../Support/Submodules.ps1

    function New-Library([string] $Scm, [string] $Name, [hashtable] $Files = @{ 'a.txt' = "one`n"; 'b.txt' = "b`n" }) {
        if ($Scm -eq 'git') { return New-GitRepository $Name ($Files + @{ '.gitignore' = '*.env' }) }
        New-SvnRepository $Name $Files -Properties @{ '' = @{ 'svn:ignore' = '*.env' } }
    }

    function Add-Change([string] $Repository, [hashtable] $Files) {
        $null = $Repository -like 'file:*' ? (Add-SvnCommit $Repository $Files) : (Add-GitCommit $Repository $Files)
    }

    # An undo asks no server, so the servers are away while it runs.
    function Undo-Offline {
        $repositories = (Get-Sandbox).Repositories
        Rename-Item $repositories away
        try { Undo-Externals @args }
        finally { Rename-Item (Join-Path (Split-Path $repositories) away) (Split-Path $repositories -Leaf) }
    }

    # A Subversion revision that changed no file is not recorded, so that number is left out.
    function Get-State {
        Get-Snapshot
        Invoke-ExternalsStatus | ForEach-Object { "$($_.Path) $($_.State) $($_.Branch) $($_.Scm -eq 'Git' ? $_.Revision : '') $($_.Changes.Path)" }
    }

    # The undo gives back the state from before the command, and its own undo the state from after it.
    function Assert-Undoable([scriptblock] $Command) {
        $before = Get-State
        $null = & $Command
        $after = Get-State
        "$after" | Should -Not -Be "$before"
        $null = Undo-Offline
        Get-State | Should -Be $before
        $null = Undo-Offline (Get-ExternalsHistory)[0].Id
        Get-State | Should -Be $after
    }
}

Describe 'Undo-Externals with a <_> external' -ForEach git, svn {
    BeforeEach {
        Enter-Sandbox
        $scm = $_
        $lib = New-Library $scm lib
        $null = Enter-Project $scm @{ 'main.txt' = 'main' }
        $null = Install-External $lib vendor/lib
    }

    It 'takes back an update, and keeps the edits that it merged' {
        Add-Change $lib @{ 'a.txt' = "two`n"; 'new/c.txt' = 'c' }
        Set-File vendor/lib/b.txt "mine`n"
        $revision = (Invoke-ExternalsStatus lib).Revision
        Assert-Undoable { Update-Externals }
        $null = Undo-Offline
        Get-File vendor/lib/a.txt | Should -Be "one`n"
        (Invoke-ExternalsStatus lib).Revision | Should -Be $revision
        (Update-Externals vendor/lib).Action | Should -Be Updated
        Get-File vendor/lib/new/c.txt | Should -Be c
        Get-File vendor/lib/b.txt | Should -Be "mine`n"
    }

    It 'takes back a forced removal, with edits and ignored files' {
        Set-File vendor/lib/a.txt edited
        Set-File vendor/lib/my.env secret
        $before = Get-State
        $null = Uninstall-External lib -RemoveFiles -Force
        'vendor/lib' | Should -Not -Exist
        Undo-Offline | Format-Outcome | Should -Contain 'vendor/lib CheckedOut'
        Get-State | Should -Be $before
        Get-File vendor/lib/my.env | Should -Be secret
    }

    It 'takes back a prune' {
        Set-File vendor/lib/my.env secret
        Set-File .externals ''
        Assert-Undoable { Update-Externals -Prune -SkipMain }
        $null = Undo-Offline
        (Update-Externals -SkipMain).Action | Should -Be Orphaned
    }

    It 'takes back a replacement that carried ignored files' {
        Set-File vendor/lib/my.env secret
        $other = New-Library ($scm -eq 'git' ? 'svn' : 'git') other @{ 'other.txt' = 'other' }
        Assert-Undoable { Set-External lib -Repository $other }
    }

    It 'takes back a move to another path, and a freeze' {
        Assert-Undoable { Set-External lib -NewPath lib }
        Assert-Undoable { Lock-External lib }
    }

    It 'takes back narrower and wider folders' {
        Add-Change $lib @{ 'src/s.txt' = 's'; 'doc/d.txt' = 'd' }
        $null = Update-Externals
        Assert-Undoable { Set-External lib -Folder src }
        Assert-Undoable { Set-External lib -Folder src, doc }
    }

    It 'takes back the choices of this workspace' {
        $fork = New-Library $scm fork @{ 'fork.txt' = 'fork' }
        Assert-Undoable { Set-External lib -Local -Repository $fork }
        Assert-Undoable { Reset-External lib }
        Assert-Undoable { Disable-External lib }
        Assert-Undoable { Enable-External lib }
    }

    It 'goes one run further back each time' {
        $installed = Get-State
        Add-Change $lib @{ 'a.txt' = "two`n" }
        $null = Update-Externals
        Add-Change $lib @{ 'a.txt' = "three`n" }
        $null = Update-Externals
        $null = Undo-Offline
        Get-File vendor/lib/a.txt | Should -Be "two`n"
        $null = Undo-Offline
        Get-State | Should -Be $installed
        $null = Undo-Offline
        'vendor/lib', '.externals' | Should -Not -Exist
        Assert-ErrorId RunNotFound { Undo-Externals }
    }

    It 'changes nothing while the checkout that it would remove holds work, and with -Force keeps that work' {
        Set-File vendor/lib/a.txt edited
        $before = Get-State
        Assert-ErrorId WorkWouldBeLost { Undo-Externals } -Message '*a.txt*'
        Get-State | Should -Be $before
        $null = Undo-Externals -Force
        'vendor/lib' | Should -Not -Exist
        $null = Undo-Externals (Get-ExternalsHistory)[0].Id
        Get-State | Should -Be $before
    }

    It 'refuses where a file of the update has been edited since' {
        Add-Change $lib @{ 'a.txt' = "two`n" }
        $null = Update-Externals
        Set-File vendor/lib/a.txt mine
        Assert-ErrorId WorkWouldBeLost { Undo-Externals } -Message '*a.txt*'
        Get-File vendor/lib/a.txt | Should -Be mine
    }

    It 'records nothing for a command that changes nothing, or under -WhatIf' {
        $null = Update-Externals
        $null = Uninstall-External lib -RemoveFiles -WhatIf 6>$null
        $before = Get-State
        Undo-Externals -WhatIf
        Get-State | Should -Be $before
        $run = Get-ExternalsHistory
        $run.Id | Should -Be 1
        $run.Command | Should -BeLike 'Install-External -Repository * -Path vendor/lib'
        $run.Paths | Should -Contain vendor/lib
        @(Get-ChildItem ".$scm/externals-history" -Force).Name | Should -Be 1
    }
}

Describe 'Undo-Externals in git' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-Library git lib
        $app = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib }; '.gitignore' = "lib`nextra`n" }
        $null = Update-Externals
    }

    It 'takes back a switch of the main project, and what its externals did' {
        $null = Add-GitCommit $lib @{ 'a.txt' = 'edge' } -Branch edge -From main
        $manifest = Format-Manifest ([ordered]@{ lib = $lib, 'branch = edge'; extra = $lib })
        $null = Add-GitCommit $app @{ '.externals' = $manifest } -Branch next -From main
        Assert-Undoable { Switch-ExternalsBranch next }
    }

    It 'has nothing to take back after a change of address that failed' {
        $fork = "$($lib -replace 'lib.git$')fork.git"
        Invoke-Git clone --quiet --bare $lib $fork
        $before = Invoke-Git -C lib remote get-url origin
        Assert-ErrorId BranchNotFound { Set-External lib -Repository $fork -Branch nope }
        Invoke-Git -C lib remote get-url origin | Should -Be $before
        @(Get-ExternalsHistory).Count | Should -Be 1
    }

    It 'takes back a rebase' {
        Set-File lib/b.txt mine
        Invoke-Git -C lib commit --quiet --all --message Mine
        Add-Change $lib @{ 'a.txt' = 'two' }
        Assert-Undoable { Update-Externals -Rebase }
    }

    It 'leaves no commit behind that was made since' {
        Add-Change $lib @{ 'a.txt' = 'two' }
        $null = Update-Externals
        Set-File lib/b.txt mine
        Invoke-Git -C lib commit --quiet --all --message Mine
        Assert-ErrorId WorkWouldBeLost { Undo-Externals } -Message '*moved on*'
        $null = Undo-Externals -Force
        Get-File lib/b.txt | Should -Be "b`n"
        $null = Undo-Externals (Get-ExternalsHistory)[0].Id
        Get-File lib/b.txt | Should -Be mine
    }

    It 'brings an external back to a place that the project had taken for its own files' {
        $null = Add-GitCommit $app @{ '.externals' = ''; '.gitignore' = $null; 'lib/own.txt' = 'own' }
        Assert-Undoable { Update-Externals -Prune }
    }

    It 'takes submodules back with their parent' {
        Invoke-Git config --global protocol.file.allow always
        $part = New-GitRepository part @{ 'part.txt' = 'one' }
        $null = Add-GitSubmodule $lib sub $part
        Assert-Undoable { Update-Externals }
        $null = Add-GitSubmodule $lib sub $part (Add-GitCommit $part @{ 'part.txt' = 'two' })
        Assert-Undoable { Update-Externals }
    }
}

Describe 'Undo-Externals in Subversion' {
    BeforeEach {
        Enter-Sandbox
        $files = @{ 'trunk/a.txt' = "1`n2`n3`n4`n5`n"; 'trunk/old/x.txt' = 'x'; 'trunk/id.txt' = '$Rev$'; 'lib/l.txt' = 'l'; 'f.txt' = "f`n" }
        $url = New-SvnRepository app $files -Externals @{ trunk = '^/lib lib', '^/f.txt f.txt' } -Properties @{ 'trunk/id.txt' = @{ 'svn:keywords' = 'Rev' } }
        $null = Invoke-ExternalsCheckout $url/trunk app
        Set-Location app
    }

    It 'does not count a checkout as a run' { Get-ExternalsHistory | Should -BeNullOrEmpty }

    It 'restores deleted folders, keywords, file externals and properties, even after svn cleanup' {
        $before = Get-State
        $null = Add-SvnCommit $url @{ 'trunk/id.txt' = '$Rev$ two'; 'f.txt' = 'two'; 'lib/l.txt' = 'two' } -Delete trunk/old -Externals @{ trunk = '^/lib old', '^/f.txt f.txt' }
        $null = Update-Externals -Prune
        $null = Invoke-Svn cleanup
        $null = Undo-Offline
        Get-State | Should -Be $before
        Invoke-Svn status --quiet | Where-Object { $_ -match '^[^ PX]' } | Should -BeNullOrEmpty
        $null = Invoke-Svn update
        Get-File old/l.txt | Should -Be two
    }

    It 'takes a conflict back to the edit that met it' {
        Set-File a.txt "mine`n2`n3`n4`n5`n"
        $null = Add-SvnCommit $url @{ 'trunk/a.txt' = "theirs`n2`n3`n4`n5`n" }
        Assert-Undoable { Update-Externals -ErrorAction Ignore }
        $null = Undo-Offline
        @(Get-ChildItem a.txt*).Name | Should -Be a.txt
        (Invoke-ExternalsStatus .).State | Should -Be Modified
    }

    It 'leaves alone what was added and committed since' {
        $null = Add-SvnCommit $url @{ 'trunk/a.txt' = 'two' }
        $null = Update-Externals
        Set-File old/x.txt committed
        $null = Invoke-Svn commit old --message Mine
        Set-File added.txt added
        $null = Invoke-Svn add added.txt
        $null = Undo-Offline
        Get-File a.txt | Should -BeLike '1*'
        Get-File old/x.txt | Should -Be committed
        (Invoke-ExternalsStatus .).Changes.Path | Should -Be added.txt
        $null = Invoke-Svn commit --message Added
    }

    It 'takes back the edits of a property' {
        Assert-Undoable { Uninstall-External f.txt -RemoveFiles }
        Assert-Undoable { Install-External '^/f.txt' deep/g.txt -Source SvnProperty }
        Assert-Undoable { Uninstall-External lib -RemoveFiles }
    }

    It 'puts a file external back where a versioned file has taken its place' {
        $null = Add-SvnCommit $url @{ 'trunk/f.txt' = 'versioned' } -Externals @{ trunk = '^/lib lib' }
        Assert-Undoable { Update-Externals -Prune }
    }

    It 'takes back a switch' {
        $null = Add-SvnCommit $url -Copy @{ trunk = 'branches/next' }
        $null = Add-SvnCommit $url @{ 'branches/next/a.txt' = 'next' }
        Assert-Undoable { Switch-ExternalsBranch next }
    }
}

Describe 'The history' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-Library git lib
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $lib }; '.gitignore' = 'lib' }
        $null = Update-Externals
        Set-File lib/my.env secret
    }

    It 'is cleared by age, and expires after 14 days' {
        $null = Uninstall-External lib -RemoveFiles
        $file = '.git/externals-history/1/run'
        Set-File $file ((Get-File $file) -replace "`t\d{4}-\S+Z", "`t$([datetime]::UtcNow.AddDays(-15).ToString('O'))")
        (Get-ExternalsHistory).Id | Should -Be 2
        (Get-ExternalsHistory).Size | Should -BeGreaterThan 1000
        $null = Install-External $lib other
        $file | Should -Not -Exist
        Clear-ExternalsHistory -OlderThan (New-TimeSpan -Hours 1)
        Clear-ExternalsHistory -WhatIf
        (Get-ExternalsHistory).Id | Should -Be 3, 2
        Clear-ExternalsHistory
        Get-ChildItem .git/externals-history -Force | Should -BeNullOrEmpty
    }

    It 'refuses a removal that it cannot record, unless -Force is given' {
        Remove-Item .git/externals-history -Recurse -Force
        Set-File .git/externals-history 'in the way'
        Assert-ErrorId FileAccessFailed { Uninstall-External lib -RemoveFiles } -Message '*-Force*'
        Get-File lib/my.env | Should -Be secret
        (Get-Externals).Path | Should -Be lib
        $null = Uninstall-External lib -RemoveFiles -Force -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*for good*'
        'lib' | Should -Not -Exist
    }

    It 'copies to another file system and back' -Tag Unix {
        $other = '/dev/shm', [IO.Path]::GetTempPath() | Where-Object { (stat -c %d $_) -ne (stat -c %d .) } | Select-Object -First 1
        $other | Should -Not -BeNullOrEmpty -Because 'the test needs a second file system'
        $elsewhere = New-Item "$other/externals-$(New-Guid)" -ItemType Directory
        try {
            Remove-Item .git/externals-history -Recurse -Force
            $null = New-Item .git/externals-history -ItemType SymbolicLink -Target $elsewhere
            $null = New-Item lib/link.env -ItemType SymbolicLink -Target a.txt
            Assert-Undoable { Uninstall-External lib -RemoveFiles }
            $null = Undo-Externals
            (Get-Item lib/link.env).LinkTarget | Should -Be a.txt
        }
        finally { Remove-Item $elsewhere -Recurse -Force }
    }

    It 'lies in the data folder of the user for a project that is no checkout' {
        $env:XDG_DATA_HOME = Join-Path (Get-Sandbox).Home data
        Remove-Item .git -Recurse -Force
        $before = Get-Snapshot
        $null = Uninstall-External lib -RemoveFiles
        @(Get-ChildItem -Force).Name | Should -Not -Contain lib
        $null = Undo-Externals
        Get-Snapshot | Should -Be $before
    }

    It 'opens, and gives the folder back, wherever a kill cut its last line' {
        Set-File .externals ''
        $null = Update-Externals -Prune -SkipMain
        $file = '.git/externals-history/2/run'
        $text = Get-File $file
        $recorded = $text.IndexOf("lib`t.") + 5
        foreach ($length in 0..$text.Length) {
            Set-File $file $text.Substring(0, $length)
            @(Get-ExternalsHistory).Count | Should -Be ($length -lt $recorded ? 1 : 2)
        }

        Set-File $file $text.Substring(0, $recorded + 3)
        $null = Undo-Externals
        Get-File lib/my.env | Should -Be secret
        (Get-ExternalsHistory).IsUndone | Should -Be $false, $true, $false
    }

    It 'keeps a run of a later version, and says so' {
        Set-File .git/externals-history/7/run "version 2`nanything`n"
        Clear-ExternalsHistory -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*later version*'
        '.git/externals-history/7/run' | Should -Exist
    }

    It 'takes the passwords of a restored manifest from the manifest as it is' {
        $private = { param($Account) "https://$Account@example.test/lib.git" }
        Set-File .externals (Format-Manifest ([ordered]@{ a = & $private ann:one; b = & $private bob:two }))
        $null = Uninstall-External b
        Get-ChildItem .git/externals-history -Recurse -File -Force | Select-String 'ann:one|bob:two' | Should -BeNullOrEmpty
        $null = Undo-Externals -WarningVariable warnings -WarningAction SilentlyContinue
        Get-File .externals | Should -BeExactly (Format-Manifest ([ordered]@{ a = & $private ann:one; b = & $private bob }))
        "$warnings" | Should -BeLike '*without a password*'
    }

    It 'holds no password' -Tag Unix {
        $server = Start-Apache -Users @{ ann = 'hunter2' }
        $null = Install-External ("$($server.GitUrl)/lib.git" -replace '://', '://ann:hunter2@') private -WarningAction Ignore
        (Get-ExternalsHistory)[0].Paths | Should -Contain private
        Get-ChildItem .git/externals-history -Recurse -File -Force | Select-String hunter2 | Should -BeNullOrEmpty
    }
}
