BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'Selecting and piping' {
    BeforeAll {
        Enter-Sandbox
        $lib = New-GitRepository library @{ 'lib.txt' = 'one' }
        $tool = New-GitRepository toolkit @{ 'tool.txt' = 'one' }
        $root = Join-Path $PWD 'my [app]'
        Set-File "$root/.externals" (Format-Manifest ([ordered]@{ 'a/lib' = $lib; 'b/lib' = $lib; 'b/my [tool]' = $tool; lib2 = $lib, 'name = second' }))
        Invoke-Git init --quiet $root
        $null = Update-Externals -Root $root
    }

    BeforeEach { Set-Location -LiteralPath $root }

    It 'matches <name>' -ForEach @(
        @{ Name = 'a/lib'; Paths = 'a/lib' }
        @{ Name = '.\A\Lib\'; Paths = 'a/lib' }
        @{ Name = 'my [tool]'; Paths = 'b/my [tool]' }
        @{ Name = 'toolkit'; Paths = 'b/my [tool]' }
        @{ Name = 'second'; Paths = 'lib2' }
        @{ Name = 'b/*'; Paths = 'b/lib', 'b/my [tool]' }
        @{ Name = 'lib2', 'a/lib', 'a/*'; Paths = 'a/lib', 'lib2' }
    ) {
        (Get-Externals $Name).Path | Should -Be $Paths
    }

    It 'refuses a name that matches nothing or two, and goes on with the rest' {
        (Assert-ErrorId ExternalNotFound, AmbiguousName { Get-Externals nope, 'x*', lib, lib2 } -PassThru).Output.Path | Should -Be lib2
        { Get-Externals '' } | Should -Throw
    }

    It 'leaves the main project out of a selection unless it is named' {
        (Invoke-ExternalsStatus lib2).Path | Should -Be lib2
        (Invoke-ExternalsStatus lib2, .).Path | Should -Be ., lib2
    }

    It 'does nothing for an empty pipeline, and takes no other object for an external' {
        @() | Update-Externals | Should -BeNullOrEmpty
        @() | Uninstall-External -RemoveFiles | Should -BeNullOrEmpty
        (Assert-ErrorId InvalidArgument { Get-Date | Uninstall-External } -PassThru).Output | Should -BeNullOrEmpty
    }

    It 'finds the project of piped objects from anywhere' {
        $externals = Get-Externals 'b/*'
        Set-Location (Get-Sandbox).Home
        ($externals | Invoke-ExternalsStatus | Update-Externals).Path | Sort-Object | Should -Be 'b/lib', 'b/my [tool]'
        Assert-ErrorId ProjectNotFound { Get-Externals }
        Assert-ErrorId PathNotFound { Get-Externals -Root $root/.externals }
    }

    It 'works from a PowerShell drive, and from another provider' {
        $null = New-PSDrive Project FileSystem $root
        Set-Location Project:/b
        (Get-Externals ../a/lib).FullName | Should -Be (Join-Path $root a lib)
        Set-Location Env:
        (Get-Externals).Count | Should -Be 4
        Set-Location (Get-Sandbox).Home
        (Get-Externals -Root Project:/).Count | Should -Be 4
    }

    It 'stops when the pipeline does' {
        (Update-Externals | Select-Object -First 2).Count | Should -Be 2
        { Get-Externals nope, lib2 -ErrorAction Stop } | Should -Throw -ErrorId 'ExternalNotFound,*'
    }

    It 'emits objects that cannot be changed' {
        { (Get-Externals lib2).Path = 'other' } | Should -Throw '*ReadOnly*'
    }

    It 'completes names' {
        (TabExpansion2 'Lock-External b/' 16).CompletionMatches.CompletionText | Should -Be 'b/lib', "'b/my [tool]'"
        (TabExpansion2 'Update-Externals li' 19).CompletionMatches.CompletionText | Should -Be a/lib, b/lib, lib2
    }

    It 'shows tables within 80 columns, with no colour in plain text' {
        $lines = (Get-Externals), (Invoke-ExternalsStatus), (Update-Externals) | ForEach-Object { $_ | Out-String -Stream -Width 80 }
        $lines -match '^Path +Scm +(Branch +Revision +Repository|State +Branch +Revision +Detail|Action +From +To +Detail)' | Should -HaveCount 3
        $lines -match "`e" | Should -BeNullOrEmpty
    }

    It 'runs a block in each folder, goes on after a failure, and comes back' {
        $mark = '!'
        $result = Assert-ErrorId CommandFailed {
            Invoke-ExternalsCommand { if ($_.Path -eq 'a/lib') { throw 'no' }; "$($_.Path) $(Split-Path $PWD -Leaf)$mark" }
        } -Message 'a/lib: no' -PassThru
        $result.Output | Should -Be '. my [app]!', 'b/lib lib!', 'b/my [tool] my [tool]!', 'lib2 lib2!'
        $PWD.Path | Should -Be $root
        Get-Externals lib2 | Invoke-ExternalsCommand { git branch --show-current } | Should -Be main
    }
}
