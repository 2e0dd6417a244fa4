# Stands in front of a server; $relay.Url replaces $server.Url. See Relay.cs for what it counts, and what can be changed while it runs.
function Start-Relay([psobject] $Server, [int] $RoundTripMilliseconds = 0, [int] $MaxConnections = [int]::MaxValue, [switch] $Stall) {
    if (-not ('Externals.Testing.Relay' -as [type])) { Add-Type -LiteralPath (Get-RelayAssembly) }
    $relay = [Externals.Testing.Relay]::new($Server.Url)
    $relay.RoundTripMilliseconds = $RoundTripMilliseconds
    $relay.MaxConnections = $MaxConnections
    $relay.Stall = $Stall
    (Get-Sandbox).Servers.Add($relay)
    $relay
}

# Compiling takes seconds, so the result is kept for the next test file, under a name that changes with the source.
function Get-RelayAssembly {
    $source = "$PSScriptRoot/Relay.cs"
    $hash = (Get-FileHash -LiteralPath $source).Hash.Remove(16)
    $assembly = Join-Path $ProjectRoot artifacts relay "Relay-$hash-on-$([Environment]::Version).dll"
    if (Test-Path -LiteralPath $assembly) { return $assembly }

    # Another test file may be compiling it too.
    $compiled = Join-Path (Get-Sandbox).Root Relay.dll
    $draft = "$assembly.$PID"
    Add-Type -LiteralPath $source -OutputAssembly $compiled
    $null = [IO.Directory]::CreateDirectory((Split-Path $assembly))
    [IO.File]::Copy($compiled, $draft, $true)
    try {
        [IO.File]::Move($draft, $assembly)
    }
    catch [IO.IOException] {
        [IO.File]::Delete($draft)
    }
    $assembly
}
