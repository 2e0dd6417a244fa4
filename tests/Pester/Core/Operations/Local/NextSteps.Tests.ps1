BeforeAll {
    Import-Module $PSScriptRoot/../../../Support
    . $PSScriptRoot/Projects.ps1

    # What -WhatIf prints goes to the host alone.
    function Get-WhatIfText([scriptblock] $Command) {
        $transcript = Join-Path (Get-Sandbox).Root transcript.txt
        $null = Start-Transcript -LiteralPath $transcript -UseMinimalHeader
        try { $null = & $Command } finally { $null = Stop-Transcript }
        Get-File $transcript
    }
}

Describe 'An override that names what cannot be found' {
    BeforeEach { Enter-Sandbox }

    It 'is named when the <_> server has lost its branch' -ForEach git, svn {
        $lib = Enter-LibraryProject git $_
        $null = Set-External lib -Local -Branch ($_ -eq 'git' ? 'edge' : 'branches/edge')
        $null = $_ -eq 'git' ? (Invoke-Git -C $lib.Url branch --delete --force edge) : (Add-SvnCommit $lib.Url -Delete branches/edge)

        foreach ($command in { Update-Externals lib }, { Get-ExternalsLog lib }) {
            $message = "$((Invoke-Captured $command).Errors)"
            $message | Should -BeLike '*comes from an override*Reset-External*Set-External -Local -Branch.*'
            $message | Should -Not -BeLike '*Set-External -Branch*'
        }

        $null = Reset-External lib
        Get-File lib/lib.txt | Should -Be 'one'
    }

    It 'is named when its branch went with a disabled checkout' {
        $null = Enter-LibraryProject git git
        $null = Switch-ExternalsBranch topic -Create -Name lib
        $null = Disable-External lib

        Assert-ErrorId BranchNotFound { Enable-External lib } -Message '*comes from an override*Reset-External*'
        Assert-ErrorId NotCheckedOut { Switch-ExternalsBranch topic -Create -Name lib } -Message '*Reset-External and Enable-External*'

        $null = Reset-External lib
        $null = Enable-External lib
        $null = Switch-ExternalsBranch topic -Create -Name lib
        Invoke-Git -C lib branch --show-current | Should -Be topic
    }

    It 'is named for a revision and a repository, and not for a fault of the definition' {
        $lib = Enter-LibraryProject git git
        $null = Set-External lib -Local -Revision v9 -NoUpdate
        Assert-ErrorId RevisionNotFound { Update-Externals lib } -Message '*Reset-External*Set-External -Local -Revision.'

        $null = Set-External lib -Local -Branch edge
        Move-Item -LiteralPath $lib.Url "$($lib.Url)-gone.git"
        $failure = Assert-ErrorId RepositoryNotFound { Update-Externals lib } -PassThru
        "$($failure.Errors)" | Should -Not -BeLike '*override*'

        $null = Set-External lib -Local -Repository "$($lib.Url)-fork.git" -NoUpdate
        Assert-ErrorId RepositoryNotFound { Update-Externals lib } -Message '*Reset-External*Set-External -Local -Repository.'
    }
}

Describe 'A Subversion switch that meets a conflict' {
    BeforeEach { Enter-Sandbox }

    It 'says to run Set-External again, with -Local <_>' -ForEach $false, $true {
        $isLocal = $_
        $null = Enter-LibraryProject svn svn
        Set-File lib/lib.txt 'mine'

        Assert-ErrorId Conflict { Set-External lib -Branch branches/edge -Local:$isLocal } -Message '*unchanged*must be run again*'

        Set-File lib/lib.txt 'both'
        $null = Invoke-Svn resolve --accept working lib/lib.txt
        $null = Set-External lib -Branch branches/edge -Local:$isLocal -WarningAction Ignore
        (Invoke-ExternalsStatus lib).State | Should -Be Modified
    }
}

Describe 'A branch across externals' {
    BeforeEach { Enter-Sandbox }

    It 'is not warned of once the <Main> definition says the same' -ForEach @(
        @{ Main = 'git'; Branch = 'edge' }
        @{ Main = 'svn'; Branch = 'branches/edge' }
    ) {
        $null = Enter-LibraryProject $Main $Main
        $null = Set-External lib -Local -Branch $Branch -WarningAction Ignore
        $null = Submit-Externals -Push -WarningVariable before -WarningAction SilentlyContinue
        $null = Set-External lib -Branch $Branch -WarningAction Ignore

        $null = Submit-Externals Share -Push -WarningVariable after

        "$before" | Should -BeLike '*overridden here*'
        $after | Should -BeNullOrEmpty
    }

    It 'shows with -WhatIf the branches that a <_> project would commit to Subversion' -ForEach git, svn {
        $lib = Enter-LibraryProject $_ svn

        $text = Get-WhatIfText { Switch-ExternalsBranch topic -Create -Name lib -WhatIf }

        $text | Should -BeLike "*commit it to the server as $($lib.Url)/branches/topic*Switch to $($lib.Url)/branches/topic*"
        $text | Should -Not -BeLike "*$($lib.Url)/trunk*"
        $text.Contains('branches/topic, which is first committed to the server') | Should -Be ($_ -eq 'svn')
        Invoke-Svn list "$($lib.Url)/branches" | Should -Be 'edge/'
    }
}
