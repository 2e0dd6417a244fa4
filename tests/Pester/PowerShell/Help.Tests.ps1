BeforeDiscovery {
    $cmdlets = (Import-PowerShellDataFile -LiteralPath $PSScriptRoot/../../../Externals.psd1).CmdletsToExport
}

BeforeAll {
    Import-Module $PSScriptRoot/../Support
    . $ProjectRoot/.build/Help/ReadPage.ps1

    # What is wrong with a piece of code: its syntax, or a command or parameter that does not exist.
    function Find-Mistake([string] $Code) {
        $errors = $null
        $ast = [Management.Automation.Language.Parser]::ParseInput($Code, [ref]$null, [ref]$errors)
        $errors | ForEach-Object Message
        foreach ($call in $ast.FindAll({ $args[0] -is [Management.Automation.Language.CommandAst] }, $true)) {
            $name = $call.GetCommandName()
            if ($name -cnotmatch '^[A-Z]\w+-[A-Z]\w+$') { continue }
            $command = Get-Command $name -ErrorAction Ignore
            if (-not $command) {
                if ($name -like '*External*') { "There is no $name." }
                continue
            }
            $call.CommandElements.Where{ $_ -is [Management.Automation.Language.CommandParameterAst] }.ParameterName |
                Where-Object { $_ -and $_ -notin $command.Parameters.Keys } | ForEach-Object { "$name has no -$_." }
        }
    }
}

Describe 'The help of <_>' -ForEach $cmdlets {
    BeforeAll {
        $name = $_
        $parameters = @((Get-Command $name).Parameters.Keys)
        $help = Get-Help $name -Full
    }

    It 'has a synopsis, a description and text for every parameter, and for no other' {
        $page = Read-HelpPage "$ProjectRoot/docs/cmdlets/$name.md"
        $page.Name | Should -BeExactly $name
        $help.Synopsis | Should -Not -BeNullOrEmpty
        $help.Synopsis | Should -Be "$($page.Synopsis)"
        $help.description.Text | Should -Not -BeNullOrEmpty
        $described = $help.parameters.parameter.Where{ $_.description.Text }.name
        $parameters.Where{ $_ -notin [Management.Automation.Cmdlet]::CommonParameters -and $_ -notin $described } | Should -BeNullOrEmpty
        $page.Parameters.Keys.Where{ $_ -cnotin $parameters } | Should -BeNullOrEmpty
    }

    It 'has examples that parse and use only real parameters' {
        $examples = @($help.examples.example.code)
        $examples -match $name | Should -Not -BeNullOrEmpty
        $examples | ForEach-Object { Find-Mistake $_ } | Should -BeNullOrEmpty
    }
}

Describe 'The help pages' {
    It 'give the default of -ThrottleLimit' {
        (Get-Help Update-Externals -Parameter ThrottleLimit).defaultValue | Should -Be 8
    }

    It 'pass their related links on to Get-Help' {
        (Get-Help Get-ExternalsDiff).relatedLinks.navigationLink.linkText |
            Should -Be Invoke-ExternalsStatus, Get-ExternalsLog, Submit-Externals, about_Externals
    }

    It 'tell Get-Help where a page of the manual lies' {
        (Get-Help Undo-Externals).description.Text -join ' ' | Should -BeLike "*Undo (docs/undo.md in the module's folder) says*"
    }

    It 'link only to files that exist' {
        $links = Get-ChildItem -LiteralPath $ProjectRoot/docs/cmdlets | ForEach-Object { (Read-HelpPage $_.FullName).Links.Url }
        $links | Should -Not -BeNullOrEmpty
        $links.Where{ $_ -and $_ -notmatch '^https?:' -and -not (Test-Path "$ProjectRoot/docs/cmdlets/$($_ -replace '#.*')") } |
            Should -BeNullOrEmpty
    }

    It 'are all about exported commands' {
        $exported = (Get-Module Externals).ExportedCommands.Keys
        (Get-ChildItem -LiteralPath $ProjectRoot/docs/cmdlets -Filter *.md).BaseName.Where{ $_ -cnotin $exported } | Should -BeNullOrEmpty
    }

    It 'share only parameters that some cmdlet has' {
        $all = (Get-Module Externals).ExportedCmdlets.Values.ForEach{ $_.Parameters.Keys }
        (Read-HelpPage $ProjectRoot/docs/shared-parameters.md).Parameters.Keys.Where{ $_ -cnotin $all } | Should -BeNullOrEmpty
    }

    It 'would be faulted for <Code>' -ForEach @(
        @{ Code = 'Get-Item -Nonsense'; Mistake = 'Get-Item has no -Nonsense.' }
        @{ Code = 'Get-ExternalsNonsense'; Mistake = 'There is no Get-ExternalsNonsense.' }
        @{ Code = 'Get-Item ('; Mistake = '*expected*' }
    ) {
        "$(Find-Mistake $Code)".Trim() | Should -BeLike $Mistake
    }
}
