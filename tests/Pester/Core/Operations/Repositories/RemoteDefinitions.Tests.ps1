BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    function Format-Definition([Parameter(ValueFromPipeline)] [object] $External) {
        process { $External.Path, $External.Source, $External.DefinedIn, $External.Url, $External.Revision, $External.Parent -join '|' }
    }
}

Describe 'Get-Externals on a Subversion URL' {
    BeforeEach { Enter-Sandbox }

    It 'gives what a checkout gives, over <_>' -ForEach 'file', 'svnserve' {
        $plugin = New-GitRepository plugin @{ 'p.txt' = 'p' }
        $repo = New-SvnRepository repo @{ 'lib/f' = 'f'; 'deep/d' = 'd'; 'app/at@dir/x y/é.txt' = 'e' } -Externals @{ lib = '^/deep deep' }
        $url = $_ -eq 'file' ? $repo : "$((Start-SvnServer).Url)/repo"
        $null = Add-SvnCommit $repo @{ 'app/.externals' = "[plugin]`nrepository = $plugin`n" } -Externals @{
            'app' = "a $url/lib", '^/lib b'; 'app/at@dir' = "c -r 1 $url/lib", "-r1 $url/lib d"; 'app/at@dir/x y' = '^/lib/f@1 f'
        }
        $null = Invoke-Svn checkout "$url/app" app

        $remote = Get-Externals -Root "$url/app"
        $remote | Format-Definition | Should -Be (Get-Externals -Root app | Format-Definition)
        $remote.Path | Should -Be plugin, a, a/deep, b, b/deep, at@dir/c, at@dir/c/deep, at@dir/d, at@dir/d/deep, 'at@dir/x y/f'
        $remote.FullName | Where-Object { $_ } | Should -BeNullOrEmpty
        (Get-Externals b -Root "$url/app").Root | Should -Be "$url/app"
    }

    It 'reads an old revision by URL, by repository path and from a working copy that was renamed since' {
        $repo = New-SvnRepository repo @{ 'lib/f' = 'f' } -Externals @{ app = '^/lib old' }
        $null = Add-SvnCommit $repo -Externals @{ app = '^/lib new' }
        $null = Add-SvnCommit $repo -Copy @{ app = 'renamed' } -Delete app
        $null = Invoke-Svn checkout "$repo/renamed" copy

        (Get-Externals -Root "$repo/app" -Revision 1).Path | Should -Be old
        (Get-Externals -Root "$((Get-Sandbox).Repositories)/repo/app" -Revision r2).Path | Should -Be new
        (Get-Externals -Root copy -Revision 1).Path | Should -Be old
        Assert-ErrorId RevisionNotFound { Get-Externals -Root $repo -Revision 99 }
        Assert-ErrorId RepositoryNotFound { Get-Externals -Root "$repo/app" }
        Assert-ErrorId InvalidArgument { Get-Externals -Root $repo -Revision soon }
    }

    It 'names a dead external and a URL that cannot be resolved, and lists the rest' {
        $repo = New-SvnRepository repo @{ 'lib/f' = 'f' } -Externals @{ 'app/a' = '^/gone dead', '^/lib live'; 'app/b' = 'nonsense x' }
        $result = Assert-ErrorId RepositoryNotFound, UnresolvedUrl { Get-Externals -Root "$repo/app" } -PassThru
        $result.Output.Path | Should -Be a/dead, a/live, b/x
        "$($result.Errors[1])" | Should -BeLike "*'b', line 1*"
        "$($result.Errors[0])" | Should -BeLike 'a/dead:*'
    }

    It 'finds the properties in a tree whose folders cannot be checked out to scratch' {
        $repo = New-SvnRepository repo @{ 'lib/f' = 'f'; 'app/.git/x' = 'x' } -Externals @{ 'app/sub' = '^/lib lib' }
        (Get-Externals -Root "$repo/app").Path | Should -Be sub/lib
    }

    It 'takes the same few connections for any number of folders, and downloads no file' {
        $large = [byte[]]::new(1MB)
        [Random]::new(1).NextBytes($large)
        $files, $externals = @{ 'lib/a.txt' = 'a'; 'group/p1/trunk/large.bin' = $large }, @{}
        1..20 | ForEach-Object { $files["group/p$_/trunk/src/a.txt"] = 'a'; $externals["group/p$_/trunk"] = '^/lib lib', '^/group/p1/trunk/src shared' }
        $null = New-SvnRepository repo $files -Externals $externals
        $relay = Start-Relay (Start-SvnServer)

        (Get-Externals -Root "$($relay.Url)/repo/group").Count | Should -Be 40
        $relay.Connections | Should -BeLessOrEqual 6
        $relay.BytesFromServer | Should -BeLessThan 100KB

        $relay.ResetCounts()
        (Get-Externals -Root "$($relay.Url)/repo/group" -ThrottleLimit 1).Count | Should -Be 40
        $relay.PeakConnections | Should -Be 1
    }

    It 'signs in with -Credential' {
        $null = New-SvnRepository repo @{ 'lib/f' = 'f' } -Externals @{ 'app/sub' = '^/lib lib' }
        $url = "$((Start-SvnServer -Users @{ ann = 'secret' }).Url)/repo/app"
        Assert-ErrorId AuthenticationFailed { Get-Externals -Root $url }
        (Get-Externals -Root $url -Credential ([pscredential]::new('ann', [Net.NetworkCredential]::new('', 'secret').SecurePassword))).Path | Should -Be sub/lib
    }
}

Describe 'Get-Externals on a git repository' {
    BeforeEach { Enter-Sandbox }

    It 'follows properties always, and manifests with -Recurse, and cuts a cycle' {
        $svn = New-SvnRepository libs @{ 'deep/d' = 'd' } -Externals @{ icons = '^/deep deep' }
        $url = (Start-GitDaemon).Url
        $null = New-GitRepository engine @{ '.externals' = "[back]`nrepository = $url/app.git`n" }
        $null = New-GitRepository app @{ '.externals' = "[engine]`nrepository = ../engine.git`n[icons]`nrepository = $svn/icons`n" }

        (Get-Externals -Root "$url/app.git").Path | Should -Be engine, icons, icons/deep
        $result = Assert-ErrorId Cycle { Get-Externals -Root "$url/app.git" -Recurse } -PassThru
        $result.Output.Path | Should -Be engine, engine/back, icons, icons/deep
        $result.Output[0].Url | Should -Be "$url/engine.git"
    }

    It 'reads a commit, a short id, a tag and a branch, by URL, by path and from a working copy' {
        $app = New-GitRepository app @{ 'a.txt' = 'a' }
        $old = Add-GitCommit $app @{ '.externals' = "[old]`nrepository = ../lib.git`n" } -Tag v1
        $null = Add-GitCommit $app @{ '.externals' = "[edge]`nrepository = ../lib.git`n" } -Branch edge
        $null = Add-GitCommit $app @{ '.externals' = "[new]`nrepository = ../lib.git`n" }
        Invoke-Git clone --quiet $app copy

        foreach ($root in "$((Start-GitDaemon).Url)/app.git", $app, 'copy') {
            $paths = $old, $old.Substring(0, 8), 'v1', 'edge', 'HEAD' | ForEach-Object { (Get-Externals -Root $root -Revision $_).Path }
            $paths | Should -Be old, old, old, edge, new
            Assert-ErrorId RevisionNotFound { Get-Externals -Root $root -Revision nothing }
        }
    }

    It 'freezes a submodule at the commit of its gitlink' {
        $app = New-GitRepository app @{ '.gitmodules' = "[submodule `"lib`"]`n`tpath = vendor/lib`n`turl = ../lib.git`n" }
        Invoke-Git clone --quiet $app copy
        Invoke-Git -C copy update-index --add --cacheinfo "160000,$('a' * 40),vendor/lib"
        Invoke-Git -C copy commit --quiet --message Pin
        Invoke-Git -C copy push --quiet
        $url = (Start-GitDaemon).Url

        $submodule = Get-Externals -Root "$url/app.git"
        $submodule | Format-Definition | Should -Be "vendor/lib|GitModule|.gitmodules|$url/lib.git|$('a' * 40)|"
        $submodule.IsFrozen | Should -BeTrue
    }

    It 'leaves large files on a server that can filter' {
        $large = [byte[]]::new(1MB)
        [Random]::new(1).NextBytes($large)
        $app = New-GitRepository app @{ 'large.bin' = $large; '.externals' = "[lib]`nrepository = ../lib.git`n" }
        Invoke-Git -C $app config uploadpack.allowFilter true
        $relay = Start-Relay (Start-GitDaemon)

        (Get-Externals -Root "$($relay.Url)/app.git").Path | Should -Be lib
        $relay.Connections | Should -Be 2
        $relay.BytesFromServer | Should -BeLessThan 20KB
    }

    It 'refuses a transport that runs a command, and names a missing branch' {
        $lib = New-GitRepository lib @{ 'a.txt' = 'a' }
        $app = New-GitRepository app @{ '.externals' = "[a]`nrepository = ext::true`nscm = git`n[b]`nrepository = $lib`nbranch = none`n" }
        Assert-ErrorId UnsafeValue, BranchNotFound { Get-Externals -Root $app -Recurse }
    }

    It 'reads an address of the form user@host:path' -Tag Unix {
        $app = New-GitRepository app @{ '.externals' = "[lib]`nrepository = ../lib.git`n" }
        Set-File ssh.sh 'shift; exec sh -c "$1"'
        $env:GIT_SSH_COMMAND, $env:GIT_SSH_VARIANT = "sh '$PWD/ssh.sh'", 'simple'

        $lib = Get-Externals -Root "git@127.0.0.1:$app"
        $lib.Url, $lib.FullName | Should -Be "ssh://git@127.0.0.1$((Get-Sandbox).Repositories)/lib.git", $null
    }

    It 'finds nothing in an empty repository' {
        Get-Externals -Root (New-GitRepository empty) | Should -BeNullOrEmpty
    }
}
