BeforeDiscovery {
    # EXTERNALS_SVN_SEEDS=7,20-40 tries others.
    $seeds = foreach ($part in ($env:EXTERNALS_SVN_SEEDS ?? '1-3') -split ',') {
        $ends = [int[]]($part -split '-')
        $ends[0]..$ends[-1]
    }
}

BeforeAll {
    Import-Module $PSScriptRoot/../../Support
    . $PSScriptRoot/History.ps1
    . $PSScriptRoot/Twins.ps1
    $counts = @{ Compared = 0; Meant = 0; Pinned = 0 }
}

AfterAll { Write-Host "$($counts.Compared) steps and $($counts.Pinned) pins compared; $($counts.Meant) more steps differed as is meant." }

Describe 'A random history and working copy' -Tag Unix {
    It 'fare the same with svn and with the module, with the seed <_>' -ForEach $seeds {
        Enter-Sandbox
        $run = @{ Random = [Random]::new($_); Log = [Collections.Generic.List[string]]::new(); Counts = $counts }
        New-History
        Reset-Twin

        foreach ($round in 1..3) {
            foreach ($change in 1..3) {
                switch (Select-One Commit, Commit, Commit, Define, Define, Edit, Edit, Edit, Lock, Depth, Switch) {
                    Commit { Add-RandomCommit }
                    Define { Edit-RandomDefinition }
                    Edit { Edit-RandomFile }
                    Lock { Lock-RandomFile }
                    Depth { Invoke-InBoth update, "--set-depth=$(Select-One empty, files, immediates, infinity)" (Select-One sub, one, one/in) }
                    Switch {
                        $path, $source = (Select-One 'sub branches/b/sub', 'one/in lib3/in', 'one lib3', 'ext/two lib3').Split()
                        Invoke-InBoth switch, '--ignore-ancestry', "$($run.Url)/$source" $path
                    }
                }
            }

            $revision, $branch = (2 + $run.Random.Next($run.Head - 1)), (Select-One trunk, branches/b)
            switch (Select-One Update, Update, Update, Update, Past, Switch) {
                Update { Compare-Step update, svn { Update-Externals -Root module -Prune -Confirm:$false } }
                Past { Compare-Step update, "-r$revision", svn { Update-Externals -Root module -Revision $revision -Prune -Confirm:$false } }
                Switch {
                    Compare-Step switch, "$($run.Url)/$branch", svn {
                        Switch-ExternalsBranch $branch -Root module -Prune -Confirm:$false
                    }
                }
            }
        }

        switch (Select-One Export, Freeze, Tag) {
            Export { Compare-Export }
            default { Compare-Pin $_ }
        }
    }
}
