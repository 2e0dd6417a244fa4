BeforeAll { Import-Module $PSScriptRoot/../../Support }

Describe 'An orphan in <Inner> inside an external in <Outer>' -ForEach @(
    @{ Outer = 'git'; Inner = 'git' }
    @{ Outer = 'git'; Inner = 'svn' }
    @{ Outer = 'svn'; Inner = 'git' }
    @{ Outer = 'svn'; Inner = 'svn' }
) {
    BeforeAll {
        function New-Library([string] $Scm, [string] $Name, [string] $File = "$Name.txt") {
            $files = @{ $File = $Name; '.gitignore' = '*.env' }
            if ($Scm -eq 'git') { New-GitRepository $Name $files } else { New-SvnRepository $Name $files }
        }
    }

    BeforeEach {
        Enter-Sandbox
        $old, $new = (New-Library $Outer old), (New-Library $Outer new)
        $manifest = Format-Manifest @{ lib = $old; 'lib/in' = New-Library $Inner inner }
        $null = Enter-Project git @{ '.externals' = $manifest; '.gitignore' = '/lib' }
        $null = Update-Externals
        Set-File lib/in/local.env secret
        Set-File .externals (Format-Manifest @{ lib = $old })
    }

    It 'stays when that is replaced by <_>' -ForEach 'an update', 'Set-External' {
        if ($_ -eq 'Set-External') { $null = Set-External lib -Repository $new }
        else {
            Set-File .externals (Format-Manifest @{ lib = $new })
            $null = Update-Externals
        }

        Get-File lib/new.txt | Should -Be new
        (Get-File lib/in/inner.txt), (Get-File lib/in/local.env) | Should -Be inner, secret

        $null = Undo-Externals
        (Get-File lib/old.txt), (Get-File lib/in/local.env) | Should -Be old, secret
    }

    It 'gives way to files of the new checkout only with -Force' {
        $overlapping = New-Library $Outer overlapping in/theirs.txt
        Assert-ErrorId DestinationOccupied { Set-External lib -Repository $overlapping } -Message "*'in'*-Prune*"
        (Get-File lib/old.txt), (Get-File lib/in/local.env) | Should -Be old, secret

        $null = Set-External lib -Repository $overlapping -Force
        Get-Snapshot lib/in | Should -Be 'theirs.txt=overlapping'
    }
}
