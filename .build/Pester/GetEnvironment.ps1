# Returns the environment variables that make the processes of a test cheaper.
$variables = @{
    # A test process is too short-lived to earn back what profiling and optimizing its code costs. Only code that is very
    # busy is compiled again. .NET reads these numbers as hexadecimal.
    DOTNET_TieredPGO              = '0'
    DOTNET_TC_CallCountThreshold  = '4000'
    DOTNET_TC_CallCountingDelayMs = '200'
    # With this protection on, .NET maps and unmaps memory for each method that it compiles.
    DOTNET_EnableWriteXorExecute  = '0'
    POWERSHELL_TELEMETRY_OPTOUT   = '1'
    POWERSHELL_UPDATECHECK        = 'Off'
}

# git and svn wait for the disk at each commit, so sandboxes go in memory where that has room and may hold programs.
if ($IsLinux -and -not $env:EXTERNALS_SANDBOXES) {
    $mount = (Get-Content /proc/mounts) -like '* /dev/shm tmpfs rw,*' | Select-Object -Last 1
    $isUsable = $mount -and $mount -notlike '*noexec*' -and [IO.DriveInfo]::new('/dev/shm').AvailableFreeSpace -gt 2GB
    if ($isUsable) { $variables.EXTERNALS_SANDBOXES = '/dev/shm' }
}
$variables
