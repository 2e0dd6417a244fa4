$script:Sandbox = $null

# Ends the previous sandbox and moves into an empty folder of a new one, which has a home of its own.
# -OnDisk is for a test that needs work on files to take time: the others may be in memory.
function Enter-Sandbox([switch] $OnDisk) {
    Exit-Sandbox
    $root = New-SandboxFolder ($OnDisk ? '' : $env:EXTERNALS_SANDBOXES)
    # git and svn report real paths, and on macOS the temporary folder lies behind a link.
    if ($IsMacOS) { $root = realpath $root }
    $script:Sandbox = [pscustomobject]@{
        Root         = $root
        Home         = [IO.Directory]::CreateDirectory((Join-Path $root home)).FullName
        Repositories = [IO.Directory]::CreateDirectory((Join-Path $root repos)).FullName
        Work         = [IO.Directory]::CreateDirectory((Join-Path $root work)).FullName
        Servers      = [Collections.Generic.List[object]]::new()
        Before       = @{ Environment = [Environment]::GetEnvironmentVariables(); Location = $PWD.Path; OnError = $global:ErrorActionPreference }
    }

    Remove-Item Env:GIT_*, Env:SVN_*, Env:SSH_ASKPASS*, Env:EXTERNALS_CACH[E], Env:EXTERNALS_SSH_* -WhatIf:$false
    $env:HOME = $env:APPDATA = $Sandbox.Home
    $env:XDG_CONFIG_HOME = Join-Path $Sandbox.Home .config
    $env:GIT_CONFIG_GLOBAL = Join-Path $Sandbox.Home .gitconfig
    $env:GIT_CONFIG_NOSYSTEM = '1'
    $env:LC_ALL = $IsMacOS ? 'en_US.UTF-8' : 'C.UTF-8'
    $env:no_proxy = '127.0.0.1,localhost'
    Set-File $env:GIT_CONFIG_GLOBAL (@(
            '[user]', 'name = Tester', 'email = tester@example.test'
            '[init]', 'defaultBranch = main'
            '[gc]', 'auto = 0'
            '[maintenance]', 'auto = false', ''
        ) -join "`n")

    # An error that a test does not expect must fail it.
    $global:ErrorActionPreference = 'Stop'
    Set-Location -LiteralPath $Sandbox.Work
}

# Makes a folder that only its user can enter, in the temporary folder unless another is given.
function New-SandboxFolder([string] $Parent) {
    if (-not $Parent) { return [IO.Directory]::CreateTempSubdirectory('externals-').FullName }
    $path = [IO.Path]::Combine($Parent, "externals-$([IO.Path]::GetRandomFileName().Remove(8))")
    if ($IsWindows) { return [IO.Directory]::CreateDirectory($path).FullName }
    [IO.Directory]::CreateDirectory($path, 'UserRead, UserWrite, UserExecute').FullName
}

# Stops the sandbox's servers and children, restores the environment and deletes the files.
function Exit-Sandbox {
    if (-not $Sandbox) { return }
    $old, $script:Sandbox = $Sandbox, $null
    $old.Servers | Stop-Server

    foreach ($name in [Environment]::GetEnvironmentVariables().Keys + $old.Before.Environment.Keys) {
        [Environment]::SetEnvironmentVariable($name, $old.Before.Environment[$name] ?? [NullString]::Value)
    }
    $global:ErrorActionPreference = $old.Before.OnError
    Set-Location -LiteralPath $old.Before.Location
    try {
        [IO.Directory]::Delete($old.Root, $true)
    }
    catch {
        # Read-only files need the slower way.
        Remove-Item -LiteralPath $old.Root -Recurse -Force -ErrorAction Continue -ProgressAction Ignore
    }
}

function Get-Sandbox {
    if (-not $Sandbox) { throw 'There is no sandbox. Call Enter-Sandbox in BeforeEach.' }
    $Sandbox
}

# Writes exactly the given text or bytes, and makes the folders above the file.
function Set-File([string] $Path, [object] $Content = '') {
    $full = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path)
    $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($full))
    [IO.File]::WriteAllBytes($full, (ConvertTo-Bytes $Content))
}

function Get-File([string] $Path) {
    [IO.File]::ReadAllText($ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path))
}

function ConvertTo-Bytes([object] $Content) {
    if ($Content -is [byte[]]) { return , $Content }
    , [Text.Encoding]::UTF8.GetBytes($Content -join "`n")
}
