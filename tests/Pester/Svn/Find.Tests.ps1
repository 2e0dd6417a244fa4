BeforeAll { Import-Module $PSScriptRoot/../Support }

Describe 'Finding trunks' {
    BeforeAll {
        Enter-Sandbox
        $files = @{ 'lib/trunk/lib.txt' = 'lib' }
        'app/trunk/sub/trunk', 'app/plugin/trunk', 'app/tags/1/trunk', 'deep/1/2/3/trunk', 'deep/1/2/3/4/trunk', 'lib/extra/trunk', 'my lib/Trunk' |
            ForEach-Object { $files["$_/"] = '' }
        $url = New-SvnRepository repo $files
        $all = 'app/plugin/trunk', 'app/trunk', 'deep/1/2/3/trunk', 'lib/extra/trunk', 'lib/trunk', 'my lib/Trunk'
        $notLib = $all -notlike 'lib/*'
        $script:lines = @($all[0..4].ForEach{ "$_ $url/$_" }) + "`"my lib/Trunk`" $url/my%20lib/Trunk"
        $launcher = Join-Path (Split-Path $ModuleManifest) module/scripts/repoexternals
    }

    Context 'with Find-External' {
        It 'emits an external for each, depth first' {
            $found = Find-External $url/
            $found.Path | Should -BeExactly $all
            $found[-2].Name, $found[-1].Scm, $found[-1].Repository, $found[-1].Url | Should -Be 'lib', 'Svn', "$url/my%20lib/Trunk", "$url/my%20lib/Trunk"
        }

        It 'searches the repository behind a working copy, or in a folder' {
            Invoke-Svn checkout --quiet --depth empty $url/lib 'copy [1]'
            (Find-External 'copy [1]').Url | Should -Be "$url/lib/extra/trunk", "$url/lib/trunk"
            (Find-External ([uri]$url).LocalPath).Path | Should -Be $all
        }

        It 'takes other patterns and depths' {
            (Find-External $url -Depth 2).Path | Should -Be 'app/trunk', 'lib/trunk', 'my lib/Trunk'
            (Find-External $url -Include '.*/tags/[^/]+$' -Exclude '.*/trunk').Path | Should -Be 'app/tags/1'
            (Find-External $url -Include '.*/my lib').Path, (Find-External $url -Include '.*/my%20lib').Path | Should -Be 'my lib', 'my lib'
        }

        It 'leaves a known project alone, given as <Line>' -ForEach @(
            @{ Line = 'x URL/lib/trunk' }, @{ Line = 'x -r 1 URL/lib/trunk/' }, @{ Line = 'URL/lib/trunk@1 x' }, @{ Line = '^/lib/trunk x' }, @{ Line = ' # x URL/lib' }
        ) {
            Set-File previous.txt '# A remark.', "## x $url/app", '', $Line.Replace('URL', $url)
            (Find-External $url -Previous previous.txt -WarningAction Stop).Path | Should -Be $notLib
        }

        It 'enters a known project that has a known project inside it' {
            ("a $url/lib/trunk", "b $url/lib/gone/trunk" | Find-External $url).Path -like 'lib/*' | Should -Be 'lib/extra/trunk'
        }

        It 'expands the templates, and needs no groups without them' {
            $known = "a $url/lib/trunk"
            ($known | Find-External $url -Include '(?P<all>.*)/(\w+)/trunk$' -MatchedTemplate '\g<all>/app' -ParentTemplate '\2').Path |
                Should -Be 'deep/1/2/3/trunk', 'lib/extra/trunk'
            ($known | Find-External $url -Include '.*/lib.*/trunk$').Path | Should -Be 'lib/extra/trunk'
        }

        It 'reads a previous file in <_>, and warns of a line that it cannot use' -ForEach 'utf8BOM', 'unicode', 'bigendianunicode' {
            Set-Content previous.txt "x $url/lib/trunk`r`nnonsense`r" -Encoding $_ -NoNewline
            (Find-External $url -Previous previous.txt -WarningVariable warned -WarningAction SilentlyContinue).Path | Should -Be $notLib
            "$warned" | Should -BeLike 'Line 2 of *previous.txt* is passed over, because *'
        }

        It 'takes piped externals as known, and nothing from an empty pipeline' {
            (Find-External $url | Where-Object Name -EQ lib | Find-External $url).Path | Should -Be $notLib
            (@() | Find-External $url).Path | Should -Be $all
        }

        It 'feeds ConvertTo-SvnExternals and Install-External, with <_>' -ForEach 'Manifest', 'SvnProperty' {
            Find-External $url/lib | ConvertTo-SvnExternals | Should -Be "$url/lib/extra/trunk extra/trunk", "$url/lib/trunk trunk"
            Invoke-Svn checkout --quiet (New-SvnRepository "for$_") $_
            $null = Find-External $url/lib | Install-External -Root $_ -Source $_
            Get-File $_/trunk/lib.txt | Should -Be 'lib'
            (Get-Externals -Root $_ | Find-External $url).Path | Should -Be $notLib
        }

        It 'needs one connection for a tree of ordinary size' {
            $relay = Start-Relay (Start-SvnServer)
            (Find-External "$($relay.Url)/repo").Path | Should -Be $all
            $relay.Connections | Should -Be 1
        }

        It 'gives up a huge tree early, and keeps to the limit on connections' {
            $huge = New-SvnRepository huge @{ 'g0/trunk/' = ''; '0/' = '' }
            1..5 | ForEach-Object { $null = Add-SvnCommit $huge -Copy @{ "$($_ - 1)" = $(foreach ($n in 1..8) { "$_/$n" }) } -Delete @($_ -gt 1 ? "$($_ - 2)" : @()) }
            Invoke-Native svnmucc (@('-U', $huge, '-m', 'Tag', 'rm', '4', 'mv', '5', 'g0/tags') + (1..6).ForEach{ 'mkdir', "g$_", 'mkdir', "g$_/trunk" }) | Out-Null
            $relay = Start-Relay (Start-SvnServer) -RoundTripMilliseconds 10

            (Find-External "$($relay.Url)/huge" -ThrottleLimit 2).Path | Should -Be (0..6).ForEach{ "g$_/trunk" }
            $relay.Connections | Should -Be 10
            $relay.PeakConnections | Should -Be 2
        }

        It 'signs in, and keeps a password out of its results' {
            $server = Start-SvnServer -Users @{ ann = 'secret' }
            (Find-External "$($server.Url)/repo/lib" -Credential ([pscredential]::new('ann', (ConvertTo-SecureString secret -AsPlainText)))).Count | Should -Be 2
            $found = Find-External "$($server.Url.Replace('://', '://ann:secret@'))/repo/lib" -Verbose 4>&1
            $found.Path -ne $null | Should -Be 'extra/trunk', 'trunk'
            "$found" | Should -Not -Match secret
        }

        It 'names what is wrong: <Id>' -ForEach @(
            @{ Id = 'InvalidPattern'; Call = { Find-External $url -Exclude '(' } }
            @{ Id = 'InvalidPattern'; Call = { Find-External $url -MatchedTemplate '\3' } }
            @{ Id = 'LimitExceeded'; Call = { Find-External $url -Include '(.*.*)*(.*)*\1\2[!?]' } }
            @{ Id = 'PathNotFound'; Call = { Find-External $url -Previous absent.txt } }
            @{ Id = 'PathNotFound'; Call = { Find-External absent } }
            @{ Id = 'ProjectNotFound'; Call = { Find-External . } }
            @{ Id = 'RepositoryNotFound'; Call = { Find-External $url/absent } }
            @{ Id = 'InvalidArgument'; Call = { 1 | Find-External $url } }
        ) {
            (Assert-ErrorId $Id $Call -PassThru).Output | Should -BeNullOrEmpty
        }
    }

    Context 'with repoexternals' {
        It 'prints the legacy lines and nothing else' {
            repoexternals $url *>&1 | Should -BeExactly $lines
            $LASTEXITCODE | Should -Be 0
        }

        It 'reads the options <_>' -ForEach '-d 2 -e .*/app -s 1', '-d2 -e.*/app -s1', '--depth=2 --exclude=.*/app --pool-size=1', '--dep 2 --ex .*/app --' {
            $words = -split $_
            repoexternals @words $url | Should -Be $lines[4, 5]
        }

        It 'takes piped lines for -p -, and templates' {
            $lines[4] | repoexternals $url -p - -i '(.*)/(lib.*)/trunk$' -m '\1/lib' -t '\2' | Should -BeNullOrEmpty
            $lines[4] | repoexternals $url --previous=- --include '(.*)/(lib.*)/trunk$' --matched-template '\1/lib' --parent-template '\1/lib' | Should -Be $lines[3]
        }

        It 'appends to its previous file' {
            Set-Content known.txt $lines[0]
            repoexternals -p known.txt $url >> known.txt
            Get-Content known.txt | Should -Be $lines
        }

        It 'logs more for each -v' {
            $once, $twice = (Invoke-Captured { repoexternals -v $url }), (Invoke-Captured { repoexternals -vv $url })
            $once.Output, $twice.Output | ForEach-Object { $_ | Should -Be $lines }
            "$($once.Errors)" | Should -BeLike "*Found $url/lib/trunk*"
            "$($once.Errors)" | Should -Not -BeLike '*Skipping*'
            "$($twice.Errors)" | Should -BeLike "*Skipping $url/app/tags, which is excluded*"
        }

        It 'ends with <Code> for <Line>' -ForEach @(
            @{ Line = ''; Code = 2; Says = 'give one URL' }
            @{ Line = '-x URL'; Code = 2; Says = 'no such option: -x' }
            @{ Line = '--p=1 URL'; Code = 2; Says = '--p could be --parent-template or --pool-size or --previous' }
            @{ Line = 'URL -d'; Code = 2; Says = '-d needs a value' }
            @{ Line = '-d x URL'; Code = 2; Says = 'whole number' }
            @{ Line = '-s 0 URL'; Code = 2; Says = '1 or more' }
            @{ Line = '-i ( URL'; Code = 1; Says = 'never closed' }
            @{ Line = 'URL/absent'; Code = 1; Says = 'Check the URL' }
        ) {
            $words = @((-split $Line) -replace 'URL', $url)
            $result = Invoke-Captured { repoexternals @words }
            $LASTEXITCODE, $result.Output.Count, $result.Terminated | Should -Be $Code, 0, $false
            "$($result.Errors)" | Should -BeLike "*$Says*"
        }

        It 'has help' {
            (repoexternals -h)[0] | Should -Be 'usage: repoexternals [options] url_or_path'
            (Get-Help repoexternals).Synopsis | Should -BeLike 'Prints an svn:externals line*'
        }

        It 'works from sh, appending to its previous file and reading standard input' -Tag Unix {
            Set-File sh.txt "$($lines[0])`n"
            $result = Invoke-Program sh '-c', '"$0" -v -p sh.txt "$1" >>sh.txt && head -n 5 sh.txt | "$0" -p - "$1"', $launcher, $url
            Get-File sh.txt | Should -BeExactly "$($lines -join "`n")`n"
            $result.ExitCode, $result.Output | Should -Be 0, $lines[5]
            $result.Error | Should -BeLike "repoexternals: Listing $url`n*"
        }
    }
}
