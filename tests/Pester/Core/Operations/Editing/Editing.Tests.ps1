BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Changing definitions' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib
        $first = Add-GitCommit $lib @{ 'lib.txt' = 'one' } -Tag v1
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'two' }
        $null = Add-GitCommit $lib @{ 'lib.txt' = 'edge' } -Branch edge
        $icons = New-SvnRepository icons @{ 'trunk/icon.txt' = 'one' }
        $null = Add-SvnCommit $icons @{ 'trunk/icon.txt' = 'two' }
        $null = Add-SvnCommit $icons @{ 'branches/dark/icon.txt' = 'dark' } -Copy @{ trunk = 'branches/dark' }
        $manifest = "; ours`r`n[lib]`r`n  Repository=$lib`r`n  Branch=main   # stable`r`n`r`n[icons]`r`nrepository = '$icons'`r`nbranch = trunk"
        $null = Enter-Project git @{ '.externals' = $manifest; '.gitignore' = "lib`nicons`n" }
        $null = Update-Externals
    }

    It 'keeps the branch of a frozen svn external, which checks out at its revision even after its source is deleted' {
        $external = Lock-External icons 1
        $external.Branch, $external.Revision, $external.Url | Should -Be trunk, 1, "$icons/trunk"
        Get-File .externals | Should -Be "$manifest`r`nrevision = 1"
        Remove-Item icons -Recurse -Force
        $null = Add-SvnCommit $icons -Delete trunk
        Update-Externals icons | Format-Outcome | Should -Be 'icons CheckedOut'
        Get-File icons/icon.txt | Should -Be one
    }

    It 'unfreezes and changes the branch with one command each, touching no other line' {
        $null = Lock-External lib v1
        Get-File lib/lib.txt | Should -Be one
        $null = Unlock-External lib
        Get-File .externals | Should -Be $manifest
        $null = Set-External lib -Branch edge
        $null = Set-External icons -Branch branches/dark
        Get-File .externals | Should -Be ($manifest -replace '=main', '=edge' -replace '= trunk', '= branches/dark')
        (Get-File lib/lib.txt), (Get-File icons/icon.txt) | Should -Be edge, dark
        Invoke-Git -C lib rev-parse --abbrev-ref '@{upstream}' | Should -Be origin/edge
    }

    It 'returns to the default branch when the branch is removed' {
        $null = Set-External lib -Branch edge
        (Set-External lib -Branch $null).Branch | Should -BeNullOrEmpty
        Invoke-Git -C lib branch --show-current | Should -Be main
    }

    It 'freezes at <given> under a name that lasts' -ForEach @(
        @{ Given = 'v1'; IsKept = $true }, @{ Given = 'edge'; IsKept = $false }, @{ Given = 'HEAD~1'; IsKept = $false }, @{ Given = 'mine'; IsKept = $false }
    ) {
        Invoke-Git -C lib tag mine
        (Lock-External lib $Given).Revision | Should -Be ($IsKept ? $Given : (Invoke-Git -C lib rev-parse HEAD))
    }

    It 'says where the commits are when it leaves a branch of the user' {
        Invoke-Git -C lib switch --quiet --create topic
        $null = Add-LocalCommit lib
        $null = Update-Externals lib -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*1 unpushed commit(s) stay on topic*'
    }

    It 'leaves alone what is not frozen when it unfreezes all' {
        Invoke-Git -C lib switch --quiet --create topic
        (Unlock-External -All).Path | Should -Be lib, icons
        Invoke-Git -C lib branch --show-current | Should -Be topic
    }

    It 'freezes at a commit of its own in Subversion, though the folder is at an older revision' {
        Set-File icons/icon.txt mine
        $null = Invoke-Svn commit icons --message Mine
        (Lock-External icons).Revision | Should -Be 4
        Get-File icons/icon.txt | Should -Be mine
    }

    It 'warns of a freeze at a commit that nobody else can get' {
        $id = Add-LocalCommit lib
        (Lock-External lib -WarningVariable warnings -WarningAction SilentlyContinue).Revision | Should -Be $id
        "$warnings" | Should -BeLike '*Push it*'
    }

    It 'warns that edits are no part of a freeze' {
        'lib/lib.txt', 'icons/icon.txt' | ForEach-Object { Set-File $_ 'edited' }
        $null = Lock-External -All -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings -replace ' has changes that are not committed.*' | Should -Be lib, icons
    }

    It 'says how to type a date' {
        Assert-ErrorId InvalidArgument { Lock-External icons {2024-01-01} } -Message "*in quotes: '{*"
    }

    It 'shows the files that it kept as one change for each checkout' {
        $null = Get-Externals | Uninstall-External
        (Invoke-ExternalsStatus).Changes.Where{ $_.Kind -eq 'Untracked' }.Path | Should -Be icons, lib
    }

    It 'takes a revision for all only by name' {
        Assert-ErrorId SelectionRequired { Lock-External -All v1 } -Message '*-Revision*'
    }

    It 'leaves the definition and the checkout after <id>' -ForEach @(
        @{ Id = 'BranchNotFound'; Change = { Set-External lib, icons -Branch nope } }
        @{ Id = 'RevisionNotFound'; Change = { Lock-External lib, icons 9999999 } }
        @{ Id = 'RepositoryNotFound'; Change = { Set-External lib -Repository "$lib-nope.git" } }
        @{ Id = 'AlreadyDefined'; Change = { Set-External lib -NewPath icons } }
        @{ Id = 'BranchNotFound'; Change = { Set-External lib -NewPath deep/lib -Branch nope } }
        @{ Id = 'UnsafeValue'; Change = { Set-External lib -Branch '--orphan' } }
        @{ Id = 'InvalidArgument'; Change = { Set-External lib } }
        @{ Id = 'InvalidArgument'; Change = { Lock-External icons '{2999-01-01}' } }
        @{ Id = 'InvalidArgument'; Change = { Set-External icons -Revision '{2999-01-01T10:00Z}' } }
        @{ Id = 'DestinationOccupied'; Change = { Install-External $lib .gitignore/deep/lib } }
        @{ Id = 'DestinationOccupied'; Change = { Set-External lib -NewPath .gitignore/lib } }
        @{ Id = 'SelectionRequired'; Change = { Lock-External } }
        @{ Id = 'SelectionRequired'; Change = { Uninstall-External } }
    ) {
        $before = Get-Snapshot
        Assert-ErrorId $Id $Change
        Get-Snapshot | Should -Be $before
    }

    It 'changes nothing with -WhatIf' {
        $before = Get-Snapshot
        Lock-External -All -WhatIf | Should -BeNullOrEmpty
        Set-External lib -Branch edge -NewPath other -WhatIf | Should -BeNullOrEmpty
        Uninstall-External lib -RemoveFiles -Force -WhatIf | Should -BeNullOrEmpty
        Get-Snapshot | Should -Be $before
    }

    It 'moves a checkout with its work and its ignore entry' {
        Set-File lib/notes.txt mine
        (Set-External lib -NewPath vendor/lib).Path | Should -Be vendor/lib
        Get-File vendor/lib/notes.txt | Should -Be mine
        Get-File .gitignore | Should -Be "icons`nvendor/lib`n"
        Update-Externals -SkipMain | Format-Outcome | Should -Be 'icons Unchanged', 'vendor/lib Unchanged'
    }

    It 'follows a repository to a new address with its local work on <_>' -ForEach 'main', 'topic' {
        Invoke-Git -C lib checkout --quiet -B $_
        $null = Add-LocalCommit lib
        Set-File icons/icon.txt mine
        Move-Item $lib "$lib-moved.git"
        Move-Item ([uri]$icons).LocalPath "$(([uri]$icons).LocalPath)-moved"
        $null = Set-External lib -Repository "$lib-moved.git"
        $null = Set-External icons -Repository "$icons-moved"
        (Invoke-Git -C lib show "${_}:local.txt"), (Get-File icons/icon.txt) | Should -Be local, mine
        Invoke-ExternalsStatus -SkipMain | Format-Outcome | Should -Be 'icons Modified', 'lib Clean'
    }

    It 'replaces a checkout of another repository only if it holds no work' {
        $other = New-GitRepository other @{ 'other.txt' = 'other' }
        $null = Add-LocalCommit lib
        Assert-ErrorId WorkWouldBeLost { Set-External lib -Repository $other } -Message '*1 unpushed commit(s) on main*'
        $null = Set-External lib -Repository $other -Force
        Get-Snapshot lib | Should -Be 'other.txt=other'
    }

    It 'leaves the checkout with -NoUpdate' {
        $null = Set-External lib -Branch edge -NoUpdate
        $status = Invoke-ExternalsStatus lib
        $status.State, $status.Detail | Should -Be Mismatched, 'is on main, not edge'
    }

    It 'uninstalls everything that is piped in, and keeps the files' {
        Get-Externals | Uninstall-External | Format-Outcome | Should -Be 'icons Removed', 'lib Removed'
        Get-File .externals | Should -Be '; ours'
        Get-File lib/lib.txt | Should -Be two
        Update-Externals -Prune | Format-Outcome | Should -Be '. Unchanged'
    }
}
