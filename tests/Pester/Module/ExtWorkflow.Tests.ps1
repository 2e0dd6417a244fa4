BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'ext with a main project in <Scm>' -ForEach @(
    @{ Scm = 'git'; First = 'main'; Second = 'next' }
    @{ Scm = 'svn'; First = 'current'; Second = 'branches/next' }
) {
    BeforeAll {
        function Get-Head([string] $Path) { Invoke-Git -C $Path rev-parse HEAD }
        function Get-Branch([string] $Path) {
            (Test-Path $Path/.git) ? (Invoke-Git -C $Path branch --show-current) : (Invoke-Svn info --show-item relative-url $Path).Substring(2)
        }
        function Test-Ignored([string] $Path) {
            if ($Scm -eq 'git') { return $Path -cin (Get-Content .gitignore) }
            (Split-Path $Path -Leaf) -cin (Invoke-Program svn propget, svn:ignore, ((Split-Path $Path) -replace '^$', '.')).Output.Split("`r`n".ToCharArray())
        }
        function Publish-Main {
            if ($Scm -eq 'git') { Invoke-Git add --all; Invoke-Git commit --quiet --message Change; Invoke-Git push --quiet $main HEAD }
            else { Invoke-Svn add --quiet --force .; Invoke-Svn commit --quiet --message Change }
        }
        function Switch-Natively([string] $Branch) { $Scm -eq 'git' ? (Invoke-Git checkout --quiet $Branch) : (Invoke-Svn switch --quiet $main/$Branch) }

        Enter-Sandbox
        $repositories = (Get-Sandbox).Repositories
        $rails = New-GitRepository rails @{ 'rails.txt' = 'old' }
        $oldRails = Get-Head $rails
        $null = Add-GitCommit $rails @{ 'rails.txt' = 'new' }

        $engines = Join-Path $repositories engines
        Move-Item (New-GitRepository engines @{ 'engines.txt' = 'main' }) $engines
        'edge', 'beta' | ForEach-Object { $null = Add-GitCommit $engines @{ 'engines.txt' = $_ } -Branch $_ }

        $list = New-GitRepository list @{ 'list.txt' = 'old' }
        $oldList = Get-Head $list
        $null = Add-GitCommit $list @{ 'list.txt' = 'new' }
        $bundle = Join-Path $repositories list.bundle
        Invoke-Git -C $list bundle create --quiet $bundle --all

        $keys = New-SvnRepository keys @{ 'keys.txt' = 'one' }
        $null = Add-SvnCommit $keys @{ 'keys.txt' = 'two' }
        $modules = New-SvnRepository modules @{ 'current/modules.txt' = 'current' }
        $null = Add-SvnCommit $modules -Copy @{ current = 'branches/two' }
        $null = Add-SvnCommit $modules @{ 'branches/two/modules.txt' = 'two' }

        # The main project is made with ext too. Its second branch drops one external, adds one, and moves two to other branches.
        $main = $Scm -eq 'git' ? (New-GitRepository shop) : (New-SvnRepository shop @{ 'current/' = ''; 'branches/' = '' })
        if ($Scm -eq 'git') { Invoke-Git init --quiet } else { Invoke-Svn checkout --quiet $main/current . }
        Set-File config/application.rb 'class Application < Rails::Application'
        $null = New-Item -ItemType Directory vendor/plugins
        $null = & {
            Assert-Ext touch_emptydirs
            Assert-Ext init -b $First
            Assert-Ext install ([uri]::new($rails, [UriKind]::Absolute).AbsoluteUri)
            Assert-Ext install $bundle
            Assert-Ext install $engines -b edge vendor/plugins/engines
            Assert-Ext install --svn ($IsWindows ? $keys : $keys.Replace('///', '////'))
            Assert-Ext install --svn $modules -b current modules
            Publish-Main
            if ($Scm -eq 'git') { Invoke-Git checkout --quiet -b $Second } else { Invoke-Svn copy --message Branch $main/$First $main/$Second; Switch-Natively $Second }
            Assert-Ext uninstall -f rails
            Assert-Ext install $bundle -r $oldList vendor/plugins/pinned
            Set-File .externals (Get-File .externals).Replace('= edge', '= beta').Replace('= current', '= branches/two')
            Publish-Main
        }
    }

    BeforeEach {
        Set-Location (New-Item -ItemType Directory (Join-Path (Get-Sandbox).Root (New-Guid)))
        $null = Assert-Ext checkout "--$Scm" $main -b $First shop
        Set-Location shop
    }

    It 'checks out every external, ignored, in files that the Ruby ext reads' {
        Get-File vendor/rails/rails.txt | Should -Be 'new'
        Get-File vendor/plugins/list/list.txt | Should -Be 'new'
        Get-File vendor/plugins/keys/keys.txt | Should -Be 'two'
        '.', 'vendor/plugins/engines', 'modules' | ForEach-Object { Get-Branch $_ } | Should -Be $First, 'edge', 'current'

        $manifest = Read-AsRubyExt
        $manifest.Keys | Should -Be '.', 'vendor/rails', 'vendor/plugins/list', 'vendor/plugins/engines', 'vendor/plugins/keys', 'modules'
        $manifest['.'].scm, $manifest['.'].type, $manifest['.'].repository | Should -Be $Scm, 'rails', ($Scm -eq 'svn' ? $main : $null)
        $manifest.modules.repository, $manifest.modules.branch | Should -Be $modules, 'current'
        @($manifest.Keys).Where{ -not (Test-Ignored $_) } | Should -Be '.'
    }

    It 'prints the status of each, with the main project only for the long command' {
        Set-File modules/modules.txt changed
        Set-File vendor/rails/new.txt new
        $status = Assert-Ext status
        ($status -like 'status for *')[0] | Should -Be 'status for .:'
        ($status -like 'status for *').Count, ((Assert-Ext st) -like 'status for *').Count | Should -Be 6, 5
        $status | Should -Contain '?       vendor/rails/new.txt'
        (Assert-Ext st modules) -join '|' | Should -BeLike '|status for modules:|Modified*|M       modules/modules.txt'
    }

    It 'follows a main project that was switched behind its back, and restores deleted folders' {
        Switch-Natively $Second
        Assert-Ext up | Should -Not -Match 'WARNING|rails'
        'vendor/plugins/engines', 'modules' | ForEach-Object { Get-Branch $_ } | Should -Be 'beta', 'branches/two'
        Get-Head vendor/plugins/pinned | Should -Be $oldList
        Test-Ignored vendor/rails | Should -BeFalse
        $null = Assert-Ext update

        Remove-Item vendor/rails, vendor/plugins/keys/* -Recurse -Force
        Switch-Natively $First
        $null = Assert-Ext co keys
        (Test-Path vendor/plugins/keys/keys.txt), (Test-Path vendor/rails) | Should -Be $true, $false
        $null = Assert-Ext co
        Get-File vendor/rails/rails.txt | Should -Be 'new'
        '.', 'vendor/plugins/engines', 'modules' | ForEach-Object { Get-Branch $_ } | Should -Be $First, 'edge', 'current'
    }

    It 'switches, and warns only of the folders that this switch dropped' {
        $result = Invoke-Ext switch $Second
        $result.ExitCode, $result.Error | Should -Be 0, ''
        @($result.Output -clike 'WARNING:*').Count | Should -Be 1
        $result.Output -match 'rm' | Should -Be '  rm -r vendor/rails'
        '.', 'vendor/plugins/engines', 'modules' | ForEach-Object { Get-Branch $_ } | Should -Be $Second, 'beta', 'branches/two'
        Get-File vendor/rails/rails.txt | Should -Be 'new'

        $again = Assert-Ext switch $Second
        $again[0] | Should -Be "Already on branch $Second"
        $again | Should -Not -Match 'WARNING|rm'

        Remove-Item vendor/rails, vendor/plugins/pinned -Recurse -Force
        Assert-Ext switch $First | Should -Not -Match 'WARNING|rm'
        (Get-File vendor/rails/rails.txt), (Get-File modules/modules.txt) | Should -Be 'new', 'current'
    }

    It 'creates an unknown branch under git only' {
        $result = Invoke-Ext switch branches/idea
        if ($Scm -eq 'git') {
            $result.ExitCode, (Get-Branch .), (Invoke-Git for-each-ref '--format=[%(upstream)]' refs/heads/branches/idea) | Should -Be 0, 'branches/idea', '[]'
            $null = Assert-Ext update
        }
        else {
            $result.ExitCode, (Get-Branch .), (Invoke-Svn list $main/branches) | Should -Be 1, $First, 'next/'
        }
    }

    It 'freezes at a revision or at what is checked out, and unfreezes' {
        $null = Assert-Ext freeze list $oldList
        Assert-Ext freeze vendor/plugins/keys 1 | Should -Be 'Froze vendor/plugins/keys at 1'
        (Get-Head vendor/plugins/list), (Invoke-Svn info --show-item revision vendor/plugins/keys) | Should -Be $oldList, '1'

        Invoke-Git -C vendor/plugins/engines checkout --quiet beta
        Invoke-Svn switch --quiet $modules/branches/two modules
        $null = 'engines', 'modules' | ForEach-Object { Assert-Ext freeze $_ }
        $manifest = Read-AsRubyExt
        $manifest['vendor/plugins/engines'].branch, $manifest['vendor/plugins/engines'].revision | Should -Be 'beta', (Invoke-Git -C $engines rev-parse beta)
        $manifest.modules.branch, $manifest.modules.revision | Should -Be 'branches/two', '3'

        $null = Assert-Ext freeze modules 2
        Get-File modules/modules.txt | Should -Be 'current'
        $null = 'modules', 'list', 'rails' | ForEach-Object { Assert-Ext unfreeze $_ }
        (Get-File modules/modules.txt), (Get-File vendor/plugins/list/list.txt), (Read-AsRubyExt).modules.revision | Should -Be 'two', 'new', $null
    }

    It 'uninstalls, and deletes the files only with -f, whatever they hold' {
        Set-File vendor/plugins/keys/work.txt work
        $null = (Assert-Ext uninstall list), (Assert-Ext uninstall -f keys)
        (Test-Path vendor/plugins/list/list.txt), (Test-Path vendor/plugins/keys) | Should -Be $true, $false
        'list', 'keys', 'engines' | ForEach-Object { Test-Ignored vendor/plugins/$_ } | Should -Be $false, $false, $true
        (Read-AsRubyExt).Keys | Should -Be '.', 'vendor/rails', 'vendor/plugins/engines', 'modules'
    }

    It 'exports with little history, and again in the exported tree' {
        $null = Assert-Ext -w .. export -s $Scm $main -b $Second out
        Set-Location ../out
        (Get-File vendor/plugins/pinned/list.txt), (Get-File vendor/plugins/engines/engines.txt), (Get-File modules/modules.txt) | Should -Be 'old', 'beta', 'two'
        Get-ChildItem -Recurse -Force -Filter .svn | Should -BeNullOrEmpty

        Set-File .externals (Get-File ../shop/.externals)
        Remove-Item vendor, modules -Recurse -Force
        $null = (Assert-Ext ex rails), (Assert-Ext ex)
        Invoke-Git -C vendor/rails rev-list HEAD | Should -Not -Contain $oldRails
        (Get-File vendor/rails/rails.txt), (Get-File modules/modules.txt) | Should -Be 'new', 'current'
    }

    It 'gets what a colleague has published, with update but not with up' {
        $null = Assert-Ext checkout $main --branch=$First colleague
        Push-Location colleague
        $null = (Assert-Ext install $rails vendor/extra), (Assert-Ext freeze extra $oldRails)
        Publish-Main
        Pop-Location
        $null = Add-GitCommit $engines @{ 'engines.txt' = 'newer' } -Branch edge

        $null = Assert-Ext up
        (Get-File vendor/plugins/engines/engines.txt), (Test-Path vendor/extra) | Should -Be 'newer', $false
        $null = Assert-Ext update
        Get-Head vendor/extra | Should -Be $oldRails
    }
}
