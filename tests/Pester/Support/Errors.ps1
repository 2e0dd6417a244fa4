# Runs a block to its end and returns what it emitted and the errors it wrote or threw.
function Invoke-Captured([scriptblock] $ScriptBlock) {
    $all = [Collections.Generic.List[object]]::new()
    $terminated = $false
    $before, $global:ErrorActionPreference = $global:ErrorActionPreference, 'Continue'
    try {
        & $ScriptBlock 2>&1 | ForEach-Object { $all.Add($_) }
    }
    catch {
        $all.Add($_)
        $terminated = $true
    }
    finally {
        $global:ErrorActionPreference = $before
    }
    $errors, $output = $all.ToArray().Where({ $_ -is [Management.Automation.ErrorRecord] }, 'Split')
    [pscustomobject]@{ Output = @($output); Errors = @($errors); Terminated = $terminated }
}

# Fails unless the block's errors, terminating or not, have exactly these ids. -Message is a wildcard that one of them must match.
function Assert-ErrorId([string[]] $Id, [scriptblock] $ScriptBlock, [string] $Message = '*', [switch] $PassThru) {
    $result = Invoke-Captured $ScriptBlock
    $actual = @($result.Errors | ForEach-Object { $_.FullyQualifiedErrorId.Split(',')[0] } | Sort-Object -Unique)
    $seen = ($result.Errors | ForEach-Object { "$($_.FullyQualifiedErrorId): $($_.Exception.Message)" }) -join "`n"
    if ("$actual" -cne "$($Id | Sort-Object -Unique)") { throw "Expected the error $Id, but got $($seen ? $seen : 'none')" }
    if (-not $result.Errors.Where{ $_.Exception.Message -like $Message }) { throw "Expected a message like '$Message', but got $seen" }
    if ($PassThru) { $result }
}
