# For the workloads in which every tool has the same list of git repositories, below <side>/lib, and 8 workers.

$FleetUpdate = 'Update-Externals -Root Externals -SkipMain -ThrottleLimit 8'
$FleetPeers = @{
    myrepos = 'cd myrepos && mr --trust-all --jobs 8'
    vcstool = 'cd vcstool && vcs'
}

# Copies the repository git1 to git2 and so on, and returns all the names.
function Copy-ToFleet([string] $First, [int] $Count) {
    $names = (1..$Count).ForEach{ "git$_" }
    $names | Select-Object -Skip 1 | ForEach-Object { Invoke-Native cp '-R', $First, "$((Get-Sandbox).Repositories)/$_.git" }
    $names
}

function Get-SourceTree([int] $Count) {
    $files = @{}
    1..$Count | ForEach-Object { $files["src/part$($_ % 10)/file$_.txt"] = "Line of file $_.`n" * 40 }
    $files
}

function Set-FleetDefinition([string] $BaseUrl, [string[]] $Name) {
    Set-File Externals/.externals (@("[.]`nscm = git") + $Name.ForEach{ "[lib/$_]`nrepository = $BaseUrl/$_.git`nscm = git" })
    Set-File Externals/.gitignore $Name.ForEach{ "lib/$_" }
    Set-File vcstool/list.repos (@('repositories:') + $Name.ForEach{ "  lib/${_}: { type: git, url: '$BaseUrl/$_.git' }" })
    Set-File myrepos/.mrconfig $Name.ForEach{ "[lib/$_]`ncheckout = git clone $BaseUrl/$_.git $_`n" }
    Invoke-Git init --quiet Externals
}

# Serves the repositories over https, and returns the relay in front. git gets a whole bundle of certificates, as on a user's machine.
function Start-DistantApache {
    $server = Start-Apache -Tls -Settings 'StartServers 20', 'MaxSpareServers 40'
    $store = [Security.Cryptography.X509Certificates.X509Store]::new('Root', 'LocalMachine', 'ReadOnly')
    $env:GIT_SSL_CAINFO = "$PWD/bundle.pem"
    Set-File $env:GIT_SSL_CAINFO (@($store.Certificates.ForEach{ $_.ExportCertificatePem() }) + (Get-File $server.Certificate) + '')
    Start-DistantServer $server
}

function Measure-FleetUpdate([string] $Case, [string[]] $Name, [Collections.IDictionary] $Peers, [double] $Target) {
    Measure-Case $Case $FleetUpdate -Target $Target -Peers $Peers -Check {
        param([string] $Side, [object[]] $Output)
        if ($Side -eq 'Externals') { Assert-Equal 'The number unchanged' $Output.Where{ $_.Action -eq 'Unchanged' }.Count $Name.Count }
    } -Change { Add-GitCommit "$((Get-Sandbox).Repositories)/git1.git" @{ 'new.md' = 'new' } } -CheckChange {
        param([string] $Side)
        Assert-Equal 'Whether the new file came' (Test-Path "$Side/lib/git1/new.md") $true
    }
}
