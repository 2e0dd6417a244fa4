BeforeAll {
    Import-Module $PSScriptRoot/../Support
    $realEnvironment = [Environment]::GetEnvironmentVariables()

    function Assert-Success([psobject] $Run) { $Run.ExitCode | Should -Be 0 -Because "$($Run.Output)`n$($Run.Error)" }

    function Install-FromPackage([string] $Modules) {
        $feed = (New-Item feed -ItemType Directory).FullName
        Assert-Success (Invoke-PowerShell -NoImport -ArgumentList $ProjectRoot, $feed, $Modules {
                $root, $feed, $modules = $args
                & "$root/.build/Pack.ps1" $feed
                $name = "Tests$PID"
                Register-PSResourceRepository $name $feed -Trusted
                try {
                    # On Windows the user's modules folder cannot be moved into the sandbox; saving unpacks in the same way.
                    if ($IsWindows) { Save-PSResource Externals -Repository $name -Path $modules -IncludeXml }
                    else { Install-PSResource Externals -Repository $name -Reinstall }
                }
                finally {
                    Unregister-PSResourceRepository $name
                }
            })
    }

    function Install-FromClone([string] $Modules) {
        # The files as they are now, committed or not.
        $origin = New-GitRepository Externals
        Invoke-Git -C $ProjectRoot --git-dir $origin --work-tree $ProjectRoot add --all
        Invoke-Git -C $ProjectRoot --git-dir $origin --work-tree $ProjectRoot commit --quiet --message Snapshot
        Invoke-Git clone --quiet ([uri]::new($origin, [UriKind]::Absolute).AbsoluteUri) 'a clone'

        # NuGet's sources and cache are in the real home. Build servers would outlive the sandbox.
        $env:HOME, $env:APPDATA, $env:XDG_CONFIG_HOME = $realEnvironment['HOME', 'APPDATA', 'XDG_CONFIG_HOME']
        $env:MSBUILDDISABLENODEREUSE, $env:UseSharedCompilation, $env:RunAnalyzers = '1', 'false', 'false'
        Assert-Success (Invoke-PowerShell { & './a clone/build.ps1' Install -Path $args[0]; exit $LASTEXITCODE } $Modules -NoImport -TimeoutSeconds 600)
        $env:HOME = $env:APPDATA = (Get-Sandbox).Home
        $env:XDG_CONFIG_HOME = $null
        Remove-Item 'a clone' -Recurse -Force
    }
}

Describe 'The module, installed from <From>' -ForEach @(
    @{ From = 'its package with PSResourceGet'; Install = 'Install-FromPackage' }
    @{ From = 'a clone in a path with a space'; Install = 'Install-FromClone' }
) {
    BeforeAll {
        Enter-Sandbox
        $env:XDG_DATA_HOME = Join-Path (Get-Sandbox).Home .local share
        $modules = (New-Item (Join-Path $env:XDG_DATA_HOME powershell Modules) -ItemType Directory).FullName
        $env:PSModulePath = $modules, (Join-Path $PSHOME Modules) -join [IO.Path]::PathSeparator
        & $Install $modules
        $installed = (Get-ChildItem (Join-Path $modules Externals)).FullName

        $git, $svn = (New-GitRepository one @{ 'a.txt' = 'git' }), (New-SvnRepository two @{ 'a.txt' = 'svn' })
        $app = New-GitRepository app @{
            '.externals' = '[.]', 'scm = git', '[one]', "repository = $git", 'scm = git', '[two]', "repository = $svn", 'scm = svn'
            '.gitignore' = 'one', 'two'
        }
    }

    It 'loads by itself, checks out and reports status' {
        $child = Invoke-PowerShell -NoImport -ArgumentList $app {
            $null = Invoke-ExternalsCheckout $args[0] app
            Set-Content app/two/a.txt edited
            Invoke-ExternalsStatus -Root app | Sort-Object Path | ForEach-Object { "$($_.Path) $($_.State)" }
            (Get-Module Externals).ModuleBase
        }
        Assert-Success $child
        $child.Output -split '\r?\n' | Should -Be '. Clean', 'one Clean', 'two Modified', $installed
    }

    It 'runs the page Getting started, outside the checkout' {
        $child = Invoke-PowerShell -NoImport -ArgumentList $ProjectRoot {
            $null = & "$($args[0])/tests/Pester/Manual/InvokePage.ps1" "$($args[0])/docs/getting-started.md"
            (Get-Module Externals).ModuleBase
        }
        Assert-Success $child
        $child.Output | Should -Be $installed
        Get-Content externals-practice/colleague/lib/engine/engine.txt | Should -Be 'The engine'
    }

    It 'has its help and its views' {
        $child = Invoke-PowerShell -NoImport -ArgumentList $app {
            $null = Invoke-ExternalsCheckout $args[0] viewed
            (Get-Help Invoke-ExternalsStatus).examples.example[0].code
            Invoke-ExternalsStatus -Root viewed | Out-String -Width 80
        }
        Assert-Success $child
        $child.Output | Should -Match 'Invoke-ExternalsStatus'
        $child.Output | Should -Match '(?m)^one +Git +Clean'
    }

    It 'has launchers that run from another shell' {
        $scripts = Join-Path $installed module scripts
        $suffix = $IsWindows ? '.cmd' : ''
        Assert-Success (Invoke-Program "$scripts/ext$suffix" checkout, $app, launched)
        (Get-File launched/one/a.txt), (Get-File launched/two/a.txt) | Should -Be 'git', 'svn'
        'repoexternals', 'repair-externals-dump' | ForEach-Object { (Invoke-Program "$scripts/$_$suffix" '--help').Output | Should -Match $_ }
    }

    It 'carries each page that its README links to' {
        $links = [regex]::Matches((Get-Content -Raw -LiteralPath "$installed/README.md"), '\]\(([^):#]+)[)#]').ForEach{ $_.Groups[1].Value }
        $links | Should -Contain docs/undo.md
        $links.Where{ -not (Test-Path -LiteralPath "$installed/$_") } | Should -BeNullOrEmpty
    }

    It 'carries each licence text that its notices name' {
        $named = [regex]::Matches((Get-Content -Raw -LiteralPath "$installed/module/THIRD-PARTY-NOTICES.md"), '`([^`]+\.txt)`').ForEach{ $_.Groups[1].Value }
        $named | Should -Contain bin/licenses/libgit2.txt
        $named | ForEach-Object { (Get-Item -LiteralPath "$installed/module/$_").Length | Should -BeGreaterThan 900 }
    }

    It 'has a notice for every library that it ships' {
        $rows = (Get-Content -LiteralPath "$installed/module/THIRD-PARTY-NOTICES.md") -like '| *'
        $patterns = [regex]::Matches("$($rows.ForEach{ $_.Split('|')[2] })", '`(.+?)`').ForEach{ $_.Groups[1].Value }
        $shipped = (Get-ChildItem -LiteralPath "$installed/module/bin" -Recurse -File).Name -notmatch '^Externals\.|\.txt$'
        $shipped | Should -Contain SharpSvn.dll
        $shipped | Where-Object { $name = $_; -not $patterns.Where{ $name -like $_ } } | Should -BeNullOrEmpty

        # SharpSvn lists what is compiled into it, in its description.
        $bytes = [IO.File]::ReadAllBytes("$installed/module/bin/sharpsvn/x64/SharpSvn.dll")
        $list = [regex]::Match([Text.Encoding]::Latin1.GetString($bytes), 'compiled statically with (.+?)\. If available').Groups[1].Value
        $included = $list -split ', | and ' -replace ' \d.*'
        $included | Should -Contain subversion
        $libraries = $rows.ForEach{ $_.Split('|')[1] }
        $included | Where-Object { -not ($libraries -match " $_[ ,]") } | Should -BeNullOrEmpty
    }

    It 'holds native libraries only for the platforms that PowerShell runs on' {
        $runtimes = (Get-ChildItem -LiteralPath "$installed/module/bin/runtimes").Name
        $runtimes | Sort-Object | Should -Be (
            'linux-arm', 'linux-arm64', 'linux-musl-arm', 'linux-musl-arm64', 'linux-musl-x64', 'linux-x64', 'osx-arm64', 'osx-x64',
            'win-arm64', 'win-x64', 'win-x86' | Sort-Object)
    }
}

Describe 'The package, unpacked by hand as the manual says' {
    It 'is a module that imports, with what a gallery shows' {
        Enter-Sandbox
        $child = Invoke-PowerShell -NoImport -ArgumentList $ProjectRoot {
            $package = & "$($args[0])/.build/Pack.ps1" $PWD.Path
            [IO.Compression.ZipFile]::ExtractToDirectory($package, "$PWD/modules/Externals")
            $env:PSModulePath = "$PWD/modules"
            Import-Module Externals
            (ConvertFrom-SvnExternals '^/lib lib').Target
            ([xml](Get-Content modules/Externals/Externals.nuspec)).package.metadata.tags
        }

        Assert-Success $child
        $target, $tags = $child.Output -split '\r?\n'
        $target | Should -Be lib
        'PSEdition_Core', 'Windows', 'Linux', 'git', 'subversion' | ForEach-Object { -split $tags | Should -Contain $_ }
    }
}

Describe 'The module, beside an older LibGit2Sharp' {
    BeforeAll {
        Invoke-Native dotnet publish, "$PSScriptRoot/OlderLibGit2Sharp/OlderLibGit2Sharp.csproj", '--disable-build-servers', '--artifacts-path',
            "$ProjectRoot/artifacts/older-libgit2sharp", '--output', "$TestDrive/older"
        Enter-Sandbox
        Invoke-Git init --quiet
        Set-File .externals '[.]', 'scm = git'
    }

    It 'uses its own copy and leaves the other working, when <Order>' -ForEach @(
        @{ Order = 'the other is loaded first'; Steps = '& $other; & $ours' }
        @{ Order = 'the other is loaded last'; Steps = '& $ours; & $other' }
    ) {
        $child = Invoke-PowerShell -ArgumentList "$TestDrive/older" -Script ({
                $folder = $args[0]
                $ours = { "ours $((Invoke-ExternalsStatus).Changes.Path)" }
                $other = {
                    Add-Type -LiteralPath "$folder/LibGit2Sharp.dll"
                    "other $([LibGit2Sharp.Repository]::new($PWD.Path).RetrieveStatus([LibGit2Sharp.StatusOptions]::new()).Untracked.FilePath)"
                }
                $copies = { "copies $(@([AppDomain]::CurrentDomain.GetAssemblies().FullName -like 'LibGit2Sharp,*' | Select-Object -Unique).Count)" }
            }.ToString() + "$Steps; & `$copies")
        Assert-Success $child
        $child.Output -split '\r?\n' | Sort-Object | Should -Be 'copies 2', 'other .externals', 'ours .externals'
    }
}
