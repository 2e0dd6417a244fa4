BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Get-ExternalsItem over <Server>' -ForEach @(
    @{ Server = 'file' }
    @{ Server = 'svnserve' }
    if (-not $IsWindows) { @{ Server = 'Apache' } }
) {
    BeforeAll {
        Enter-Sandbox
        $null = New-SvnRepository other @{ 'o.txt' = 'other'; 'same/same' = 'a file named as its folder' }
        $repo = New-SvnRepository repo -Files @{
            'app/a.txt' = 'a'; 'app/a/é b.txt' = 'e'; 'app/a-z/' = ''; 'app/at@dir/in@file' = 'at'; 'app/large.bin' = [Security.Cryptography.RandomNumberGenerator]::GetBytes(1MB)
            'lib/lib.txt' = 'one'; 'lib/sub/sub.txt' = 'sub'; 'deep/deep.txt' = 'deep'; 'empty/' = ''
        } -Externals @{ lib = '^/deep deep'; 'lib/sub' = '^/deep deeper' }
        $null = Add-SvnCommit $repo @{ 'lib/lib.txt' = 'second' } -Author ann -Externals @{
            'app' = '^/lib vendor/lib', '^/lib@1 old', '^/lib/lib.txt renamed.txt', '^/../other other', '^/../other/same same', '^/empty empty', '../app/a inside'
            'app/at@dir' = '^/deep at@target', '^/app/a.txt again.txt'
        }
        $null = Invoke-Svn lock --username ann "$repo/lib/sub/sub.txt"
        $backend = switch ($Server) { svnserve { Start-SvnServer } Apache { Start-Apache } }
        $url = switch ($Server) { file { $repo } svnserve { "$($backend.Url)/repo" } Apache { "$($backend.SvnUrl)/repo" } }
    }

    It 'gives the entries of svn list --include-externals at depth <_>' -ForEach 'Empty', 'Files', 'Immediates', 'Infinity' {
        $xml = [xml](Invoke-Svn list --include-externals --xml --depth $_.ToLowerInvariant() "$url/app")
        $expected = foreach ($entry in $xml.SelectNodes('//entry')) {
            $external = $entry.ParentNode
            $name = $external.GetAttribute('target') -like '*.txt' ? $external.GetAttribute('target') : $entry['name'].InnerText.Split('/')[-1]
            $external.GetAttribute('parent_url'), $external.GetAttribute('target'), $name, ($entry.kind -eq 'dir'), $entry['size'].InnerText,
            $entry.commit.revision, $entry.commit.author, ([datetimeoffset]$entry.commit.date).UtcTicks, $entry.SelectSingleNode('lock/owner').InnerText -join '|'
        }
        $actual = Get-ExternalsItem "$url/app" -Depth $_ | ForEach-Object {
            $_.ExternalParentUrl, $_.ExternalTarget, $_.Path.Split('/')[-1], ($_.Kind -eq 'Directory'), $_.Size, $_.Revision, $_.Author, $_.Date.Ticks, $_.LockOwner -join '|'
        }

        $actual | Sort-Object | Should -Be ($expected | Sort-Object)
        @($actual).Count -gt 0 | Should -Be ($_ -ne 'Empty')
    }

    It 'gives each file the path and size that a checkout has, by URL and from that checkout' {
        $null = Invoke-Svn checkout "$url/app" app
        $onDisk = Get-ChildItem app -Recurse -File | Where-Object FullName -NotMatch '\.svn' |
            ForEach-Object { "$([IO.Path]::GetRelativePath("$PWD/app", $_.FullName).Replace('\', '/')) $($_.Length)" } | Sort-Object
        foreach ($root in "$url/app", 'app') {
            Get-ExternalsItem $root -Recurse | Where-Object Kind -EQ File | ForEach-Object { "$($_.Path) $($_.Size)" } | Sort-Object | Should -Be $onDisk
        }
    }

    It 'lists its own items, then each external in line order, followed by those in it' {
        (Get-ExternalsItem "$url/app").Path | Should -Be @(
            'a', 'a-z', 'a.txt', 'at@dir', 'large.bin', 'vendor/lib/lib.txt', 'vendor/lib/sub', 'vendor/lib/deep/deep.txt'
            'old/lib.txt', 'old/sub', 'old/deep/deep.txt', 'renamed.txt', 'other/o.txt', 'other/same', 'same/same', 'inside/é b.txt')
        (Get-ExternalsItem "$url/app" -Recurse).Path[0..3] | Should -Be a, 'a/é b.txt', a-z, a.txt
    }

    It 'lists a folder with @ in its name, a single file and an old revision' {
        (Get-ExternalsItem "$url/app/at@dir").Path | Should -Be in@file, at@target/deep.txt, again.txt
        (Get-ExternalsItem "$url/app/a.txt" -Recurse).Path | Should -Be a.txt
        (Get-ExternalsItem "$url/lib" -Revision 1 -Depth Files).Size | Should -Be 3, 4
    }

    if ($Server -ne 'file') {
        It 'downloads no file, and needs no slower way to the properties' {
            $relay = Start-Relay $backend
            $said = Get-ExternalsItem $url.Replace($backend.Url, $relay.Url).Replace('/repo', '/repo/app') -Recurse -Verbose 4>&1
            $relay.BytesFromServer | Should -BeLessThan 500KB
            $said -like 'svn propget*--recursive*://*' | Should -BeNullOrEmpty
            $said -like '*svn update*' | Should -Not -BeNullOrEmpty
        }
    }
}

Describe 'Get-ExternalsItem' {
    BeforeEach { Enter-Sandbox }

    It 'names each external that fails, and lists the others' {
        $repo = New-SvnRepository repo @{ 'lib/f' = 'f' } -Externals @{ app = '^/gone dead', '^/lib@99 future', '^/../none nowhere', '^/lib live' }
        $result = Assert-ErrorId RepositoryNotFound, RevisionNotFound, RepositoryNotFound { Get-ExternalsItem "$repo/app" } -PassThru
        $result.Output.Path | Should -Be live/f
        $result.Errors.TargetObject.Path | Should -Be dead, future, nowhere
    }

    It 'ends, naming the cycle' {
        $repo = New-SvnRepository repo @{ 'x/x.txt' = 'x'; 'y/y.txt' = 'y' } -Externals @{ x = '^/y y'; y = '^/x x' }
        (Assert-ErrorId Cycle { Get-ExternalsItem "$repo/x" -Recurse } -Message '*. -> y -> y/x*' -PassThru).Output.Path | Should -Be x.txt, y/y.txt
        (Assert-ErrorId Cycle, Cycle { Get-ExternalsItem $repo -Recurse } -PassThru).Output.Path | Should -Be x, x/x.txt, y, y/y.txt, x/y/y.txt, y/x/x.txt
    }

    It 'lists the git and Subversion externals of a manifest, and nested manifests with -Recurse' {
        $icons = New-SvnRepository icons @{ 'trunk/icon.png' = 'icon' }
        $engine = New-GitRepository engine @{ 'src/engine.c' = 'engine'; '.externals' = "[icons]`nrepository = $icons`nbranch = trunk`n" }
        $frozen = Add-GitCommit $engine @{ 'src/engine.c' = 'frozen one' }
        $null = Add-GitCommit $engine @{ 'later.txt' = 'later' }
        $url = (Start-GitDaemon).Url
        $null = New-GitRepository app @{ '.externals' = "[lib/engine]`nrepository = $url/engine.git`nrevision = $frozen`n" }

        $items = Get-ExternalsItem "$url/app.git" -Recurse
        $items.Path | Should -Be .externals, lib/engine/.externals, lib/engine/src, lib/engine/src/engine.c, lib/engine/icons/icon.png
        $items[3] | ForEach-Object { $_.Size, $_.Revision, $_.ExternalParentUrl, $_.ExternalTarget } | Should -Be 10, $frozen, "$url/app.git", lib/engine
        $items[0].ExternalParentUrl, $items[0].ExternalTarget | Should -Be $null, $null
        (Get-ExternalsItem "$url/app.git" -Depth Infinity).Path | Should -Be $items.Path[0..3]
        (Get-ExternalsItem "$url/app.git" -Depth Files).Path | Should -Be .externals, lib/engine/.externals
    }

    It 'lists the project around the location, with an external that is not committed yet' {
        Invoke-Git clone --quiet (New-GitRepository app @{ 'src/app.txt' = 'app' }) app
        Set-Location app
        $null = Install-External (New-GitRepository lib @{ 'lib.txt' = 'lib' }) lib -NoCheckout
        Set-Location src
        (Get-ExternalsItem).Path | Should -Be src, lib/lib.txt
    }

    It 'lists only the externals of an exported tree, and says so' {
        Set-File .externals "[lib]`nrepository = $(New-GitRepository lib @{ 'lib.txt' = 'lib' })`n"
        (Get-ExternalsItem -WarningVariable warnings -WarningAction SilentlyContinue).Path | Should -Be lib/lib.txt
        $warnings | Should -BeLike '*only its externals*'
    }
}
