BeforeAll { Import-Module $PSScriptRoot/../../Support }

Describe 'A relative repository' {
    BeforeEach {
        Enter-Sandbox
        $null = New-GitRepository leaf @{ v = 'leaf' }
        $null = New-GitRepository lib @{ v = 'served'; '.externals' = Format-Manifest @{ leaf = '../leaf.git' }; '.gitignore' = 'leaf' }
        $null = New-GitRepository app @{ '.externals' = Format-Manifest @{ 'x/lib' = '../lib.git' }; '.gitignore' = 'x' }
        $base = (Start-GitDaemon).Url
    }

    It 'starts from the address of its project, for a checkout as for the audit' {
        Test-Externals $base/app.git -Remote -Recurse | Should -BeNullOrEmpty
        (Get-Externals -Root $base/app.git -Recurse).Url | Should -Be $base/lib.git, $base/leaf.git
        $null = Invoke-ExternalsCheckout $base/app.git -Recurse
        $null = Export-Externals $base/app.git out -Recurse
        'app/x/lib/v', 'app/x/lib/leaf/v', 'out/x/lib/leaf/v' | ForEach-Object { Get-File $_ } | Should -Be served, leaf, leaf
        (Get-Externals -Root app -Recurse).Url | Should -Be $base/lib.git, $base/leaf.git
        (Invoke-ExternalsStatus -Root app).State | Should -Be Clean, Clean
        (Lock-External lib -Root app).Repository | Should -Be ../lib.git
    }

    It 'starts from the folder where a repository lies there, also while that is away' {
        Move-Item (New-GitRepository mine @{ v = 'beside' }) lib.git
        $null = Invoke-ExternalsCheckout $base/app.git
        Get-File app/x/lib/v | Should -Be beside
        Move-Item lib.git away.git
        (Invoke-ExternalsStatus -Root app).State | Should -Be Clean, Clean
    }
}

Describe 'A copy of svn:externals in a file named .externals' {
    BeforeEach {
        Enter-Sandbox
        $copy = "# svn propset svn:externals -F .externals .`r`n^/lib lib`r`nold -r 5 http://127.0.0.1:1/old`r`nleft over from an edit`r`n"
        $url = New-SvnRepository app @{ 'lib/v' = 'v'; 'lib/.externals' = $copy; 'trunk/.externals' = $copy; 'tags/' = '' } -Externals @{ trunk = '^/lib lib' }
        $null = Invoke-ExternalsCheckout $url/trunk app -Recurse
        Set-Location app
    }

    It 'is passed over' {
        (Get-Externals -Recurse).Path | Should -Be lib
        (Get-Externals -Root $url/trunk -Recurse).Path | Should -Be lib
        (Invoke-ExternalsStatus).State | Should -Be Clean, Clean
        Test-Externals $url -Remote | Should -BeNullOrEmpty
        $null = New-ExternalsTag 1
        $null = Install-External ^/lib second -Source SvnProperty
        $null = Switch-ExternalsBranch next -Create
        Update-ExternalsUrl -From http://127.0.0.1:1 -To http://127.0.0.1:2 | Should -BeNullOrEmpty
        Update-ExternalsUrl -Root $url -From http://127.0.0.1:1 -To http://127.0.0.1:2 -Confirm:$false | Should -BeNullOrEmpty
        Get-File .externals | Should -BeExactly $copy
    }

    It 'makes no project of <_>' -ForEach 'lib', 'sub' {
        Set-File "$_/.externals" $copy
        Set-Location $_
        (Get-Externals).Path | Should -Be lib
    }

    It 'is never written to' {
        $before = Get-Snapshot
        Assert-ErrorId InvalidManifest { Install-External $url/lib more } -Message '*holds svn:externals text*-Source SvnProperty*'
        Assert-ErrorId InvalidManifest { Initialize-Externals }
        Assert-ErrorId InvalidManifest { Convert-Externals -Name lib -To Manifest -Confirm:$false }
        Get-Snapshot | Should -Be $before
        (Get-Externals).Source | Should -Be SvnProperty
    }
}

Describe 'A Rails project' {
    BeforeEach { Enter-Sandbox }

    It 'gets every external in its customary place, with no key that ext refuses, unless the type is empty' {
        $null = Enter-Project git @{ 'config/boot.rb' = 'module Rails' }
        $paths = ('one', 'two', 'rails').ForEach{ (Install-External (New-GitRepository $_ @{ a = 'a' })).Path }
        $paths | Should -Be vendor/plugins/one, vendor/plugins/two, vendor/rails
        Get-File .externals | Should -Not -BeLike '*type*'
        Set-File .externals "[.]`ntype =`n"
        (Install-External (New-GitRepository plain @{ a = 'a' })).Path | Should -Be plain
    }
}
