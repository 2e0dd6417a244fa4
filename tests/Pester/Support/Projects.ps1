# Makes the location a main project with one commit, checked out from a new repository named app, and returns that repository.
# A Subversion project is the repository's trunk.
function Enter-Project([string] $Scm = 'git', [Collections.IDictionary] $Files = @{ 'app.txt' = 'app' }) {
    if ($Scm -eq 'git') {
        $repository = New-GitRepository app $Files
        Invoke-Git clone --quiet $repository app
    }
    else {
        $repository = New-SvnRepository app
        $null = Add-SvnCommit $repository @{ 'trunk/' = ''; 'branches/' = '' }
        if ($Files.Count) { $null = Add-SvnCommit $repository/trunk $Files }
        $null = Invoke-Svn checkout $repository/trunk app
    }
    Set-Location app
    $repository
}

# The text of a manifest, from each path's lines. A first line with no = is the repository.
function Format-Manifest([Collections.IDictionary] $Sections) {
    -join $Sections.GetEnumerator().ForEach{ "[$($_.Key)]`n$(@($_.Value) -replace '^[^=]+$', 'repository = $0' -join "`n")`n" }
}

# Results or statuses as sorted "path action" or "path state", which compare in one line.
function Format-Outcome {
    $input | ForEach-Object { "$($_.Path) $($_.PSObject.Properties['Action'] ? $_.Action : $_.State)" } | Sort-Object
}

# Every file and folder below the location with its content, outside the SCMs' own folders.
function Get-Snapshot([string] $Path = '.') {
    $root = (Resolve-Path -LiteralPath $Path).ProviderPath
    Get-ChildItem -LiteralPath $root -Recurse -Force |
        ForEach-Object { [pscustomobject]@{ Name = [IO.Path]::GetRelativePath($root, $_.FullName).Replace('\', '/'); Item = $_ } } |
        Where-Object Name -NotMatch '(^|/)\.(git|svn)(/|$)' |
        ForEach-Object { $_.Item.PSIsContainer ? "$($_.Name)/" : "$($_.Name)=$([IO.File]::ReadAllText($_.Item.FullName))" } |
        Sort-Object
}

# Commits one file in a git checkout and returns the id.
function Add-LocalCommit([string] $Checkout, [string] $File = 'local.txt', [string] $Text = 'local') {
    Set-File "$Checkout/$File" $Text
    Invoke-Git -C $Checkout add $File
    Invoke-Git -C $Checkout commit --quiet --message "Change $File"
    Invoke-Git -C $Checkout rev-parse HEAD
}
