# Stands in front of a server; $relay.Url replaces $server.Url. See Relay.cs for what it counts, and what can be changed while it runs.
function Start-Relay([psobject] $Server, [int] $RoundTripMilliseconds = 0, [int] $MaxConnections = [int]::MaxValue, [switch] $Stall) {
    if (-not ('Externals.Testing.Relay' -as [type])) { Add-Type -LiteralPath "$PSScriptRoot/Relay.cs" }
    $relay = [Externals.Testing.Relay]::new($Server.Url)
    $relay.RoundTripMilliseconds = $RoundTripMilliseconds
    $relay.MaxConnections = $MaxConnections
    $relay.Stall = $Stall
    (Get-Sandbox).Servers.Add($relay)
    $relay
}
