# Lists everything that a script can depend on, one fact a line, so that a fact that is gone is a line that is gone.
param([string] $Destination)

$ErrorActionPreference = 'Stop'
$module = (Get-Module Externals) ?? (Import-Module "$PSScriptRoot/../../../Externals.psd1" -PassThru)
Add-Type -LiteralPath "$($module.ModuleBase)/module/bin/Externals.Core.dll"
$types = [Collections.Generic.HashSet[type]]::new()

function Get-TypeName([type] $Type) {
    Add-OurType $Type
    "$Type"
}

function Add-OurType([type] $Type) {
    if ($Type.HasElementType) { return Add-OurType $Type.GetElementType() }
    $Type.GenericTypeArguments | ForEach-Object { Add-OurType $_ }
    if ($Type.Namespace -like 'Externals*' -and $types.Add($Type)) { $Type.GetProperties() | ForEach-Object { Add-OurType $_.PropertyType } }
}

$lines = @(
    $module.ExportedFunctions.Keys.ForEach{ "function $_" }
    foreach ($cmdlet in $module.ExportedCmdlets.Values) {
        # The class name is the second half of every full error id.
        "cmdlet $cmdlet is $($cmdlet.ImplementingType.FullName)"
        $cmdlet.OutputType.ForEach{ "cmdlet $cmdlet emits $(Get-TypeName $_.Type)" }
        foreach ($parameter in $cmdlet.ParameterSets.Parameters | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)) {
            $start = "cmdlet $cmdlet -$($parameter.Name)"
            "$start takes $(Get-TypeName $parameter.ParameterType)"
            if (-not $parameter.IsMandatory) { "$start is optional" }
            if ($parameter.Position -ge 0) { "$start is at position $($parameter.Position)" }
            if ($parameter.ValueFromPipeline) { "$start binds by value" }
            if ($parameter.ValueFromPipelineByPropertyName) { "$start binds by property name" }
            $parameter.Aliases.ForEach{ "$start has the alias $_" }
            $parameter.Attributes.Where{ $_ -is [ValidateSet] }.ForEach{ $_.ValidValues.ForEach{ "$start accepts $_" } }
        }
    }
    foreach ($type in @($types)) {
        if ($type.IsEnum) { $type.GetEnumNames().ForEach{ "enum $($type.FullName) $_" } }
        else { $type.GetProperties().ForEach{ "property $($type.FullName).$($_.Name) is $(Get-TypeName $_.PropertyType)" } }
    }
    [Externals.ErrorId].GetEnumNames().ForEach{ "error $_" }
)
$sorted = [Collections.Generic.SortedSet[string]]::new([string[]]$lines, [StringComparer]::Ordinal)
if ($Destination) { [IO.File]::WriteAllText($Destination, ($sorted -join "`n") + "`n") } else { $sorted }
