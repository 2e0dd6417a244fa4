# 30 git externals of 200 files on Apache with TLS.
$names = @(Copy-ToFleet (New-GitRepository git1 (Get-SourceTree 200)) (Get-Scaled 30))
Set-FleetDefinition "$((Start-DistantApache).Url)/git" $names
$null = Update-Externals -Root Externals -SkipMain
foreach ($peer in $Pass.WithPeers ? $FleetPeers.Keys : @()) { Invoke-Native cp '-Rp', Externals/lib, $peer }

Measure-FleetUpdate 'Over https: update with nothing new' $names -Target 3.5 -Peers ([ordered]@{
        vcstool = "$($FleetPeers.vcstool) pull --workers 8"
        myrepos = "$($FleetPeers.myrepos) update"
    })
