. "$PSScriptRoot/../tests/Pester/Support/FindApache.ps1"
. "$PSScriptRoot/../tests/Pester/Support/FindSshd.ps1"

# How to tell that each is there, and its packages for each package manager.
$Prerequisites = @{
    Subversion = @{
        Present   = { Test-Program svn, svnadmin, svnserve, svnmucc, svnrdump }
        'apt-get' = 'subversion'; dnf = 'subversion', 'subversion-tools'; apk = 'subversion'; pacman = 'subversion'; brew = 'subversion'
        # SlikSVN's installer leaves svnserve out unless it is asked for every feature.
        choco     = 'sliksvn', '--install-arguments=ADDLOCAL=ALL'
    }
    Apache     = @{
        Present   = { Find-Apache }
        'apt-get' = 'apache2-bin', 'libapache2-mod-svn'; dnf = 'httpd', 'mod_dav_svn', 'mod_ssl'; pacman = 'apache', 'subversion'; brew = 'httpd', 'subversion'
        apk       = 'apache2', 'apache2-ssl', 'apache2-webdav', 'mod_dav_svn'
    }
    tmux       = @{ Present = { Test-Program tmux }; 'apt-get' = 'tmux'; dnf = 'tmux'; apk = 'tmux'; pacman = 'tmux'; brew = 'tmux' }
    patch      = @{ Present = { Test-Program patch }; 'apt-get' = 'patch'; dnf = 'patch'; apk = 'patch'; pacman = 'patch'; brew = 'gpatch' }
    OpenSSH    = @{
        Present   = { (Test-Program ssh, ssh-keygen) -and (Find-Sshd) }
        'apt-get' = 'openssh-server', 'openssh-client'; dnf = 'openssh-server', 'openssh-clients'; apk = 'openssh'; pacman = 'openssh'; brew = 'openssh'
    }
    GitLfs     = @{ Present = { Test-Program git-lfs }; 'apt-get' = 'git-lfs'; dnf = 'git-lfs'; apk = 'git-lfs'; pacman = 'git-lfs'; brew = 'git-lfs' }
    Wine       = @{ Present = { Test-Program wine }; 'apt-get' = 'wine', 'wine64'; dnf = 'wine'; apk = 'wine'; pacman = 'wine' }
    vcstool    = @{ Present = { Test-Program vcs }; 'apt-get' = 'vcstool' }
    myrepos    = @{ Present = { Test-Program mr }; 'apt-get' = 'myrepos' }
    SvnDump    = @{ Present = { (Test-Program perl) -and (perl -e 'print eval { require SVN::Dump }') }; 'apt-get' = 'libsvn-dump-perl' }
}

$PackageManagers = [ordered]@{
    'apt-get' = 'install', '--yes', '--quiet', '--no-install-recommends'
    dnf       = 'install', '--assumeyes'
    apk       = @('add')
    pacman    = '--sync', '--needed', '--noconfirm'
    brew      = @('install')
    choco     = 'install', '--yes', '--no-progress'
}

function Test-Program([string[]] $Name) {
    -not $Name.Where{ -not (Get-Command $_ -CommandType Application -ErrorAction Ignore) }
}

# Installs those that are missing if that takes no password, and otherwise throws with the command to run.
function Install-Prerequisite([string[]] $Name) {
    $missing = $Name.Where{ -not (& $Prerequisites[$_].Present) }
    if (-not $missing) { return }

    $manager = $PackageManagers.Keys | Where-Object { Test-Program $_ } | Select-Object -First 1
    if (-not $manager -or $missing.Where{ -not $Prerequisites[$_][$manager] }) {
        throw "Install $($missing -join ', '), put the programs on PATH, and run this again."
    }
    $packages = @($missing.ForEach{ $Prerequisites[$_][$manager] } | Select-Object -Unique)
    $install = @($manager) + $PackageManagers[$manager] + $packages

    $prefix = @()
    if ($manager -ne 'brew' -and -not [Environment]::IsPrivilegedProcess) {
        if ($IsWindows -or -not (Test-PasswordlessSudo)) {
            throw "Install $($missing -join ', ') as an administrator, then run this again:`n    $($IsWindows ? '' : 'sudo ')$install"
        }
        $prefix = 'sudo', '-n'
    }

    Write-Step "Installing $($missing -join ', '): $install"
    if ($manager -eq 'apt-get') {
        $prefix += 'env', 'DEBIAN_FRONTEND=noninteractive'
        # One unreachable source fails the update; the install says whether that matters.
        $program, $arguments = $prefix + 'apt-get', 'update', '--quiet'
        & $program @arguments | Out-Host
    }
    $program, $arguments = $prefix + $install
    Invoke-Checked $program $arguments
    if ($IsWindows) { $env:PATH += ';' + [Environment]::GetEnvironmentVariable('PATH', 'Machine') }

    $missing = $missing.Where{ -not (& $Prerequisites[$_].Present) }
    if ($missing) { throw "Still missing after '$install': $($missing -join ', '). Install by hand, and run this again." }
}

function Test-PasswordlessSudo {
    if (-not (Test-Program sudo)) { return $false }
    sudo -n true 2>$null
    -not $LASTEXITCODE
}

# Fetches Pester from NuGet if need be, and returns the path of its manifest.
function Install-Pester {
    $project = "$PSScriptRoot/Pester/Pester.proj"
    $version = ([xml](Get-Content -LiteralPath $project)).Project.ItemGroup.PackageDownload.Version.Trim('[', ']')
    $packages = [IO.Path]::GetFullPath("$PSScriptRoot/../artifacts/packages")
    $manifest = Join-Path $packages pester $version tools Pester.psd1
    if (-not (Test-Path -LiteralPath $manifest)) {
        Write-Step "Installing Pester $version from NuGet into $packages"
        Invoke-Checked dotnet restore, $project, '--packages', $packages, '--verbosity', quiet
    }
    $manifest
}
