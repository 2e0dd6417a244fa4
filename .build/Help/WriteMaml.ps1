# Turns a command and its page into MAML. The words come from the page, and every fact that PowerShell knows from the command.

function ConvertTo-Maml([Management.Automation.CommandInfo] $Command, [psobject] $Page, [psobject] $Shared) {
    $own = { $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }
    $describe = { param([string] $Name) ($Page.Parameters[$Name] ?? $Shared.Parameters[$Name]).Text }

    '<command:command>'
    "<command:details><command:name>$($Command.Name)</command:name>"
    "<command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    Format-Paragraph maml:description $Page.Synopsis
    '</command:details>'
    Format-Paragraph maml:description $Page.Description

    '<command:syntax>'
    foreach ($set in $Command.ParameterSets | Sort-Object { -not $_.IsDefault } -Stable) {
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>"
        $set.Parameters | Where-Object $own | Sort-Object { $_.Position -lt 0 }, Position, { -not $_.IsMandatory } -Stable |
            ForEach-Object { Format-Parameter $_ -InSyntax }
        '</command:syntaxItem>'
    }
    '</command:syntax>'

    '<command:parameters>'
    $Command.ParameterSets.Parameters | Where-Object $own | Group-Object Name | ForEach-Object { Format-Parameter $_.Group (& $describe $_.Name) }
    '</command:parameters>'

    $piped = $Command.ParameterSets.Parameters | Where-Object ValueFromPipeline | ForEach-Object { $_.ParameterType.FullName }
    Format-TypeList inputType $piped
    Format-TypeList returnValue $Command.OutputType.Name
    if ($Page.Notes) { "<maml:alertSet>$(Format-Paragraph maml:alert $Page.Notes)</maml:alertSet>" }

    '<command:examples>'
    $number = 0
    foreach ($example in $Page.Examples) {
        "<command:example><maml:title>Example $((++$number)): $(Format-Escaped $example.Title)</maml:title>"
        "<dev:code>$(Format-Escaped $example.Code)</dev:code>"
        Format-Paragraph dev:remarks $example.Text
        '</command:example>'
    }
    '</command:examples>'

    '<command:relatedLinks>'
    $Page.Links | ForEach-Object { Format-Link $_ }
    '</command:relatedLinks>'
    '</command:command>'
}

# $Uses is the parameter as each of its sets has it.
function Format-Parameter([Management.Automation.CommandParameterInfo[]] $Uses, [string[]] $Text, [switch] $InSyntax) {
    $first = $Uses[0]
    $type = [Nullable]::GetUnderlyingType($first.ParameterType) ?? $first.ParameterType
    $ways = @(if ($Uses.ValueFromPipeline -contains $true) { 'ByValue' }; if ($Uses.ValueFromPipelineByPropertyName -contains $true) { 'ByPropertyName' })
    $facts = [ordered]@{
        required      = "$($Uses.IsMandatory -notcontains $false)".ToLowerInvariant()
        globbing      = "$([bool]$first.Attributes.Where{ $_ -is [SupportsWildcards] })".ToLowerInvariant()
        pipelineInput = $ways ? "true ($($ways -join ', '))" : 'false'
        position      = @($Uses.Position).Where{ $_ -ge 0 }[0] ?? 'named'
        aliases       = $first.Aliases ? $first.Aliases -join ', ' : 'none'
    }
    $attributes = $facts.GetEnumerator().ForEach{ '{0}="{1}"' -f $_.Key, $_.Value }
    "<command:parameter $attributes><maml:name>$($first.Name)</maml:name>"
    if ($Text) { Format-Paragraph maml:description $Text }

    $choices = $first.Attributes.Where{ $_ -is [ValidateSet] }.ValidValues ?? ($type.IsEnum ? $type.GetEnumNames() : $null)
    if ($choices) {
        '<command:parameterValueGroup>'
        $choices.ForEach{ "<command:parameterValue required=`"false`">$(Format-Escaped $_)</command:parameterValue>" }
        '</command:parameterValueGroup>'
    }
    if (-not ($InSyntax -and $type -eq [switch])) {
        "<command:parameterValue required=`"$($type -eq [switch] ? 'false' : 'true')`">$($type.Name)</command:parameterValue>"
        "<dev:type><maml:name>$($type.Name)</maml:name></dev:type>"
    }
    $first.Attributes.Where{ $_ -is [Management.Automation.PSDefaultValueAttribute] }.ForEach{ "<dev:defaultValue>$($_.Value)</dev:defaultValue>" }
    '</command:parameter>'
}

# A link to another page is only its text: a name to give to Get-Help, or the place of a page of the manual.
function Format-Link([psobject] $Link) {
    $address = $Link.Url -match '^https?://' ? $Link.Url : ''
    "<maml:navigationLink><maml:linkText>$(Format-Escaped $Link.Text)</maml:linkText>"
    "<maml:uri>$(Format-Escaped $address)</maml:uri></maml:navigationLink>"
}

function Format-TypeList([string] $Element, [string[]] $Name) {
    "<command:${Element}s>"
    $Name | Select-Object -Unique | ForEach-Object { "<command:$Element><dev:type><maml:name>$(Format-Escaped $_)</maml:name></dev:type></command:$Element>" }
    "</command:${Element}s>"
}

function Format-Paragraph([string] $Element, [string[]] $Text) {
    "<$Element>$(-join $Text.ForEach{ "<maml:para>$(Format-Escaped $_)</maml:para>" })</$Element>"
}

function Format-Escaped([string] $Text) { [Security.SecurityElement]::Escape($Text) }
