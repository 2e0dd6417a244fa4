BeforeAll {
    Import-Module $PSScriptRoot/../../Support
    . $PSScriptRoot/RandomRun/World.ps1
    . $PSScriptRoot/RandomRun/Actions.ps1
    . $PSScriptRoot/RandomRun/LocalActions.ps1
    . $PSScriptRoot/RandomRun/Checks.ps1
    . $PSScriptRoot/RandomRun/UndoCheck.ps1

    # Takes one step, makes every check, and returns the step's errors. A fault fails the test with the story so far.
    function Invoke-Step([string] $Actor, [scriptblock] $Block) {
        $world.Step++
        $world.Story.Add("$($world.Step) ${Actor}:$Block")
        $isModule, $submits = ($Actor -eq 'module'), ("$Block" -match 'Submit-Externals')
        $allowed = $null
        if ($isModule) { $allowed = @(if ($submits) { Get-PushTarget }) }

        $start = if ($isModule) { Get-UndoPoint }
        $outcome = Invoke-Captured { & $Block 3>&1 }
        $results, $others = $outcome.Output.Where({ $_ -is [Externals.ExternalResult] }, 'Split')
        $outcome.Output = @($results)
        $told = @(
            $results.ForEach{ "$($_.Path) $($_.Action) $($_.Detail)" }
            $others.Where{ $_ -is [Management.Automation.WarningRecord] }
            $outcome.Errors
        )
        $told.ForEach{ $world.Story.Add("      > $_") }
        if ($submits) { Remove-Published (Invoke-Svn log --diff $world.Svn) }

        $faults = @(
            $outcome.Errors.Where{ $_.Exception -isnot [Externals.ExternalsException] }.ForEach{ "$_ $($_.InvocationInfo.PositionMessage)" }
            Get-PushFault $allowed
            if ($start -and "$Block" -notmatch 'Interrupted') { Get-UndoFault $start }
            Get-LossFault $isModule ("$Block" -match 'Uninstall|Disable|-Prune')
            Get-StatusFault
            if ("$Block" -match '^ Update-Externals') { Get-UpdateFault $outcome }
        )
        if ($faults) { throw "$($faults -join "`n")`nafter these steps:`n$($world.Story -join "`n")".Replace((Get-Sandbox).Root, '') }
        $outcome.Errors
    }
}

Describe 'A random run of edits, commits, upstream changes and cmdlets' {
    # EXTERNALS_SEEDS=4,5,6 tries others.
    It 'loses no work and publishes nothing by surprise with the seed <_>' -ForEach (($env:EXTERNALS_SEEDS ?? '1,2,3') -split ',') {
        Enter-Sandbox
        $world = New-World $_
        $actions = Get-Action
        $actions.module += Get-LocalAction
        $errors = @(
            while ($world.Step -lt 35 -or $world.WorkCount -lt 5) {
                foreach ($actor in 'user', 'colleague', 'module', 'user', 'module') { Invoke-Step $actor (Select-One $actions[$actor]) }
            }

            # Whatever state the run has come to, work in a new external stops its removal.
            Invoke-Step module { Install-External $world.One last }
            Invoke-Step user { Add-Work last }
            Invoke-Step module { Uninstall-External last -RemoveFiles }
        )
        $world.WorkCount | Should -BeGreaterThan 5
        $errors.Where{ $_.FullyQualifiedErrorId -like 'WorkWouldBeLost*' }.Count | Should -BeGreaterThan 0
    }
}
