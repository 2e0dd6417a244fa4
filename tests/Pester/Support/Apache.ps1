# Serves Subversion at "$($server.SvnUrl)/lib" and git at "$($server.GitUrl)/lib.git". -Users (name to password) turns basic
# authentication on; -Tls serves https with a self-signed certificate, whose file is $server.Certificate.
# $server.MovedSvnUrl redirects to SvnUrl. -Settings are further lines for Apache.
function Start-Apache([Collections.IDictionary] $Users = @{}, [switch] $Tls, [string[]] $Settings = @()) {
    $apache = Find-Apache
    if (-not $apache) { throw 'Apache with mod_dav_svn is missing. ./build.ps1 Test installs it.' }
    $port = Get-FreePort
    $folder = (Join-Path (Get-Sandbox).Root "apache-$port").Replace('\', '/')
    $repositories = (Get-Sandbox).Repositories.Replace('\', '/')
    Set-File "$folder/gitconfig" '[safe]', 'directory = *', '[http]', 'receivepack = true'
    Set-File "$folder/passwd" $Users.GetEnumerator().ForEach{
        "$($_.Key):{SHA}$([Convert]::ToBase64String([Security.Cryptography.SHA1]::HashData((ConvertTo-Bytes $_.Value))))"
    }

    $modules = @('mpm_prefork', 'unixd', 'authn_core', 'authn_file', 'authz_core', 'authz_user', 'auth_basic', 'alias', 'env', 'cgi', 'dav', 'dav_svn')
    $modules += 'log_config', 'headers'
    if ($Tls) { $modules += 'ssl' }
    Set-File "$folder/httpd.conf" @(
        foreach ($name in $modules) {
            # Those that are not files are built in.
            $file = $apache.ModuleFolders.ForEach{ "$_/mod_$name.so" }.Where({ Test-Path -LiteralPath $_ }, 'First')
            if ($file) { "LoadModule ${name}_module `"$file`"" }
        }
        "ServerRoot `"$folder`"", 'ServerName 127.0.0.1', "Listen 127.0.0.1:$port", 'PidFile httpd.pid', 'ErrorLog error.log'
        'DefaultRuntimeDir .', 'DocumentRoot .', 'MaxKeepAliveRequests 0', 'StartServers 8'
        "<Location /svn>", 'DAV svn', "SVNParentPath `"$repositories`"", '</Location>'
        'RedirectPermanent /moved /svn'
        "ScriptAlias /git/ `"$(Invoke-Git --exec-path)/git-http-backend/`""
        "SetEnv GIT_PROJECT_ROOT `"$repositories`"", 'SetEnv GIT_HTTP_EXPORT_ALL 1', "SetEnv GIT_CONFIG_GLOBAL `"$folder/gitconfig`""
        if ($Users.Count) { '<Location />', 'AuthType Basic', 'AuthName Tests', 'AuthUserFile passwd', 'Require valid-user', '</Location>' }
        if ($Tls) { 'SSLEngine on', 'SSLCertificateFile certificate.pem', 'SSLCertificateKeyFile key.pem' }
        if ([Environment]::IsPrivilegedProcess -and -not $IsWindows) { 'User nobody', "Group #$(id -g nobody)" }
        'CustomLog access.log "%m|%U|%>s|%{User-Agent}i|%{Authorization}i|%{X-Team}i"'
        $Settings
    )
    if ($Tls) { New-Certificate $folder }
    Grant-ApacheAccess

    # Apache signals its whole process group when it stops, so it gets one of its own.
    $url = "$($Tls ? 'https' : 'http')://127.0.0.1:$port"
    Start-Server $url $apache.Program '-f', "$folder/httpd.conf", '-DNO_DETACH' | Add-Member -PassThru -NotePropertyMembers @{
        SvnUrl      = "$url/svn"
        MovedSvnUrl = "$url/moved"
        GitUrl      = "$url/git"
        Certificate = $Tls ? "$folder/certificate.pem" : $null
        ErrorLog    = "$folder/error.log"
        AccessLog   = "$folder/access.log"
        Passwords   = "$folder/passwd"
    }
}

# The requests that Apache gets while the block runs. IsGit tells git's from those that the module makes itself.
function Get-ApacheRequest([psobject] $Server, [scriptblock] $Block) {
    # Apache logs a request after it has answered, so one of our own marks the end.
    $readLog = {
        $mark = "/mark-$(New-Guid)"
        $null = Invoke-WebRequest "$($Server.Url)$mark" -NoProxy -SkipCertificateCheck -SkipHttpErrorCheck
        $null = Wait-Until { (Get-File $Server.AccessLog).Contains($mark) }
        , @((Get-Content $Server.AccessLog) -notlike '*|/mark-*')
    }
    $before = (& $readLog).Count
    $null = & $Block
    (& $readLog) | Select-Object -Skip $before | ConvertFrom-Csv -Delimiter '|' -Header Method, Path, Status, Agent, Authorization, Team |
        Select-Object *, @{ Name = 'IsGit'; Expression = { $_.Agent -notlike '*Externals*' } }
}

# Started by root, Apache works as nobody, who must be able to write to the repositories. Call it again after making more of them.
function Grant-ApacheAccess {
    if ($IsWindows -or -not [Environment]::IsPrivilegedProcess) { return }
    Invoke-Native chmod 'a+x', (Get-Sandbox).Root
    Invoke-Native chmod '-R', 'a+rwX', (Get-Sandbox).Repositories
}

function New-Certificate([string] $Folder) {
    $key = [Security.Cryptography.RSA]::Create(2048)
    $request = [Security.Cryptography.X509Certificates.CertificateRequest]::new('CN=127.0.0.1', $key, 'SHA256', [Security.Cryptography.RSASignaturePadding]::Pkcs1)
    $names = [Security.Cryptography.X509Certificates.SubjectAlternativeNameBuilder]::new()
    $names.AddIpAddress([ipaddress]::Loopback)
    # Subversion compares only DNS names.
    $names.AddDnsName('127.0.0.1')
    $request.CertificateExtensions.Add($names.Build())
    $now = [datetimeoffset]::UtcNow
    Set-File "$Folder/certificate.pem" $request.CreateSelfSigned($now.AddDays(-1), $now.AddDays(1)).ExportCertificatePem()
    Set-File "$Folder/key.pem" $key.ExportPkcs8PrivateKeyPem()
}
