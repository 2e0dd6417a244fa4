BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'ConvertFrom-SvnExternals' {
    BeforeAll { Enter-Sandbox }

    It 'reads piped lines as one value, in either order of the fields' {
        $definitions = '# libraries', '', "-r 3 ^/lib@5 'my lib'`n", 'old -r7 http://Example.test:80/old' |
            ConvertFrom-SvnExternals -ParentUrl svn://example.test/repo/app -RepositoryRoot svn://example.test/repo

        $definitions | Should -BeOfType Externals.SvnExternalDefinition
        $definitions.ForEach{ $_.Line, $_.Target, $_.Url, $_.ResolvedUrl, $_.Revision, $_.PegRevision -join '|' } | Should -BeExactly @(
            '3|my lib|^/lib|svn://example.test/repo/lib|3|5'
            '4|old|http://Example.test:80/old|http://example.test/old|7|7'
        )
    }

    It 'reads what svn propget prints' {
        $url = New-SvnRepository app -Externals @{ trunk = '../lib lib', '', '^/tools@1 tools' }

        (Invoke-Svn propget svn:externals $url/trunk | ConvertFrom-SvnExternals -ParentUrl $url/trunk -RepositoryRoot $url).ResolvedUrl |
            Should -Be "$url/lib", "$url/tools"
    }

    It 'leaves ResolvedUrl null where a URL cannot be resolved' {
        $definitions = ConvertFrom-SvnExternals "^/lib a`nlib b" -ParentUrl svn://example.test/repo

        $definitions.Where{ $null -eq $_.ResolvedUrl }.Target | Should -Be a, b
    }

    It 'warns of text that was read in the wrong encoding' {
        Set-File latin.txt ([Text.Encoding]::Latin1.GetBytes("# note`n^/lib café"))

        $null = Get-Content latin.txt | ConvertFrom-SvnExternals -WarningVariable warning 3>$null
        "$warning" | Should -BeLike 'Line 2 *wrong encoding*'
    }

    It 'gives nothing for no text' {
        @('' | ConvertFrom-SvnExternals; @() | ConvertFrom-SvnExternals; ConvertFrom-SvnExternals $null) | Should -HaveCount 0
    }

    It 'refuses the whole value for one bad line, and names the line and the cause' {
        $result = Assert-ErrorId InvalidSvnExternals { '^/a a', '', '^/b ../b' | ConvertFrom-SvnExternals } -Message "*line 3*'..' segment*" -PassThru
        $result.Output | Should -HaveCount 0
    }

    It 'refuses a base that is no URL, and text past the limit' {
        Assert-ErrorId InvalidArgument { ConvertFrom-SvnExternals '^/a a' -RepositoryRoot repo }
        Assert-ErrorId LimitExceeded { , ('#' * 9MB) * 2 | ConvertFrom-SvnExternals }
    }
}

Describe 'ConvertTo-SvnExternals' {
    BeforeAll { Enter-Sandbox }

    It 'writes every definition that libsvn reads so that it is read back the same' {
        $cases = Get-Content $ProjectRoot/tests/Externals.Tests/Data/svn-externals-cases.json -Raw | ConvertFrom-Json
        $describe = { $_.Target, $_.Url, $_.Revision, $_.PegRevision -join '|' }
        $definitions = $cases.Where{ $_.valid }.text | ConvertFrom-SvnExternals

        $definitions.Count | Should -BeGreaterThan 200
        $definitions | ConvertTo-SvnExternals | ConvertFrom-SvnExternals | ForEach-Object $describe | Should -BeExactly $definitions.ForEach($describe)
    }

    It 'converts between the formats, also after serialization' {
        $copy = [Management.Automation.PSSerializer]::Deserialize(
            [Management.Automation.PSSerializer]::Serialize((ConvertFrom-SvnExternals 'lib -r 19 http://example.test/lib')))

        $copy | ConvertTo-SvnExternals | Should -BeExactly 'http://example.test/lib@19 lib'
        ConvertTo-SvnExternals $copy -Format Legacy | Should -BeExactly 'lib -r19 http://example.test/lib'
    }

    It 'writes <Line> for an external' -ForEach @(
        @{ Line = '-r3 ^/lib@5 a/lib'; Given = @{ Source = 'SvnProperty'; Repository = '^/lib'; Revision = '3'; PegRevision = '5' } }
        @{ Line = '../lib a/lib'; Given = @{ Source = 'SvnProperty'; Repository = '../lib'; DefinedIn = '.' } }
        @{ Line = 'svn://example.test/lib/trunk a/lib'; Given = @{ Source = 'SvnProperty'; Repository = '../lib'; DefinedIn = 'a' } }
        @{ Line = 'svn://example.test/lib/trunk@3 a/lib'; Given = @{ Source = 'Manifest'; Repository = 'svn://example.test/lib'; Revision = '3' } }
    ) {
        [pscustomobject]($Given + @{ Path = 'a/lib'; Scm = 'Svn'; Url = 'svn://example.test/lib/trunk' }) | ConvertTo-SvnExternals | Should -BeExactly $Line
    }

    It 'reports what it cannot write, and goes on' {
        $items = @(
            ConvertFrom-SvnExternals '^/relative a'
            [pscustomobject]@{ Path = 'b'; Scm = 'Git'; Url = 'https://example.test/b.git' }
            Get-Item .
            @{ Target = 'd'; Url = 'http://example.test/d' }
        )

        $result = Assert-ErrorId InvalidArgument { $items | ConvertTo-SvnExternals -Format Legacy } -PassThru
        $result.Errors | Should -HaveCount 3
        $result.Output | Should -BeExactly 'd http://example.test/d'
    }
}
