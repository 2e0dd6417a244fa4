function Measure-Dump([string] $Case, [int] $Revisions, [long] $FileBytes, [double] $Target, [Collections.IDictionary] $Peers = @{}) {
    if (-not ('Externals.Benchmarks.SampleDump' -as [type])) { Add-Type -LiteralPath "$PSScriptRoot/SampleDump.cs" }
    $dump = [Externals.Benchmarks.SampleDump]::new($Revisions, $FileBytes)
    $needed, $free = (2.1 * $Revisions * $FileBytes), [IO.DriveInfo]::new($PWD.Path).AvailableFreeSpace
    if ($needed -gt $free) { throw ('It needs {0:0.0} GB in the temporary folder. Point TMPDIR at a larger disk.' -f ($needed / 1e9)) }
    $dump.Write("$PWD/old.dump", 'http://old.test')

    $repair = 'Repair-ExternalsDump old.dump new.dump -From http://old.test -To http://new.example.test'
    Measure-Case $Case $repair $Peers $Target -WithMemory -Reset { [IO.File]::Delete("$PWD/new.dump") } -Check {
        param([string] $Side)
        # svndumpfilter cannot repair anything; it stands for the cost of passing a dump through.
        $server = $Side -eq 'svndumpfilter' ? 'http://old.test' : 'http://new.example.test'
        Assert-Equal 'Whether every byte is as expected' $dump.Matches("$PWD/new.dump", $server) $true
    }
}
