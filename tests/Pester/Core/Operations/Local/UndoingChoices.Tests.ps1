BeforeDiscovery {
    $kinds = @(
        @{ Kind = 'a git external'; Main = 'git'; Scm = 'git'; Topic = 'edge' }
        @{ Kind = 'a line of svn:externals'; Main = 'svn'; Scm = 'svn'; Topic = 'branches/edge' }
    )
}

BeforeAll {
    Import-Module $PSScriptRoot/../../../Support
    . $PSScriptRoot/Projects.ps1

    # Runs a command that changes something, and undoes it.
    function Assert-Undoable([scriptblock] $Command) {
        function Get-State { Get-Snapshot; (Invoke-ExternalsStatus).ForEach{ "$($_.Path) $($_.State) $($_.Branch) $($_.Detail)" } }
        $before = Get-State
        $null = & $Command 3>&1
        "$(Get-State)" | Should -Not -Be "$before"
        $null = Undo-Externals
        Get-State | Should -Be $before
    }
}

Describe 'Undo, for <Kind>,' -ForEach $kinds {
    BeforeEach {
        Enter-Sandbox
        $null = Enter-LibraryProject $Main $Scm
    }

    It 'takes back an override, a branch across externals, and a reset with its edits' {
        Assert-Undoable { Set-External lib -Local -Branch $Topic }
        Assert-Undoable { Switch-ExternalsBranch topic -Create -Name lib }
        $null = Set-External lib -Local -Branch $Topic -WarningAction Ignore
        Set-File lib/lib.txt mine
        Assert-Undoable { Reset-External lib -Force }
    }

    It 'has no run for an override that failed' {
        $before = @(Get-ExternalsHistory).Count
        (Invoke-Captured { Set-External lib -Local -Branch absent }).Errors | Should -HaveCount 1
        @(Get-ExternalsHistory) | Should -HaveCount $before
    }

    It 'takes back disabling and enabling' {
        Set-File lib/new.txt mine
        Assert-Undoable { Disable-External lib -Force }
        $null = Disable-External lib -Force -WarningAction Ignore
        Assert-Undoable { Enable-External lib }
    }
}

Describe 'Undo, for a <_> external,' -ForEach 'git', 'svn' {
    It 'takes back narrowing and widening its folders' {
        Enter-Sandbox
        $files = @{ 'top.txt' = 't'; 'src/s.txt' = 's'; 'big/b.txt' = 'b' }
        $lib = $_ -eq 'git' ? (New-GitRepository lib $files) : (New-SvnRepository lib $files)
        $null = Enter-Project
        $null = Install-External $lib lib
        Assert-Undoable { Set-External lib -Folder src }
        Set-File lib/big/b.txt mine
        Assert-Undoable { Set-External lib -Folder src -Force }
        $null = Set-External lib -Folder src -Force
        Assert-Undoable { Set-External lib -Folder big }
        Assert-Undoable { Set-External lib -Folder $null }
    }
}
