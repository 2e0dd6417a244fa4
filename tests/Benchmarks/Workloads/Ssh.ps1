# 30 git externals of 200 files on OpenSSH.
$names = @(Copy-ToFleet (New-GitRepository git1 (Get-SourceTree 200)) (Get-Scaled 30))
$server = Start-SshServer
$server.Relay.RoundTripMilliseconds = $RoundTripMilliseconds
Set-FleetDefinition $server.GitUrl $names

Measure-Case 'Over ssh: checkout' $FleetUpdate -Target 1.5 -Peers @{ myrepos = "$($FleetPeers.myrepos) checkout" } -Reset {
    param([string] $Side)
    Invoke-Native rm '-rf', "$Side/lib"
    $server.Relay.ResetCounts()
} -Check {
    param([string] $Side)
    Assert-Equal 'The number of files' (Get-FileCount "$Side/lib") (200 * $names.Count)
    if ($Side -eq 'Externals') { Assert-Equal 'The number of connections' $server.Relay.Connections 1 }
}

Measure-FleetUpdate 'Over ssh: update with nothing new' $names -Target 2.2 -Peers @{ myrepos = "$($FleetPeers.myrepos) update" }
