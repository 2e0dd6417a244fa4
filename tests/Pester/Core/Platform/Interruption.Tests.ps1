BeforeAll {
    Import-Module $PSScriptRoot/../../Support

    # The child tells the scripts that it starts whom to kill.
    function Start-Victim([string] $Command) { Start-PowerShell "`$env:VICTIM = `$PID; $Command" }
}

Describe 'A run that is killed between two programs' -Tag Unix {
    BeforeAll {
        Enter-Sandbox
        $lib, $inner = (New-GitRepository lib @{ 'lib.txt' = 'one' }), (New-SvnRepository inner @{ 'inner.txt' = 'one' })
        $icons = New-SvnRepository icons @{ 'icon.txt' = 'one' } -Externals @{ '.' = "$inner inner" }
        $app = New-GitRepository app @{ '.externals' = Format-Manifest ([ordered]@{ 'v/lib' = $lib; 'v/icons' = $icons }); '.gitignore' = 'v' }
        $null = Invoke-ExternalsCheckout $app git/app
        $null = Invoke-ExternalsCheckout $icons svn/app
        'git/app/v/lib/mine.txt', 'git/app/v/icons/mine.txt', 'svn/app/mine.txt' | ForEach-Object { Set-File $_ work }
        $null = New-Item -ItemType Directory nothing, empty/app
        $null = (Add-GitCommit $app @{ 'app.txt' = 'two' }), (Add-GitCommit $lib @{ 'lib.txt' = 'two' }), (Add-SvnCommit $icons @{ 'icon.txt' = 'two' })

        # Each program that changes something has a point before it and one after it.
        Watch-ProgramCall @'
point() { echo >> "$HOME/points"; [ "$(wc -l < "$HOME/points")" -ne "$KILL_AT" ] || { kill -9 "$VICTIM"; exit 1; }; }
if [ "$VICTIM" ]; then case $1 in clone | fetch | merge | checkout | config | update | switch | propset | add)
    point; "$real" "$@"; code=$?; point; exit $code
esac; fi
'@
    }

    It 'is finished by the next: <Command>' -ForEach @(
        @{ From = 'nothing'; Command = 'Invoke-ExternalsCheckout $app app' }
        @{ From = 'empty'; Command = 'Export-Externals $app app -NoMetadata' }
        @{ From = 'git'; Command = 'Update-Externals -Root app' }
        @{ From = 'git'; Command = 'Install-External $lib new/lib -Root app' }
        @{ From = 'git'; Command = 'Lock-External lib (git -C $lib rev-parse main) -Root app' }
        @{ From = 'svn'; Command = 'Install-External $lib new/lib -Root app' }
        @{ From = 'svn'; Command = 'Install-External $inner second -Source SvnProperty -Root app' }
    ) {
        $script = "`$app, `$lib, `$inner = '$app', '$lib', '$inner'; `$null = $Command -ThrottleLimit 1"
        function Enter-Copy {
            Set-Location (Get-Sandbox).Work
            Invoke-Native cp '-a', $From, ($copy = "$(New-Guid)")
            Set-Location $copy
        }
        function Get-Outcome { Get-Snapshot app; (Invoke-ExternalsStatus -Root app).ForEach{ "$($_.Path) $($_.State) $($_.Revision) $($_.Changes.Path)" } }

        Enter-Copy
        & ([scriptblock]::Create($script))
        $expected = Get-Outcome
        for ($point = 1; ; $point++) {
            Enter-Copy
            Set-File $env:HOME/points
            $env:KILL_AT = $point
            $child = Wait-Program (Start-Victim $script)
            if ($child.ExitCode -ne 137) { break }
            & ([scriptblock]::Create($script))
            Get-Outcome | Should -Be $expected -Because "it was killed at point $point"
            Get-Leftover | Should -BeNullOrEmpty -Because "it was killed at point $point"
        }
        $child.ExitCode | Should -Be 0 -Because $child.Error
        $point | Should -BeGreaterThan 2
    }
}

Describe 'A git that is cut short while it writes files' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $lib = New-GitRepository lib @{ '.gitattributes' = 'm.txt filter=trap'; 'a.txt' = 'one'; 'gone.txt' = 'one'; 'm.txt' = 'one'; 'z.txt' = 'one'; 'same.txt' = 'one' }
        Set-File .externals (Format-Manifest @{ lib = $lib })
        $null = Update-Externals
        $tip = Add-GitCommit $lib @{ 'a.txt' = 'two'; 'b/new.txt' = 'two'; 'gone.txt' = $null; 'm.txt' = 'two'; 'z.txt' = 'two' }
        Watch-ProgramCall 'export GIT_ID=$$'

        # The filter runs when git has written some files and not others.
        function Set-Trap([string] $Action) {
            Invoke-Git config --global filter.trap.smudge (Set-ShellScript trap "if [ `"`$VICTIM`" ]; then $Action; fi; cat")
        }
        function Invoke-Killed([string] $Command = 'Update-Externals') {
            Set-Trap 'kill -9 "$VICTIM" "$GIT_ID"'
            (Wait-Program (Start-Victim $Command)).ExitCode | Should -Be 137
            'lib/.git/index.lock' | Should -Exist
        }
        function Assert-Updated {
            (Get-File lib/a.txt), (Get-File lib/m.txt), (Get-File lib/z.txt) | Should -Be two, two, two
            Invoke-Git -C lib status --porcelain '--' . ':!same.txt' | Should -BeNullOrEmpty
            Get-Leftover | Should -BeNullOrEmpty
        }
    }

    It 'is finished by the next run, which keeps an edit, even after a status that fetched' {
        Set-File lib/same.txt mine
        Invoke-Killed
        $null = Add-GitCommit $lib @{ 'later.txt' = 'three' }
        $null = Invoke-ExternalsStatus -Remote
        (Update-Externals).Action | Should -Be Updated
        Assert-Updated
        Get-File lib/same.txt | Should -Be mine
    }

    It 'is finished by the next run in a freeze' {
        Invoke-Killed "Lock-External lib $tip"
        (Lock-External lib $tip).Revision | Should -Be $tip
        Assert-Updated
    }

    It 'is finished by the next run in a rebase' {
        Set-File lib/same.txt mine
        Invoke-Git -C lib commit --quiet --all --message Mine
        Invoke-Killed 'Update-Externals -Rebase'
        $null = Update-Externals -Rebase
        Assert-Updated
        Invoke-Git -C lib log --format=%s "$tip..main" | Should -Be Mine
    }

    It 'does not cost an edit that was made since' {
        Invoke-Killed
        Set-File lib/a.txt mine
        Assert-ErrorId WorkWouldBeLost { Update-Externals } -Message '*a.txt*'
        Get-File lib/a.txt | Should -Be mine
    }

    It 'does not cost an earlier edit that looks like half a file' {
        Set-File lib/z.txt tw
        Watch-ProgramCall '[ "$1" != merge ] || [ -z "$VICTIM" ] || { kill -9 "$VICTIM"; exit 1; }'
        (Wait-Program (Start-Victim Update-Externals)).ExitCode | Should -Be 137
        Assert-ErrorId WorkWouldBeLost { Update-Externals } -Message '*z.txt*'
        Get-File lib/z.txt | Should -Be tw
    }

    It 'is ended by the next run if it has outlived PowerShell' {
        Set-Trap 'kill -9 "$VICTIM"; sleep 600'
        (Wait-Program (Start-Victim Update-Externals)).ExitCode | Should -Be 137
        $orphan = (Get-ProgramCall 'git merge*').Id
        Test-Running $orphan | Should -BeTrue
        $null = Update-Externals
        Test-Running $orphan | Should -BeFalse
        Assert-Updated
    }

    It 'makes nobody take a later lock for its own' {
        Invoke-Killed
        (Get-Item lib/.git/index.lock -Force).LastWriteTime = (Get-Date).AddMinutes(1)
        Assert-ErrorId Locked { Update-Externals } -Message '*index.lock*'
        Remove-Item lib/.git/index.lock -Force
        $null = Update-Externals
        Assert-Updated
    }

    It 'is not assumed from a lock alone' {
        Set-File lib/.git/index.lock
        1..2 | ForEach-Object { Assert-ErrorId Locked { Update-Externals } -Message '*index.lock*' }
        Get-Leftover | Should -Be lib/.git/index.lock
    }

    It 'ends with its children when the pipeline is stopped' {
        Set-Trap 'echo $$ > "$HOME/filter.new"; mv "$HOME/filter.new" "$HOME/filter"; exec sleep 600'
        $env:VICTIM = 'nobody'
        $shell = [powershell]::Create().AddScript("Import-Module '$ModuleManifest'; Update-Externals -Root '$PWD'")
        $null = $shell.BeginInvoke()
        $null = Wait-Until { Test-Path $env:HOME/filter }
        $shell.Stop()
        $shell.Dispose()
        $env:VICTIM = $null
        $null = Wait-Until { -not (Test-Running (Get-File $env:HOME/filter)) }
        Test-Running (Get-ProgramCall 'git merge*').Id | Should -BeFalse
        if ($IsLinux) { 'lib/.git/index.lock' | Should -Not -Exist }
        $null = Update-Externals
        Assert-Updated
    }
}

Describe 'An svn that is cut short while it holds its lock' -Tag Unix {
    BeforeEach {
        Enter-Sandbox
        $icons = New-SvnRepository icons @{ 'icon.txt' = 'one'; 'same.txt' = 'one' }
        $relay = Start-Relay (Start-SvnServer)
        Set-File .externals (Format-Manifest @{ icons = "$($relay.Url)/icons" })
        $null = Update-Externals
        $null = Add-SvnCommit $icons @{ 'icon.txt' = 'two' }
        Set-File icons/same.txt mine
        Watch-ProgramCall
        $relay.Stall = $true
        function Wait-Lock { $null = Wait-Until { (Invoke-Svn status icons) -match '^..L' } }
    }

    It 'is cleaned up by the next run when <Who> killed' -ForEach @{ Who = 'all were'; Tree = $true }, @{ Who = 'only PowerShell was'; Tree = $false } {
        $child = Start-Victim Update-Externals
        Wait-Lock
        $child.Process.Kill($Tree)
        $child.Process.WaitForExit()
        # The orphan's connection stays silent for good.
        $relay = Start-Relay (Start-SvnServer)
        Set-File .externals (Format-Manifest @{ icons = "$($relay.Url)/icons" })
        $null = Update-Externals
        (Get-File icons/icon.txt), (Get-File icons/same.txt) | Should -Be two, mine
        Get-ProgramCall 'svn update*' | Where-Object { Test-Running $_.Id } | Should -BeNullOrEmpty
        Get-Leftover | Should -BeNullOrEmpty
    }

    It 'is cleaned up by the next edit of a property' {
        # A silent update holds the same lock as a propset, for long enough to be killed in it.
        Watch-ProgramCall '[ "$1" != propset ] || [ -z "$VICTIM" ] || exec "$real" update "$HOME/../work/icons"'
        $child = Start-Victim "Install-External $icons more -Root icons -Source SvnProperty -NoCheckout"
        Wait-Lock
        Stop-Server $child
        $null = Install-External $icons more -Root icons -Source SvnProperty -NoCheckout
        Invoke-Svn propget svn:externals icons | Should -Contain "$icons more"
    }

    It 'keeps its lock if it is the user''s' {
        $theirs = Start-Program svn update, icons
        Wait-Lock
        Stop-Server $theirs
        $relay.Stall = $false
        1..2 | ForEach-Object { Assert-ErrorId Locked { Update-Externals } -Message '*svn cleanup*' }
    }
}

Describe 'A run that is killed in its own work on files' -Tag Unix {
    BeforeEach { Enter-Sandbox -OnDisk }

    It 'leaves a manifest old or new, never half written' {
        $text = "# $('x' * 4MB)`n[lib]`nrepository = /lib.git`nscm = git`nbranch = a`n"
        Set-File .externals $text
        $child = Start-Victim 'for () { "b", "a" | ForEach-Object { $null = Set-External lib -Branch $_ -NoUpdate } }'
        $watcher = [IO.FileSystemWatcher]::new($PWD.Path, '*.externals-tmp')
        $watcher.WaitForChanged('Created', 90000).TimedOut | Should -BeFalse
        $child.Process.Kill()
        $child.Process.WaitForExit()
        $watcher.Dispose()
        (Get-File .externals) -cin $text, $text.Replace('= a', '= b') | Should -BeTrue
        (Set-External lib -Branch c -NoUpdate).Branch | Should -Be c
        Get-ChildItem -Force -Name | Should -Be .externals
    }

    It 'is not assumed from names that a repository delivers' {
        $lib = New-GitRepository lib @{ 'lib.txt' = 'one' }
        $app = New-GitRepository app @{ '.externals' = Format-Manifest @{ lib = $lib }; '.lib.externals-lock' = ''; '.lib.new.externals-tmp/other.txt' = 'other' }
        $null = Invoke-ExternalsCheckout $app
        Get-Snapshot app/lib | Should -Be 'lib.txt=one'
    }

    It 'is finished by the next after it <Moment>' -ForEach @(
        @{ Moment = 'began to fill an empty folder'; Filter = '*.new.externals-tmp'; Command = 'Invoke-ExternalsCheckout $app app' }
        @{ Moment = 'began to delete the .git of an export'; Filter = '..git.*.externals-tmp'; Command = 'Export-Externals $app app -NoMetadata' }
    ) {
        $files = @{ '.externals' = '[.]' }
        1..2000 | ForEach-Object { $files["$_.txt"] = 'x' }
        $app = New-GitRepository app $files
        # Many files in a template give git's folder some size.
        1..2000 | ForEach-Object { [IO.File]::WriteAllText("$([IO.Directory]::CreateDirectory("$env:HOME/template"))/$_", '') }
        $env:GIT_TEMPLATE_DIR = "$env:HOME/template"
        $watcher = [IO.FileSystemWatcher]::new((New-Item -ItemType Directory app).FullName, $Filter)
        $child = Start-Victim "`$app = '$app'; $Command; Start-Sleep 600"
        $watcher.WaitForChanged('Renamed', 90000).TimedOut | Should -BeFalse
        $child.Process.Kill()
        $child.Process.WaitForExit()
        $watcher.Dispose()

        $result = Invoke-Captured ([scriptblock]::Create("`$app = '$app'; $Command"))
        # An export that had got that far was complete, and is then in the way like any other.
        if ($Command -notlike 'Export*') { $result.Errors | Should -BeNullOrEmpty }
        [IO.Directory]::GetFiles("$PWD/app", '*.txt').Count | Should -Be 2000
        Get-Leftover | Should -BeNullOrEmpty
    }
}
