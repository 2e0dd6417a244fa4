BeforeAll { Import-Module $PSScriptRoot/../../Support }

Describe 'Externals inside externals' {
    BeforeEach {
        Enter-Sandbox
        $leaf = New-GitRepository leaf @{ 'leaf.txt' = 'leaf' }
    }

    It 'are followed with -Recurse, and the same library in two places is no cycle' {
        $middle = New-GitRepository middle @{ '.externals' = Format-Manifest @{ leaf = $leaf } }
        $null = Enter-Project git @{ '.externals' = Format-Manifest ([ordered]@{ middle = $middle; leaf = $leaf }) }
        (Update-Externals -SkipMain).Count | Should -Be 2
        Update-Externals middle -Recurse | Format-Outcome | Should -Be 'middle Unchanged', 'middle/leaf CheckedOut'
        (Get-Externals -Recurse).ForEach{ "$($_.Path) $($_.Parent) $($_.DefinedIn)" } | Should -Be 'middle  .externals', 'middle/leaf middle middle/.externals', 'leaf  .externals'
        (Invoke-ExternalsStatus).State | Should -Be Clean, Clean, Clean
        Get-Externals middle/leaf -Recurse | Invoke-ExternalsStatus | Format-Outcome | Should -Be 'middle/leaf Clean'
        Set-Location middle
        (Get-Externals).Path | Should -Be leaf
    }

    It 'end where two projects name each other' {
        $other = New-GitRepository other
        $app = New-GitRepository app @{ '.externals' = Format-Manifest @{ other = $other } }
        $null = Add-GitCommit $other @{ '.externals' = Format-Manifest @{ app = $app } }
        $result = Assert-ErrorId Cycle { Invoke-ExternalsCheckout $app -Recurse } -Message '*. -> other -> other/app*' -PassThru
        $result.Output | Format-Outcome | Should -Be '. CheckedOut', 'other CheckedOut'
    }

    It 'may be another branch of the main project' {
        $app = New-GitRepository app @{ 'app.txt' = 'app' }
        $null = Add-GitCommit $app @{ 'page.txt' = 'page' } -Branch pages
        $null = Add-GitCommit $app @{ '.externals' = Format-Manifest @{ site = $app, 'branch = pages' } }
        Invoke-ExternalsCheckout $app -Recurse | Format-Outcome | Should -Be '. CheckedOut', 'site CheckedOut'
    }

    It 'end at the nesting limit' {
        $null = 0..33 | ForEach-Object { Set-File "$('n/' * $_).externals" (Format-Manifest @{ n = "$leaf-$_.git" }) }
        (Assert-ErrorId LimitExceeded { Get-Externals -Recurse } -PassThru).Errors[0].TargetObject.Path | Should -Be ('n/' * 33).TrimEnd('/')
    }

    Context 'in the folder of a <_> external' -ForEach 'git', 'svn' {
        BeforeEach {
            $files = @{ 'plugins/readme.txt' = 'outer' }
            $outer = $_ -eq 'git' ? (New-GitRepository outer $files) : (New-SvnRepository outer $files)
            $null = Enter-Project git @{ '.externals' = Format-Manifest ([ordered]@{ 'vendor/plugins/x' = $leaf; 'vendor/new/y' = $leaf; vendor = $outer }) }
        }

        It 'wait for it, and are no change in it' {
            (Update-Externals -SkipMain)[0].Path | Should -Be vendor
            (Invoke-ExternalsStatus).State | Select-Object -Unique | Should -Be Clean
            if ($_ -eq 'git') { Invoke-Git -C vendor status --porcelain | Should -BeNullOrEmpty }
        }

        It 'may come first, and stay when it goes' {
            $null = Update-Externals x, y
            Set-File vendor/plugins/x/leaf.txt mine
            Update-Externals vendor | Format-Outcome | Should -Be 'vendor CheckedOut'
            Set-File vendor/plugins/readme.txt mine
            Assert-ErrorId WorkWouldBeLost { Uninstall-External vendor -RemoveFiles } -Message '*lose work: plugins/readme.txt*'
            $null = Uninstall-External vendor -RemoveFiles -Force
            Get-Snapshot vendor | Should -Be 'new/', 'new/y/', 'new/y/leaf.txt=leaf', 'plugins/', 'plugins/x/', 'plugins/x/leaf.txt=mine'
        }
    }
}
