# Makes a repository among the sandbox's repositories, with revision 1 if there are files or externals, and returns its file:// URL.
function New-SvnRepository {
    [CmdletBinding()]
    param([string] $Name = 'repo', [Collections.IDictionary] $Files = @{}, [Collections.IDictionary] $Externals = @{}, [Collections.IDictionary] $Properties = @{})
    $path = [IO.Directory]::CreateDirectory((Join-Path (Get-Sandbox).Repositories $Name)).FullName
    Invoke-Native svnadmin create, $path
    $url = [uri]::new($path, [UriKind]::Absolute).AbsoluteUri
    if ($Files.Count + $Externals.Count) { $null = Add-SvnCommit $url $Files -Externals $Externals -Properties $Properties }
    $url
}

# Makes one revision below a file:// URL and returns its number. It deletes, copies, writes files and sets properties, in that order,
# and makes folders as needed.
function Add-SvnCommit {
    param(
        [string] $Url,
        # Path to text or bytes. A path that ends in / is a folder.
        [Collections.IDictionary] $Files = @{},
        # Folder ('.' is the URL itself) to text or lines; $null removes the property.
        [Collections.IDictionary] $Externals = @{},
        # Path to a table of names and values.
        [Collections.IDictionary] $Properties = @{},
        # Source (or source@revision) to one destination or several.
        [Collections.IDictionary] $Copy = @{},
        [string[]] $Delete = @(),
        [Nullable[datetimeoffset]] $Date,
        [string] $Message = 'Change',
        [string] $Author = 'tester'
    )
    $scratch = Join-Path (Get-Sandbox).Root "svnmucc-$(New-Guid)"
    $actions = [Collections.Generic.List[string]]::new()
    $existing = [Collections.Generic.HashSet[string]]::new([string[]]('', '.'))
    $list = { param([string] $Target) @(Invoke-Svn list --recursive $Target) -replace '/$' }
    $save = { param([object] $Content) Set-File "$scratch/$($actions.Count)" $Content; "$scratch/$($actions.Count)" }
    $needParent = { param([string] $Path) & $need ($Path -replace '/?[^/]*$') }
    $need = { param([string] $Path) if ($existing.Add($Path)) { & $needParent $Path; $actions.AddRange([string[]]('mkdir', $Path)) } }
    $setProperty = {
        param([string] $Path, [string] $Name, [object] $Value)
        & $need $Path
        $action = $null -eq $Value ? ('propdel', $Name) : ('propsetf', $Name, (& $save $Value))
        $actions.AddRange([string[]]($action + ($Path -in '', '.' ? $Url : $Path)))
    }

    $existing.UnionWith([string[]]@(& $list "$Url@"))
    foreach ($path in $Delete) {
        $actions.AddRange([string[]]('rm', $path))
        $existing.ExceptWith([string[]]@($existing).Where{ "$_/".StartsWith("$path/") })
    }
    foreach ($pair in $Copy.GetEnumerator()) {
        $source, $revision = $pair.Key -split '@(?=\d+$)'
        $copied = @(& $list "$Url/$source@$revision")
        foreach ($destination in $pair.Value) {
            & $needParent $destination
            $actions.AddRange([string[]]('cp', ($revision ?? 'HEAD'), $source, $destination))
            $null = $existing.Add($destination)
            foreach ($path in $copied) { $null = $existing.Add("$destination/$path") }
        }
    }
    foreach ($file in $Files.GetEnumerator()) {
        if ($file.Key.EndsWith('/')) { & $need $file.Key.TrimEnd('/'); continue }
        & $needParent $file.Key
        $null = $existing.Add($file.Key)
        $actions.AddRange([string[]]($null -eq $file.Value ? ('rm', $file.Key) : ('put', (& $save $file.Value), $file.Key)))
    }
    foreach ($pair in $Externals.GetEnumerator()) { & $setProperty $pair.Key svn:externals $pair.Value }
    foreach ($pair in $Properties.GetEnumerator()) { $pair.Value.GetEnumerator() | ForEach-Object { & $setProperty $pair.Key $_.Key $_.Value } }

    Set-File "$scratch/actions" $actions
    $said = Invoke-Native svnmucc '--non-interactive', '--username', $Author, '--root-url', $Url, '--message', $Message, '--extra-args', "$scratch/actions"
    $revision = [int]($said -replace '^r(\d+) .*', '$1')
    if ($Date) {
        Set-File "$scratch/date" $Date.UtcDateTime.ToString('yyyy-MM-ddTHH:mm:ss.ffffffZ', [cultureinfo]::InvariantCulture)
        $repository = ([uri](Invoke-Svn info --show-item repos-root-url "$Url@")).LocalPath
        Invoke-Native svnadmin setrevprop, $repository, "-r$revision", svn:date, "$scratch/date"
    }
    $revision
}
