<#
.SYNOPSIS
A Pester 5 runbook that asserts the health of a repository's externals. Copy it, and add your own rules.

.EXAMPLE
$data = @{ Root = 'https://svn.example.com/repos/app'; OldServer = 'svn.old.example.com' }
Invoke-Pester -Container (New-PesterContainer -Path ./Repository.Tests.ps1 -Data $data) -Output Detailed
#>
#Requires -Modules Externals
param(
    # A repository URL or a working copy.
    [Parameter(Mandatory)] [string] $Root,

    # The host names that no definition may use any more.
    [string[]] $OldServer = @(),

    [pscredential] $Credential
)

Describe 'The externals of the repository' {
    BeforeAll {
        $target = @{ Root = $Root } + ($Credential ? @{ Credential = $Credential } : @{})

        # A root that cannot be read must fail the runbook, and not pass it with no findings.
        $findings = Test-Externals @target -Remote -ErrorAction Stop

        # What is broken is among the findings already. Branches and tags below a repository's root have manifests of their own.
        $quietly = $target + @{ ErrorAction = 'SilentlyContinue' }
        $externals = @(Get-Externals @quietly)
        foreach ($manifest in $OldServer ? (Get-ExternalsItem @quietly -Recurse | Where-Object Path -Like '*/.externals') : @()) {
            $externals += Get-Externals @quietly -Root "$Root/$($manifest.Path -replace '/\.externals$')"
        }

        function Format-Finding([Parameter(ValueFromPipeline)] [psobject] $Finding) {
            process { "$($Finding.DefinedIn), line $($Finding.Line): $($Finding.Message) $($Finding.Fix)" }
        }
    }

    It 'have no errors' {
        $findings | Where-Object Severity -EQ Error | Format-Finding | Should -BeNullOrEmpty
    }

    It 'do not float in any tag' {
        $findings | Where-Object Rule -EQ FloatingInTag | Format-Finding | Should -BeNullOrEmpty
    }

    It 'have a peg wherever they have a revision' {
        $findings | Where-Object Rule -EQ RevisionWithoutPeg | Format-Finding | Should -BeNullOrEmpty
    }

    It 'do not name the old server <_>' -ForEach $OldServer {
        $pattern = "(^|//|@)$([regex]::Escape($_))([:/]|$)"
        $externals | Where-Object Repository -Match $pattern | ForEach-Object { "$($_.Path): $($_.Repository)" } | Should -BeNullOrEmpty
    }
}
