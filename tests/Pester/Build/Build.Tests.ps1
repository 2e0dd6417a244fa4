BeforeAll {
    Import-Module $PSScriptRoot/../Support
    . $ProjectRoot/.build/Common.ps1
}

Describe 'The Pester task' {
    BeforeEach { Enter-Sandbox }

    It 'counts a failed test, a skipped test, a broken file, an empty file and a crash as failures' {
        Set-File Mixed.Tests.ps1 "Describe d { It passes { 1 | Should -Be 1 }; It fails { 1 | Should -Be 2 }; It skips -Skip { } }"
        Set-File Broken.Tests.ps1 'Describe d {'
        Set-File Empty.Tests.ps1 ''
        Set-File Crash.Tests.ps1 'Describe d { It exits { [Environment]::Exit(0) } }'
        $run = Invoke-PowerShell { & $args[0] Pester -Path .; exit $LASTEXITCODE } "$ProjectRoot/build.ps1" -NoImport
        ($run.Output -split '\r?\n')[-1], $run.ExitCode | Should -Be '1 passed, 5 failed', 1
    }

    It 'stops a file that hangs' {
        Set-File Hang.Tests.ps1 'Describe d { It hangs { Start-Sleep 600 } }'
        $counts = & $ProjectRoot/.build/Pester/RunFiles.ps1 Hang.Tests.ps1 -TimeoutSeconds 1 6>$null
        $counts.Failed | Should -Be 1
        $counts.Output | Should -BeLike '*stopped after 1 seconds*'
    }
}

Describe 'The lint' {
    BeforeEach { Enter-Sandbox }

    It 'finds a script that does not parse, and an untyped parameter outside the tests' {
        Set-File .build/a.ps1 'param([string] $Typed)', 'function f([Parameter()] $Untyped) { }'
        Set-File tests/b.ps1 'param($Free)', 'if ('
        $problems = & $ProjectRoot/.build/FindScriptProblems.ps1 $PWD.Path
        $problems | Should -Contain '.build/a.ps1:2: The parameter $Untyped has no type.'
        $problems -replace ': .*' | Sort-Object -Unique | Should -Be '.build/a.ps1:2', 'tests/b.ps1:2'
    }
}

Describe 'A missing prerequisite' -Tag Unix {
    BeforeEach { Enter-Sandbox }

    It 'is installed by the package manager, once' {
        Set-File apt-get '#!/bin/sh', "echo `"`$*`" >>'$PWD/calls'", "if [ `$1 = install ]; then cp '$PWD/apt-get' '$PWD/tmux'; fi"
        Set-File sudo '#!/bin/sh', 'shift', 'exec "$@"'
        Invoke-Native chmod '+x', apt-get, sudo
        'env', 'cp', 'true' | ForEach-Object { $null = New-Item $_ -ItemType SymbolicLink -Target (Get-Command $_ -CommandType Application)[0].Source }
        $env:PATH = $PWD.Path
        Install-Prerequisite tmux 6>&1 | Should -BeLike '*Installing tmux*'
        Install-Prerequisite tmux
        Get-Content calls | Should -Be 'update --quiet', 'install --yes --quiet --no-install-recommends tmux'
    }

    It 'is named when there is no package manager' {
        $env:PATH = $PWD.Path
        { Install-Prerequisite Subversion } | Should -Throw 'Install Subversion, put the programs on PATH*'
    }
}

Describe 'The help builder' {
    BeforeEach { Enter-Sandbox }

    It 'reads a page as plain paragraphs, whatever ends its lines' -ForEach "`n", "`r`n", " `r" {
        . $ProjectRoot/.build/Help/ReadPage.ps1
        Set-File page.md (@(
            '# Get-It', '', 'Gets `it`.', '', '## Description', '', 'Two', '*lines* & a [link](x.md).', '', '- one `<a>`', '- two', ''
            '| A | B |', '|---|---|', '| `x` | y |', '', '## Parameters', '', '### -Name', '', 'Which.', ''
            '## Examples', '', '### Get all', '', '```powershell', 'Get-It |', '    Sort-Object', '```', '', 'Remark.') -join $_)
        $page = Read-HelpPage "$PWD/page.md"
        $page.Name, "$($page.Synopsis)", "$($page.Parameters.Name.Text)" | Should -Be 'Get-It', 'Gets it.', 'Which.'
        $page.Description | Should -Be "Two lines & a link (docs/x.md in the module's folder).", '- one <a>', '- two', '- x: y'
        $page.Examples.ForEach{ $_.Title, $_.Code, "$($_.Text)" } | Should -Be 'Get all', "Get-It |`n    Sort-Object", 'Remark.'
    }
}
