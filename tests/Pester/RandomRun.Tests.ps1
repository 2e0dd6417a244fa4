BeforeAll { Import-Module $PSScriptRoot/Support }

Describe 'A random run of edits, commits, upstream changes and cmdlets' {
    # EXTERNALS_SEEDS=4,5,6 tries others.
    It 'loses no work with the seed <_>' -ForEach (($env:EXTERNALS_SEEDS ?? '1,2,3') -split ',') {
        Enter-Sandbox
        $random = [Random]::new([int]$_)
        function Select-One([object[]] $Items) { if ($Items) { $Items[$random.Next($Items.Count)] } }

        $files = @{ 'a.txt' = 'a'; 'b.txt' = 'b' }
        $gits = (New-GitRepository one $files), (New-GitRepository two @{ 'a.txt' = 'other'; 'c.txt' = 'c' })
        $null = $gits.ForEach{ Add-GitCommit $_ @{ 'a.txt' = 'edge' } -Branch edge }
        $svn = New-SvnRepository three @{ 'trunk/a.txt' = 'a'; 'trunk/b.txt' = 'b'; 'other/a.txt' = 'other' }
        $urls, $paths = ($gits + "$svn/trunk", "$svn/other"), ('p', 'q', 'r', 'p/in', 'r/in', 's/t')
        $app = New-GitRepository app @{ '.externals' = Format-Manifest ([ordered]@{ p = $urls[0]; q = $urls[1]; r = $urls[2]; 'p/in' = $urls[2] }) }
        $null = Invoke-ExternalsCheckout $app app
        Set-Location app

        # Each piece of work is a word of its own. It exists while a file, a branch, a stash or HEAD has it, here or on a server.
        $work = [Collections.Generic.List[string]]::new()
        function Get-Checkout([string] $Name = '.git', [switch] $Any) {
            @($Any ? '.git', '.svn' : $Name).ForEach{ [IO.Directory]::GetDirectories($PWD, $_, [IO.EnumerationOptions]@{ RecurseSubdirectories = $true; AttributesToSkip = 0 }) } |
                Split-Path | Where-Object { $_ -ne $PWD.Path } | Sort-Object
        }
        function Get-Lost {
            $texts = [IO.Directory]::GetFiles($PWD, '*.txt', 'AllDirectories').ForEach{ [IO.File]::ReadAllText($_) } -join ' '
            $missing = $work.Where{ -not $texts.Contains($_) }
            if (-not $missing) { return }
            $history = foreach ($folder in @(Get-Checkout) + $gits) {
                Invoke-Git -C $folder log --patch -m --branches HEAD
                if (Test-Path $folder/.git/refs/stash) { Invoke-Git -C $folder log --patch -m --walk-reflogs refs/stash }
            }
            $history = "$history $(Invoke-Svn log --diff $svn)"
            $missing.Where{ -not $history.Contains($_) }
        }
        function Add-Work([string] $Folder) {
            if (-not $Folder) { return }
            $work.Add("work-$step.")
            Add-Content (Join-Path $Folder (Select-One 'a.txt', 'b.txt', "new$($random.Next(3)).txt")) $work[-1]
        }
        function Use-Git([string[]] $Commands) {
            if (-not ($folder = Select-One (Get-Checkout))) { return }
            Add-Work $folder
            $Commands.ForEach{ $null = Invoke-Program git (@('-C', $folder) + $_.Split()) }
        }
        function Select-Name { (Select-One (Get-Externals)).Path ?? 'p' }

        $commit = 'add *.txt', 'commit --message Work'
        $actions = @(
            { Add-Work (Select-One (Get-Checkout -Any)) }
            { Use-Git $commit }
            { Use-Git 'add *.txt', 'stash' }
            { Use-Git (@("switch --create side$step") + $commit + 'switch -') }
            { Use-Git (@('switch --detach') + $commit) }
            { Add-GitCommit (Select-One $gits) @{ (Select-One 'a.txt', 'c.txt', 'new0.txt') = (Select-One "up $step", "up`n$step", $null) } -Branch (Select-One main, edge) }
            { Add-SvnCommit $svn @{ (Select-One 'trunk/a.txt', 'trunk/new1.txt', 'other/b.txt') = "up $step" } }
            { Set-File .externals (Format-Manifest @{ (Select-One $paths[0..2]) = Select-One $urls }); Add-Content .externals (Format-Manifest @{ (Select-One $paths[3..5]) = Select-One $urls }) }
            { Update-Externals }
            { Update-Externals -Prune }
            { Update-Externals -Rebase -Prune }
            { Install-External (Select-One $urls) (Select-One $paths) }
            { Uninstall-External (Select-Name) -RemoveFiles }
            { Set-External (Select-Name) -Repository (Select-One $urls) }
            { Set-External (Select-Name) -Branch (Select-One main, edge) }
            { Set-External (Select-Name) -NewPath (Select-One $paths) }
            { Lock-External (Select-Name) }
            { Unlock-External -All }
            { Export-Externals }
            { Submit-Externals -SkipMain -Message Work -Push }
        )
        $refusals, $story = 0, @()
        foreach ($step in 1..70) {
            $action = Select-One $actions
            $errors = (Invoke-Captured $action).Errors
            $story += "$step $action $($errors.Exception.Message)"
            $refusals += $errors.Where{ $_.FullyQualifiedErrorId -like 'WorkWouldBeLost*' }.Count
            $errors.Where{ $_.Exception -isnot [Externals.ExternalsException] } | Should -BeNullOrEmpty -Because ($story -join "`n")
            Get-Lost | Should -BeNullOrEmpty -Because ($story -join "`n")
        }
        $work.Count | Should -BeGreaterThan 5
        $refusals | Should -BeGreaterThan 0
    }
}
