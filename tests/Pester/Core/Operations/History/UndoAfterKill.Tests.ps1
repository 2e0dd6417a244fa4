BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Start-Victim([string] $Command) { Start-PowerShell "`$env:VICTIM = `$PID; $Command" }

    # Kills the command when the first of the folder's numbered files has left.
    function Stop-WhileEmptying([string] $Command, [string] $Folder) {
        $child = Start-PowerShell $Command
        $fullName = (Resolve-Path $Folder).ProviderPath
        $count = [IO.Directory]::GetFiles($fullName, 'f*').Count
        while ([IO.Directory]::GetFiles($fullName, 'f*').Count -eq $count -and -not $child.Process.HasExited) { $null = $child }
        $child.Process.Kill()
        $null = Wait-Program $child
    }
}

Describe 'A run that is killed' -Tag Unix {
    BeforeEach { Enter-Sandbox }

    It 'after svn has updated is undone with -Force, and svn can go on from there' {
        $null = Enter-Project svn @{ 'a.txt' = 'one' }
        $null = Add-SvnCommit (Invoke-Svn info --show-item url) @{ 'a.txt' = 'two' }
        Watch-ProgramCall '[ "$1" != update ] || [ -z "$VICTIM" ] || { "$real" "$@"; kill -9 "$VICTIM"; exit 1; }'
        (Wait-Program (Start-Victim Update-Externals)).ExitCode | Should -Be 137
        Get-File a.txt | Should -Be two

        $null = Undo-Externals -Force

        Get-File a.txt | Should -Be one
        Invoke-Svn cat a.txt@BASE | Should -Be one
        $null = Invoke-Svn update
        Get-File a.txt | Should -Be two
    }

    It 'while it clones leaves nothing, even if the external is not asked for again' {
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $null = Enter-Project git
        Watch-ProgramCall '[ "$1" != clone ] || [ -z "$VICTIM" ] || { "$real" "$@"; kill -9 "$VICTIM"; exit 1; }'
        (Wait-Program (Start-Victim "Install-External '$lib' lib")).ExitCode | Should -Be 137
        Get-Leftover | Should -Not -BeNullOrEmpty

        $null = Update-Externals

        Get-Leftover | Should -BeNullOrEmpty
    }

    Context 'while it empties a folder around another external' {
        BeforeEach {
            $files = @{}
            1..600 | ForEach-Object { $files["f$_"] = 'old' }
            $old, $inner = (New-GitRepository old $files), (New-GitRepository inner @{ 'inner.txt' = 'one' })
            $null = Enter-Project git @{ '.externals' = Format-Manifest ([ordered]@{ 'lib' = $old; 'lib/inner' = $inner }); '.gitignore' = 'lib' }
            $null = Update-Externals
            $before = Get-Snapshot
        }

        It 'to replace it is finished by the next, which can be undone' {
            $new = New-GitRepository new @{ 'new.txt' = 'new' }
            $null = Set-External lib -Repository $new -NoUpdate
            $before = Get-Snapshot lib
            Stop-WhileEmptying 'Update-Externals -SkipMain' lib

            $null = Update-Externals -SkipMain
            Get-Snapshot lib | Should -Be 'inner/', 'inner/inner.txt=one', 'new.txt=new'
            $null = Undo-Externals
            Get-Snapshot lib | Should -Be $before
        }

        It 'to uninstall it loses no file' {
            Stop-WhileEmptying 'Uninstall-External lib -RemoveFiles' lib

            # The kill may have come late enough for the removal to count.
            if (Test-Path lib/.git) { $null = Update-Externals -SkipMain } else { $null = Undo-Externals }

            Get-Snapshot | Should -Be $before
        }
    }
}
