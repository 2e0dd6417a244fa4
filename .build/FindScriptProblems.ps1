# Returns a line for each PowerShell file that does not parse, and for each untyped parameter outside the tests.
param([string] $Root)

$files = Get-ChildItem -LiteralPath $Root -Force | Where-Object Name -NotIn .git, artifacts | Get-ChildItem -Recurse -File -Force
foreach ($file in $files | Where-Object Extension -In .ps1, .psm1, .psd1) {
    $path = [IO.Path]::GetRelativePath($Root, $file.FullName).Replace('\', '/')
    if ($path -match '/(bin|obj)/') { continue }

    $errors = $null
    $ast = [Management.Automation.Language.Parser]::ParseFile($file.FullName, [ref]$null, [ref]$errors)
    $errors | ForEach-Object { "${path}:$($_.Extent.StartLineNumber): $($_.Message)" }
    if ($path -like 'tests/*') { continue }

    $ast.FindAll({ $args[0] -is [Management.Automation.Language.ParameterAst] }, $true) |
        Where-Object { -not $_.Attributes.Where{ $_ -is [Management.Automation.Language.TypeConstraintAst] } } |
        ForEach-Object { "${path}:$($_.Extent.StartLineNumber): The parameter $($_.Name) has no type." }
}
