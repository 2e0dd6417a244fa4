BeforeAll {
    Import-Module $PSScriptRoot/../Support

    # A repository with 200 KB that do not compress in its first commit, a second commit, a branch and a tag.
    function New-Library([string] $Name = 'lib', [int] $Bytes = 200KB) {
        $path = New-GitRepository $Name @{ 'old.bin' = [Security.Cryptography.RandomNumberGenerator]::GetBytes($Bytes) }
        $null = Add-GitCommit $path @{ 'old.bin' = $null; 'a.txt' = 'one' } -Tag v1
        $null = Add-GitCommit $path @{ 'a.txt' = 'edge' } -Branch edge
        $path
    }

    function Enter-Workspace([string[]] $Section = $url) {
        Set-Location (New-Item -ItemType Directory (Join-Path (Get-Sandbox).Work (New-Guid)))
        Set-File .externals (Format-Manifest @{ lib = $Section })
    }

    # Checks out in a new workspace, has git check the result, and returns the bytes that the server sent.
    function Measure-Download([string[]] $Section = $url) {
        Enter-Workspace $Section
        $relay.ResetCounts()
        (Update-Externals -WarningAction Stop).Action | Should -Be CheckedOut
        $null = Invoke-Git -C lib fsck --full
        $relay.BytesFromServer
    }

    function Get-Mirror { (Get-Item $env:EXTERNALS_CACHE/*/*.git).FullName }

    function Get-GitView {
        Invoke-Git -C lib for-each-ref '--format=%(refname) %(objectname) %(symref) %(upstream)'
        Invoke-Git -C lib config --local --list | Sort-Object
        Invoke-Git -C lib status --porcelain=v2 --branch
        Get-Snapshot
    }
}

Describe 'A checkout with EXTERNALS_CACHE' {
    BeforeAll {
        Enter-Sandbox
        $relay = Start-Relay (Start-GitDaemon)
    }

    BeforeEach {
        $name = "lib$(Get-Random)"
        $lib, $url = (New-Library $name), "$($relay.Url)/$name.git"
        $env:EXTERNALS_CACHE = Join-Path (Get-Sandbox).Root "cache of $name"
    }

    It 'downloads a repository once, and then only what is new' {
        Measure-Download | Should -BeGreaterThan 200KB
        Measure-Download | Should -BeLessThan 5KB
        $relay.Connections | Should -Be 1
        $null = Add-GitCommit $lib @{ 'a.txt' = 'two' }
        Measure-Download | Should -BeLessThan 5KB
        Get-File lib/a.txt | Should -Be two
        $null = Invoke-Git --git-dir (Get-Mirror) fsck --full
        Get-Leftover $env:EXTERNALS_CACHE | Should -BeNullOrEmpty
    }

    It 'is like one without it, for <_>' -ForEach 'scm = git', 'branch = edge', 'branch = v1', 'revision = v1' {
        $null = Measure-Download $url, $_
        $cached = Get-GitView
        $env:EXTERNALS_CACHE = $null
        $null = Measure-Download $url, $_
        $cached | Should -Be (Get-GitView)
    }

    It 'goes on working when the cache is deleted' {
        $null = (Measure-Download), (Measure-Download)
        Remove-Item $env:EXTERNALS_CACHE -Recurse -Force
        $tip = Add-GitCommit $lib @{ 'a.txt' = 'two' }
        (Update-Externals).ToRevision | Should -Be $tip
        $null = Invoke-Git -C lib fsck --full
    }

    It 'serves an export' {
        $null = Measure-Download
        Enter-Workspace
        $null = Add-GitCommit $lib @{ 'new.bin' = [Security.Cryptography.RandomNumberGenerator]::GetBytes(100KB) }
        $null = Export-Externals $url first
        $relay.ResetCounts()
        $null = Export-Externals $url second
        $relay.BytesFromServer | Should -BeLessThan 5KB
        Get-ChildItem second -Name | Should -Be a.txt, new.bin
        (Invoke-Git -C second rev-list --count HEAD), (Invoke-Git -C second remote get-url origin) | Should -Be 1, $url
    }

    It 'follows a forced push and a new default branch, and forgets what the server has dropped' {
        $dropped = Add-GitCommit $lib @{ 'a.txt' = 'secret' }
        $null = Measure-Download
        Invoke-Git -C $lib update-ref refs/heads/main main~1
        Invoke-Git -C $lib branch --move edge edge/1
        Invoke-Git -C $lib symbolic-ref HEAD refs/heads/edge/1
        Measure-Download | Should -BeLessThan 5KB
        (Invoke-Git -C lib branch --show-current), (Invoke-Git -C lib show origin/main:a.txt) | Should -Be edge/1, one
        (Invoke-Program git '-C', lib, cat-file, '-e', $dropped).ExitCode | Should -Not -Be 0
        (Invoke-Program git '--git-dir', (Get-Mirror), cat-file, '-e', $dropped).ExitCode | Should -Not -Be 0
    }

    It 'rebuilds a mirror with <Damage>' -ForEach @(
        @{ Damage = 'one wrong byte in its history'; Make = { $bytes = [IO.File]::ReadAllBytes($pack); $bytes[100KB] = $bytes[100KB] -bxor 1; Set-File $pack $bytes } }
        @{ Damage = 'a missing pack'; Make = { Remove-Item $pack -Force } }
        @{ Damage = 'garbage for refs'; Make = { Set-File $mirror/packed-refs 'garbage' } }
        @{ Damage = 'a record that leads outside'; Make = { Add-Content $mirror/externals-mirror '0:00000000 ../../outside' } }
        @{ Damage = 'a file in its place'; Make = { Remove-Item $mirror -Recurse -Force; Set-File $mirror 'a file' } }
    ) {
        $null = Measure-Download
        $mirror = Get-Mirror
        $pack = (Get-Item $mirror/objects/pack/*.pack).FullName
        & $Make
        Measure-Download | Should -BeGreaterThan 200KB
        Measure-Download | Should -BeLessThan 5KB
    }

    It 'heeds neither the settings nor the owner of the mirror, and clears what a kill left in it' {
        $null = Measure-Download
        if ([Environment]::IsPrivilegedProcess -and -not $IsWindows) { Invoke-Native chown '-R', nobody, $env:EXTERNALS_CACHE }
        Add-Content "$(Get-Mirror)/config" '[this is not valid'
        Set-File "$(Get-Mirror)/objects/pack/.pack.12345678.externals-tmp" 'half'
        $null = Add-GitCommit $lib @{ 'a.txt' = 'two' }
        Measure-Download | Should -BeLessThan 5KB
        Get-Leftover $env:EXTERNALS_CACHE | Should -BeNullOrEmpty
    }

    It 'is downloaded once by several processes at once' {
        $relay.ResetCounts()
        $children = 1..3 | ForEach-Object { Enter-Workspace; Start-PowerShell '(Update-Externals).Action; git -C lib fsck --full --no-progress' }
        $children.ForEach{ Wait-Program $_ }.ForEach{ "$($_.Output)$($_.Error)" } | Should -Be (@('CheckedOut') * 3)
        $relay.BytesFromServer | Should -BeLessThan 300KB
    }

    It 'warns and goes on where the cache cannot be written' {
        Set-File $env:EXTERNALS_CACHE 'a file'
        Enter-Workspace
        (Update-Externals -WarningVariable said -WarningAction SilentlyContinue).Action | Should -Be CheckedOut
        "$said" | Should -BeLike '*EXTERNALS_CACHE was not updated*'
    }

    It 'leaves the cache out for <Case>' -ForEach @(
        @{ Case = 'a shallow clone'; Section = { $url, 'git_opts_co = --depth=1' } }
        @{ Case = 'a repository on disk'; Section = { $lib } }
    ) {
        Measure-Download (& $Section) | Should -BeLessThan 5KB
        $env:EXTERNALS_CACHE | Should -Not -Exist
    }

    It 'is a plain clone with <Key>' -ForEach @(
        @{ Key = 'transfer.fsckObjects'; Value = 'true' }
        @{ Key = 'remote.origin.fetch'; Value = '+refs/notes/*:refs/notes/*' }
        @{ Key = 'remote.origin.partialCloneFilter'; Value = 'blob:none' }
        @{ Key = 'transfer.hideRefs'; Value = 'refs/heads/edge' }
    ) {
        Invoke-Git config --global $Key $Value
        try { $null = Measure-Download } finally { Invoke-Git config --global --unset $Key }
        $env:EXTERNALS_CACHE | Should -Not -Exist
    }

    It 'is used with <Setting> in <Place>: <IsUsed>' -ForEach @(
        @{ Setting = 'transfer.fsckObjects'; Place = 'a conditional include'; IsUsed = $false }
        @{ Setting = 'transfer.fsckObjects'; Place = 'the template'; IsUsed = $false }
        @{ Setting = 'user.useConfigOnly'; Place = 'a conditional include'; IsUsed = $true }
    ) {
        $folder = New-Item -ItemType Directory "$env:HOME/$name"
        Invoke-Git config --file $folder/config $Setting true
        $key, $value = $Place -eq 'the template' ? ('init.templateDir', "$folder") : ('includeIf.gitdir:**.path', "$folder/config")
        Invoke-Git config --global $key $value
        try { $null = Measure-Download } finally { Invoke-Git config --global --unset $key }
        Test-Path $env:EXTERNALS_CACHE | Should -Be $IsUsed
    }

    It 'handles an empty repository, a missing branch and a relative path' {
        $null = New-GitRepository "empty$name"
        $null = Measure-Download "$($relay.Url)/empty$name.git"
        Enter-Workspace $url, 'branch = gone'
        Assert-ErrorId BranchNotFound { Update-Externals }
        $env:EXTERNALS_CACHE = 'cache'
        Assert-ErrorId InvalidArgument { Update-Externals } -Message '*full path*'
        Get-ChildItem -Force -Name | Should -Be .externals
    }

    It 'serves submodules too' {
        $outer = New-GitRepository "outer$name" @{ 'b.txt' = 'one' }
        Enter-Workspace
        Invoke-Git clone --quiet $outer outer
        Invoke-Git -C outer submodule --quiet add "$url" inner
        Invoke-Git -C outer config --file .gitmodules submodule.inner.url "../$name.git"
        Invoke-Git -C outer commit --quiet --all --message Inner
        Invoke-Git -C outer push --quiet
        $null = Measure-Download "$($relay.Url)/outer$name.git"
        Measure-Download "$($relay.Url)/outer$name.git" | Should -BeLessThan 5KB
        (Get-File lib/inner/a.txt), (Invoke-Git -C lib/inner remote get-url origin) | Should -Be one, $url
    }
}

Describe 'The cache in trouble' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $env:EXTERNALS_CACHE = Join-Path (Get-Sandbox).Root cache
    }

    It 'gives nothing to a user who has lost access, and holds no password' {
        $null = New-Library
        $server = Start-Apache @{ ann = 'secret' }
        $relay = Start-Relay $server
        $url = "$($relay.Url)/git/lib.git".Replace('://', '://ann:secret@')
        $null = Measure-Download
        (Get-ApacheRequest $server { Measure-Download | Should -BeLessThan 5KB }).IsGit | Should -Be $false, $false
        Get-ChildItem $env:EXTERNALS_CACHE -Recurse -File | Select-String secret | Should -BeNullOrEmpty

        Set-File $server.Passwords
        Enter-Workspace
        Assert-ErrorId AuthenticationFailed { Update-Externals }
        Get-ChildItem -Force -Name | Should -Be .externals
    }

    It 'outlives a kill while it is filled' {
        $null = New-Library
        $relay = Start-Relay (Start-GitDaemon)
        $url = "$($relay.Url)/lib.git"
        Enter-Workspace
        $path = $env:PATH
        Watch-ProgramCall 'case $1 in pack-refs) exec sleep 120 ;; esac'
        $child = Start-PowerShell 'Update-Externals'
        $null = Wait-Until { Get-ProgramCall 'git pack-refs*' }
        Stop-Server $child
        $env:PATH = $path
        (Update-Externals).Action | Should -Be CheckedOut
        Get-Leftover (Get-Sandbox).Root | Should -BeNullOrEmpty
        Measure-Download | Should -BeLessThan 5KB
    }

    It 'stays whole when the disk is full' {
        $lib = New-Library
        $relay = Start-Relay (Start-GitDaemon)
        $url = "$($relay.Url)/lib.git"
        $null = Measure-Download
        $null = Add-GitCommit $lib @{ 'new.bin' = [Security.Cryptography.RandomNumberGenerator]::GetBytes(2MB) }

        # A limit on the size of files plays the full disk. git lifts it again, so that only the copy into the cache fails.
        Enter-Workspace
        $path = $env:PATH
        Watch-ProgramCall 'ulimit -S -f unlimited'
        $limit = 'trap "" XFSZ; ulimit -S -f 1024; DOTNET_EnableWriteXorExecute=0 exec "$@"'
        $script = "Import-Module '$ModuleManifest'; (Update-Externals).Action"
        $said = (Invoke-Program sh (@('-c', $limit, 'sh') + @(Get-PowerShellCommand) + '-NoProfile', '-NonInteractive', '-Command', $script)).Output
        $env:PATH = $path
        $said | Should -BeLike '*was not updated*CheckedOut'
        Get-Leftover $env:EXTERNALS_CACHE | Should -BeNullOrEmpty
        Measure-Download | Should -BeLessThan (2MB + 100KB)
    }

    It 'lets Git LFS fetch its files from the real address' {
        Invoke-Git lfs install --skip-repo | Out-Null
        $lib = New-GitRepository lib @{ '.gitattributes' = "*.psd filter=lfs -text`n" }
        Invoke-Git clone --quiet ([uri]::new("file://$lib").AbsoluteUri) author
        $null = Add-LocalCommit author art.psd 'a large picture'
        $null = Invoke-Git -C author lfs push origin main
        Invoke-Git -C author push --quiet --no-verify

        # Git LFS can read a repository on disk by itself, so insteadOf stands in for its server.
        $url = 'git://127.0.0.1:1/lib.git'
        Invoke-Git config --global "url.file://$lib.insteadOf" $url
        foreach ($turn in 1, 2) {
            Enter-Workspace
            $null = Update-Externals
            (Get-File lib/art.psd), (Invoke-ExternalsStatus lib).State | Should -Be 'a large picture', Clean
        }
        Get-Mirror | Should -HaveCount 1
    }
}
