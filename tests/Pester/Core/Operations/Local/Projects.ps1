# Makes the location a checked-out project with the external 'lib', which has the branch 'edge', and describes that library.
# A Subversion project defines it in svn:externals, and a git project in the manifest.
function Enter-LibraryProject([string] $Main, [string] $Scm) {
    $files = @{ 'lib.txt' = 'one'; 'other.txt' = 'other' }
    if ($Scm -eq 'git') {
        $url = New-GitRepository lib $files
        $lib = @{ Scm = $Scm; Url = $url; Trunk = 'main'; First = Invoke-Git -C $url rev-parse main }
        $null = Add-GitCommit $url @{ 'lib.txt' = 'edge' } -Branch edge
        $section = , $url
    }
    else {
        $url = New-SvnRepository lib @{ 'trunk/lib.txt' = 'one'; 'trunk/other.txt' = 'other'; 'branches/' = '' }
        $lib = @{ Scm = $Scm; Url = $url; Trunk = 'trunk'; First = '1' }
        $null = Add-SvnCommit $url @{ 'branches/edge/lib.txt' = 'edge' } -Copy @{ trunk = 'branches/edge' }
        $section = $url, 'branch = trunk'
    }

    if ($Main -eq 'git') {
        $null = Enter-Project git @{ '.externals' = Format-Manifest @{ lib = $section }; '.gitignore' = "/lib`n" }
    }
    else {
        $null = Add-SvnCommit (Enter-Project svn) -Externals @{ trunk = "$url/trunk lib" }
    }
    $null = Update-Externals
    $lib
}

function Add-LibraryCommit([hashtable] $Library, [string] $Branch, [string] $Text) {
    $null = if ($Library.Scm -eq 'git') { Add-GitCommit $Library.Url @{ 'lib.txt' = $Text } -Branch $Branch }
    else { Add-SvnCommit $Library.Url @{ "$Branch/lib.txt" = $Text } }
}

function Get-LibraryText([hashtable] $Library, [string] $Branch) {
    if ($Library.Scm -eq 'git') { Invoke-Git -C $Library.Url show "${Branch}:lib.txt" }
    else { Invoke-Svn cat "$($Library.Url)/$Branch/lib.txt" }
}

# What git or svn would commit of the main project.
function Get-MainChange([string] $Main) {
    if ($Main -eq 'git') { Invoke-Git status --porcelain } else { @(Invoke-Svn status --ignore-externals) -notmatch '^X' }
}
