BeforeAll {
    Import-Module $PSScriptRoot/../../Support

    # Runs the script in several processes, each with its number in $n, from the moment at which all are ready.
    function Invoke-Together([int] $Count, [string] $Script) {
        $gate = New-Item -ItemType Directory (Join-Path (Get-Sandbox).Root (New-Guid))
        $wait = "`$null = New-Item `"$gate/`$n`"; while (@(Get-ChildItem '$gate').Count -lt $Count) { Start-Sleep -Milliseconds 50 }"
        $children = 1..$Count | ForEach-Object { Start-PowerShell "`$n = $_; $wait; $Script" }
        $results = $children | ForEach-Object { Wait-Program $_ 600 }
        $results.Error | Where-Object { $_ } | Should -BeNullOrEmpty
        $results.Output
    }
}

Describe 'Processes that work at once' {
    BeforeEach {
        Enter-Sandbox
        $lib, $icons = (New-GitRepository lib @{ 'a.txt' = 'one' }), (New-SvnRepository icons @{ 'a.txt' = 'one' })
        $expected = 1..8 | ForEach-Object { "v/kept$_" }
    }

    It 'lose no edit of a manifest or an ignore file' {
        Invoke-Git init --quiet
        Set-File .externals "# Ours`n"
        $null = Invoke-Together 8 "Install-External '$lib' v/kept`$n; Install-External '$lib' v/gone`$n -NoCheckout; Set-External kept`$n -Branch b`$n -NoUpdate; Uninstall-External gone`$n"
        (Get-Externals).ForEach{ "$($_.Path) $($_.Branch)" } | Sort-Object | Should -Be (1..8).ForEach{ "v/kept$_ b$_" }
        Get-Content .gitignore | Sort-Object | Should -Be $expected
        Get-File .externals | Should -BeLike '# Ours*'
        Get-Leftover | Should -BeNullOrEmpty
    }

    It 'lose no edit of an svn:externals property' {
        $null = Invoke-Svn checkout (New-SvnRepository app @{ 'v/' = '' }) .
        $null = Invoke-Together 8 "'kept', 'gone' | ForEach-Object { Install-External '$icons' v/`$_`$n -Source SvnProperty }; Uninstall-External gone`$n -RemoveFiles"
        (Get-Externals).Path | Sort-Object | Should -Be $expected
        (Get-ChildItem v -Force).ForEach{ "v/$($_.Name)" } | Should -Be $expected
        Get-Leftover | Should -BeNullOrEmpty
    }

    It 'can all update one project' {
        Set-File .externals (Format-Manifest @{ lib = $lib; icons = $icons })
        $null = Update-Externals
        $null = (Add-GitCommit $lib @{ 'a.txt' = 'two' }), (Add-SvnCommit $icons @{ 'a.txt' = 'two' })
        Add-Content .externals (Format-Manifest @{ 'new/lib' = $lib; 'new/icons' = $icons })
        $null = Invoke-Together 3 Update-Externals
        'lib', 'icons', 'new/lib', 'new/icons' | ForEach-Object { Get-File $_/a.txt } | Should -Be two, two, two, two
        Get-Leftover | Should -BeNullOrEmpty
    }
}
