# Runs the PowerShell blocks of the manual's pages in one scope, as a reader types them, and emits the code of each block that it ran.
# It throws unless a block prints what the text block behind it shows. A block may fail only if its text block shows the failure.
param([string[]] $Page)

function Get-Step([string] $Path) {
    $markdown = [IO.File]::ReadAllText($Path) -replace '\r'
    foreach ($found in [regex]::Matches($markdown, '(?ms)^```powershell\n(?<code>.*?)^```\n(\n```text\n(?<shown>.*?)^```)?')) {
        [pscustomobject]@{ Code = $found.Groups['code'].Value; Shown = $found.Groups['shown'].Value }
    }
}

# Commit ids, slashes, blank lines and the widths of columns differ between runs and machines.
function ConvertTo-Line([string] $Text) {
    $Text -split '\r?\n' -replace '\b[0-9a-f]{7,40}\b', 'ID' -replace '-{3,}', '---' -replace '\\', '/' -replace '\s+', ' ' |
        ForEach-Object Trim | Where-Object { $_ }
}

# On a page, three dots stand for any text. The order of lines is free, since externals finish in any order.
function Assert-Shown([psobject] $Step, [string] $Printed) {
    $printedLines, $shownLines = @(ConvertTo-Line $Printed), @(ConvertTo-Line $Step.Shown)
    $patterns = $shownLines.ForEach{ [WildcardPattern]::Escape($_).Replace('...', '*') }
    $lacking = $patterns.Where{ -not ($printedLines -clike $_) }
    $surplus = $printedLines.Where{ $line = $_; -not $patterns.Where{ $line -clike $_ } }
    if ($lacking -or $surplus) { throw "$($Step.Code)printed this, which is not what the page shows:`n$Printed" }
}

# An error is shown by its message, since PowerShell's own view of it depends on the host.
function Format-Output([object[]] $Output) {
    $errors, $objects = $Output.Where({ $_ -is [Management.Automation.ErrorRecord] }, 'Split')
    ($objects | Out-String -Width 200) + ($errors.ForEach{ "$_" } -join "`n") -replace '\e\[[\d;]*m'
}

$ErrorActionPreference = 'Continue'
foreach ($step in $Page.ForEach{ Get-Step $_ }) {
    $global:LASTEXITCODE = 0
    $output = @(. ([scriptblock]::Create($step.Code)) 2>&1 3>&1 6>&1)
    $printed = Format-Output $output
    # git also writes its progress to standard error, so a program is judged by its exit code.
    $problems = $output.Where{
        $_ -is [Management.Automation.WarningRecord] -or
        ($_ -is [Management.Automation.ErrorRecord] -and $_.FullyQualifiedErrorId -notlike 'NativeCommandError*')
    }

    if ($step.Shown) { Assert-Shown $step $printed }
    elseif ($problems -or $LASTEXITCODE) { throw "$($step.Code)failed:`n$printed" }
    $step.Code
}
