BeforeAll {
    Import-Module $PSScriptRoot/../../Support

    # A limit on the size of files plays the full disk, because any user can set one. Returns the ids of the errors.
    function Invoke-WithLittleSpace([string] $Command) {
        $script = "Import-Module '$ModuleManifest'; try { `$null = $Command 2>`$null } catch { }; `$Error.FullyQualifiedErrorId -replace ',.*' | Select-Object -Unique"
        # .NET itself maps its code through a large file unless told not to.
        $limit = 'trap "" XFSZ; ulimit -f 1024; DOTNET_EnableWriteXorExecute=0 exec "$@"'
        (Invoke-Program sh (@('-c', $limit, 'sh') + @(Get-PowerShellCommand) + '-NoProfile', '-NonInteractive', '-Command', $script)).Output
    }
}

Describe 'A full disk' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $large = 'x' * 2MB
        $lib, $icons = (New-GitRepository lib @{ 'a.txt' = 'one'; 'm.txt' = 'one' }), (New-SvnRepository icons @{ 'a.txt' = 'one'; 'm.txt' = 'one' })
        Invoke-Git init --quiet
        $null = (Install-External $lib lib), (Install-External $icons icons)
        $tip = Add-GitCommit $lib @{ 'a.txt' = 'two'; 'm.txt' = $large; 'z/new.txt' = 'two' }
        $null = Add-SvnCommit $icons @{ 'm.txt' = $large }
    }

    It 'leaves the old state whole in <_>' -ForEach 'Update-Externals', 'Install-External $lib new/lib', 'Install-External $icons new/icons', 'Lock-External lib $tip' {
        $command = $_.Replace('$lib', $lib).Replace('$icons', $icons).Replace('$tip', $tip)
        $before = Get-Snapshot
        Invoke-WithLittleSpace $command | Should -Be FileAccessFailed
        Compare-Object $before (Get-Snapshot) | Should -BeNullOrEmpty
        Get-Leftover | Should -BeNullOrEmpty
        (Invoke-ExternalsStatus -SkipMain).State | Should -Be Clean, Clean

        $null = & ([scriptblock]::Create($command))
        (Get-ChildItem -Recurse -Filter m.txt).Where{ $_.Length -eq 2MB } | Should -Not -BeNullOrEmpty
        (Invoke-ExternalsStatus -SkipMain).State | Select-Object -Unique | Should -Be Clean
    }

    It 'leaves the old state whole when it is the manifest that does not fit' {
        Add-Content .externals "# $large"
        $before = Get-Snapshot
        $small = New-GitRepository small @{ 'a.txt' = 'a' }
        # The history's copy of the manifest does not fit either, which is a warning.
        Invoke-WithLittleSpace "Install-External $small new/small -WarningAction Ignore" | Should -Be FileAccessFailed
        Compare-Object $before (Get-Snapshot) | Should -BeNullOrEmpty
        'new' | Should -Not -Exist
    }

    It 'leaves no part of a repaired dump' {
        Set-File in.dump (Invoke-Program svnadmin dump, --quiet, ([uri]$icons).LocalPath).Bytes
        $before = Get-ChildItem -Force -Name
        Invoke-WithLittleSpace 'Repair-ExternalsDump in.dump out.dump' | Should -Be FileAccessFailed
        Get-ChildItem -Force -Name | Should -Be $before
    }
}

Describe 'A read-only manifest' {
    It 'leaves the old state whole in <_>' -ForEach 'Install-External $lib more', 'Set-External lib -Branch edge', 'Set-External lib -NewPath moved', 'Lock-External lib', 'Uninstall-External lib -RemoveFiles' {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'a.txt' = 'one' }
        $null = Add-GitCommit $lib @{ 'a.txt' = 'edgy' } -Branch edge
        Invoke-Git init --quiet
        $null = Install-External $lib lib
        (Get-Item .externals -Force).IsReadOnly = $true
        $describe = { Get-ChildItem -Force -Name; Get-File .externals; Get-File .gitignore; Invoke-Git -C lib status --short --branch }
        $before = & $describe
        Assert-ErrorId FileAccessFailed ([scriptblock]::Create($_.Replace('$lib', "'$lib'"))) -Message '*read-only*'
        & $describe | Should -Be $before
    }
}
