# Where Apache and its modules are, or nothing if it, mod_dav_svn or mod_ssl is missing.
function Find-Apache {
    $brew = '/opt/homebrew/opt', '/usr/local/opt', '/home/linuxbrew/.linuxbrew/opt'
    $program = $brew.ForEach{ "$_/httpd/bin/httpd" } + '/usr/sbin/apache2', '/usr/sbin/httpd' | Where-Object { Test-Path $_ } | Select-Object -First 1
    $folders = @($brew.ForEach{ "$_/httpd/lib/httpd/modules", "$_/subversion/libexec" } +
        '/usr/lib/apache2/modules', '/usr/lib/apache2', '/usr/lib64/httpd/modules', '/usr/lib/httpd/modules' | Where-Object { Test-Path $_ })
    if ($program -and $folders.Where{ Test-Path "$_/mod_dav_svn.so" } -and $folders.Where{ Test-Path "$_/mod_ssl.so" }) {
        [pscustomobject]@{ Program = $program; ModuleFolders = $folders }
    }
}
