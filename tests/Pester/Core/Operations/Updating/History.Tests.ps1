BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'The past of a <_> project' -ForEach 'git', 'svn' {
    BeforeEach {
        $scm = $_
        Enter-Sandbox
        $midsummer = { param($Year) [datetimeoffset]"$Year-06-01T12:00:00Z" }
        $tool = New-GitRepository tool
        $libs = New-SvnRepository libs
        $null = Add-SvnCommit $libs @{ 'lib/v' = '2018'; 'leaf/v' = '2018' } -Externals @{ lib = '^/leaf leaf', '^/leaf/v leaf.txt' } -Date (& $midsummer 2018)
        $null = Add-GitCommit $tool @{ v = '2018' } -Date (& $midsummer 2018)
        $manifest = Format-Manifest @{ tool = $tool; lib = "$libs/lib"; held = "$libs/leaf", 'revision = 1' }
        if ($scm -eq 'git') {
            $app = New-GitRepository app
            $commit = { param($Files, $Year) Add-GitCommit $app $Files -Date (& $midsummer $Year) }
        }
        else {
            $repository = New-SvnRepository app
            $app = "$repository/trunk"
            $commit = { param($Files, $Year) $inTrunk = @{}; $Files.Keys.ForEach{ $inTrunk["trunk/$_"] = $Files[$_] }; Add-SvnCommit $repository $inTrunk -Date (& $midsummer $Year) }
        }

        $release = & $commit @{ v = '2019'; '.externals' = $manifest } 2019
        $null = Add-SvnCommit $libs @{ 'lib/v' = '2020'; 'leaf/v' = '2020'; 'late/v' = '2020' } -Date (& $midsummer 2020)
        $null = Add-GitCommit $tool @{ v = '2020' } -Date (& $midsummer 2020)
        $null = & $commit @{ v = '2021'; '.externals' = $manifest + (Format-Manifest @{ late = "$libs/late" }) } 2021
        function Get-Versions([string] $Root = 'app') { 'v', 'tool/v', 'lib/v', 'lib/leaf/v', 'lib/leaf.txt', 'held/v' | ForEach-Object { Get-File $Root/$_ } }
        $then, $now = (2019, 2018, 2018, 2018, 2018, 2018), (2021, 2020, 2020, 2020, 2020, 2018)
    }

    It 'is checked out as of a date, and a plain update returns to the present' {
        $null = Invoke-ExternalsCheckout $app -AsOf 2019-12-31
        Get-Versions | Should -Be $then
        'app/late' | Should -Not -Exist
        Get-File app/.externals | Should -Be $manifest
        $null = Update-Externals -Root app
        Get-Versions | Should -Be $now
        Invoke-Git -C app/tool branch --show-current | Should -Be main
    }

    It 'has floating externals as they were with -Historical, and as they are without' {
        $null = Export-Externals $app old -Revision $release -Historical
        Get-Versions old | Should -Be $then
        $null = Invoke-ExternalsCheckout $app -Revision $release
        Get-Versions | Should -Be (, 2019 + $now[1..5])
        Assert-ErrorId InvalidArgument { Invoke-ExternalsCheckout $app new -Historical }
    }

    It 'is reached from a checkout, and left again' {
        $null = Invoke-ExternalsCheckout $app
        Set-Location app
        (Update-Externals -Revision $release -Historical | Where-Object Action -EQ Orphaned).Path | Should -Be late
        Get-Versions . | Should -Be $then
        $null = Update-Externals -AsOf 2020-12-31
        Get-Versions . | Should -Be (, 2019 + $now[1..5])
        $null = Update-Externals
        Get-Versions . | Should -Be $now
        (Invoke-ExternalsStatus).State | Select-Object -Unique | Should -Be Clean
    }

    It 'gives an external that did not exist yet an error of its own' {
        $null = Invoke-ExternalsCheckout $app
        (Assert-ErrorId NotYetCreated { Update-Externals -Root app -SkipMain -AsOf 2019-01-01 } -PassThru).Errors.TargetObject.Path | Should -Be late
        (Assert-ErrorId NotYetCreated { Update-Externals -Root app tool, held -AsOf 2001-01-01 } -PassThru).Output | Format-Outcome | Should -Be 'held Unchanged'
    }

    It 'comes from a moved server with -UrlMap, and no definition is edited' {
        $folder = (Get-Sandbox).Repositories
        Move-Item $tool $folder/moved.git
        Move-Item $folder/libs $folder/mirror
        $null = Invoke-ExternalsCheckout $app -Revision $release -Historical -UrlMap @{ $tool = "$folder/moved.git"; $libs = $libs -replace 'libs$', 'mirror' }
        Get-Versions | Should -Be $then
        Get-File app/.externals | Should -Be $manifest
    }
}

Describe 'A Subversion project that was renamed' {
    It 'is followed into the past by its present URL, and back' {
        Enter-Sandbox
        $url = New-SvnRepository app @{ 'old/v' = 'then' }
        $null = Add-SvnCommit $url @{ 'new/v' = 'now' } -Copy @{ 'old@1' = 'new' } -Delete old
        $null = Invoke-ExternalsCheckout $url/new -Revision 1
        Set-Location new
        $seen = @(Get-File v) + (@{}, @{ Revision = 1 }, @{}).ForEach{ $null = Update-Externals @_; Get-File v }
        $seen | Should -Be then, now, then, now
    }
}

Describe '-Historical inside one Subversion repository' {
    It 'goes by the revision number, whatever the dates say' {
        Enter-Sandbox
        $url = New-SvnRepository app
        $null = Add-SvnCommit $url @{ 'lib/v' = 'then' } -Externals @{ trunk = '^/lib lib' } -Date 2020-01-01
        $null = Add-SvnCommit $url @{ 'lib/v' = 'now' } -Date 2020-01-01
        $null = Add-SvnCommit $url -Delete lib, trunk -Date 2020-01-01
        $null = Invoke-ExternalsCheckout $url/trunk -Revision 1 -Historical
        Get-File app/lib/v | Should -Be then
    }
}
