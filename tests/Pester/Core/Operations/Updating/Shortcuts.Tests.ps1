BeforeAll { Import-Module $PSScriptRoot/../../../Support }

Describe 'Asking a git remote for its refs' {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ 'a.txt' = 'one' }
        $relay = Start-Relay (Start-GitDaemon)
        Set-File .externals (Format-Manifest @{ lib = "$($relay.Url)/lib.git" })
        $null = Update-Externals
    }

    It 'takes one connection when there is nothing new' {
        $relay.ResetCounts()
        (Update-Externals).Action | Should -Be Unchanged
        $relay.Connections | Should -Be 1
    }

    It 'downloads the refs of code reviews only once, and still finds news and tags' {
        $id = Invoke-Git -C lib rev-parse HEAD
        Set-File "$lib/packed-refs" ((1000..3999).ForEach{ "$id refs/pull/$_/head" } + '')
        $bytes = 1..2 | ForEach-Object {
            $relay.ResetCounts()
            (Update-Externals).Action | Should -Be Unchanged
            $relay.BytesFromServer
        }
        $bytes[0] | Should -BeGreaterThan 150KB
        $bytes[1] | Should -BeLessThan 2KB

        $tip = Add-GitCommit $lib @{ 'a.txt' = 'two' } -Tag v2
        (Update-Externals).ToRevision | Should -Be $tip
        (Lock-External lib v2).Revision | Should -Be v2
    }

    It 'does not take a ref whose name only ends like the branch' {
        $null = Add-GitCommit $lib @{ 'a.txt' = 'other' } -Branch x/refs/heads/main -From main
        (Update-Externals).Action | Should -Be Unchanged
    }

    It 'works with a server that speaks only the second protocol' -Tag Unix {
        $server = Set-ShellScript only-v2 "echo `"[`$GIT_PROTOCOL]`" >> '$PWD/asked'`ntest `"`$GIT_PROTOCOL`" = version=2 && exec git upload-pack `"`$@`""
        Invoke-Git -C lib remote set-url origin $lib
        Invoke-Git -C lib config remote.origin.uploadpack $server
        Set-File .externals (Format-Manifest @{ lib = $lib })
        $tip = Add-GitCommit $lib @{ 'a.txt' = 'two' }
        (Update-Externals).ToRevision | Should -Be $tip

        Remove-Item asked
        (Update-Externals).Action | Should -Be Unchanged
        Get-Content asked | Should -Be '[version=2]'
    }
}

Describe 'The status of a Subversion working copy' {
    BeforeEach {
        Enter-Sandbox
        $icons = New-SvnRepository icons
        $files = @{ 'a.txt' = 'one'; 'a/b.txt' = 'one'; 'a-b.txt' = 'one'; 'eol.txt' = "one`n"; 'id.txt' = '$Rev$' }
        $null = Add-SvnCommit $icons $files -Properties @{ 'eol.txt' = @{ 'svn:eol-style' = 'LF' }; 'id.txt' = @{ 'svn:keywords' = 'Rev' } }
        Set-File .externals (Format-Manifest @{ icons = $icons })
        $null = Update-Externals
    }

    It 'is what svn says after <Change>' -ForEach @(
        @{ Change = 'no change'; Make = {}; Paths = @(); AsksSvn = $false }
        @{
            Change = 'edits that change sizes'; Paths = 'a/b.txt', 'a-b.txt', 'a.txt'; AsksSvn = $false
            Make = { 'a.txt', 'a/b.txt', 'a-b.txt' | ForEach-Object { Set-File icons/$_ 'longer' } }
        }
        @{ Change = 'an edit of the same size'; Make = { Set-File icons/a.txt 'two' }; Paths = 'a.txt'; AsksSvn = $true }
        @{ Change = 'saving a file as it was'; Make = { Set-File icons/a.txt 'one' }; Paths = @(); AsksSvn = $true }
        @{ Change = 'emptying a file'; Make = { Set-File icons/a.txt }; Paths = 'a.txt'; AsksSvn = $true }
        @{ Change = 'other line ends that svn undoes'; Make = { Set-File icons/eol.txt "one`r`n" }; Paths = @(); AsksSvn = $true }
        @{ Change = 'folding a keyword'; Make = { Set-File icons/id.txt '$Rev$' }; Paths = @(); AsksSvn = $true }
        @{ Change = 'an edit and a deletion'; Make = { Set-File icons/a.txt 'longer'; Remove-Item icons/id.txt }; Paths = 'a.txt', 'id.txt'; AsksSvn = $true }
        @{ Change = 'an edit and a new file'; Make = { 'a.txt', 'z.txt' | ForEach-Object { Set-File icons/$_ 'longer' } }; Paths = 'a.txt', 'z.txt'; AsksSvn = $true }
    ) {
        & $Make
        $said, $status = @(Invoke-ExternalsStatus icons -Verbose 4>&1).Where({ $_ -is [Management.Automation.VerboseRecord] }, 'Split')
        "$($status.Changes.Path -replace '^icons/')".Trim() | Should -BeExactly "$Paths"
        "$(@(Invoke-Svn status icons) -replace '^.{8}icons.' -replace '\\', '/')" | Should -BeExactly "$Paths"
        $status.Revision | Should -Be 1
        # SharpSvn starts no program.
        if (-not $IsWindows) { "$said" -match 'svn status' | Should -Be $AsksSvn }
    }
}
