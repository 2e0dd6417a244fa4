# The commands of ext. Each sees the $options, the caller's $location, and the $root that it works in: ext never looks above that.
$commands = @{
    checkout        = @{ Arguments = 'REPO [PATH]'; Run = { $target = Get-Target @args; Invoke-ExternalsCheckout @target -SaveRepository } }
    export          = @{ Arguments = 'REPO [PATH]'; Run = { $target = Get-Target @args; Export-Externals @target } }
    status          = @{ Run = { Invoke-ExternalsStatus -Root $root } }
    update          = @{ Run = { Update-Externals -Root $root } }
    co              = @{ Arguments = '[NAME]'; Run = { Invoke-OnExternals Update-Externals $args -Switches @{ SkipMain = $true } } }
    up              = @{ Arguments = '[NAME]'; Run = { Invoke-OnExternals Update-Externals $args -Switches @{ SkipMain = $true } } }
    st              = @{ Arguments = '[NAME]'; Run = { Invoke-OnExternals Invoke-ExternalsStatus $args -Switches @{ SkipMain = $true } } }
    ex              = @{ Arguments = '[NAME]'; Run = { Invoke-OnExternals Export-Externals $args } }
    init            = @{ Arguments = '[REPO]'; Run = { Initialize-Project @args } }
    install         = @{ Arguments = 'REPO [PATH]'; Run = { Install-Project @args } }
    uninstall       = @{ Arguments = 'NAME'; Run = { Uninstall-Project @args } }
    freeze          = @{ Arguments = 'NAME [REVISION]'; Run = { Lock-Project @args } }
    unfreeze        = @{ Arguments = 'NAME'; Run = { Unlock-External -Name $args[0] -Root $root | Format-Definition Unfroze } }
    switch          = @{ Arguments = 'BRANCH'; Run = { Switch-Project @args } }
    update_ignore   = @{ Run = { Update-ExternalsIgnore -Root $root } }
    touch_emptydirs = @{ Run = { Add-EmptyDirectoryMarker -Path $root | ForEach-Object { "Created $([IO.Path]::GetRelativePath($root, $_.FullName))" } } }
    version         = @{ Run = { "$($ExecutionContext.SessionState.Module.Version)" } }
    help            = @{ Run = { [IO.File]::ReadAllLines("$PSScriptRoot/ext.txt") } }
}

function Resolve-From([string] $Folder, [string] $Path) {
    $isForPowerShell = $Path -match '^(~|\w{2,}:)([/\\]|$)'
    [IO.Path]::TrimEndingDirectorySeparator(
        $isForPowerShell ? $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path) : [IO.Path]::GetFullPath($Path, $Folder))
}

# A relative repository counts from the root here and from the location in a cmdlet. It stays relative, and so is stored as such.
function Resolve-Repository([string] $Repository) {
    $isRelative = [Externals.Model.RepositoryUrl]::IsLocalPath($Repository) -and -not [IO.Path]::IsPathRooted($Repository) -and $Repository -notmatch '^[~^-]'
    $isRelative ? [IO.Path]::GetRelativePath($location, (Resolve-From $root $Repository)) : $Repository
}

function Test-InRoot([string] $Name) { [IO.Path]::Exists([IO.Path]::Combine($root, $Name)) }

# Those of the named options that were given, as parameters.
function Select-Option([string[]] $Names) {
    $parameters = @{}
    $Names.Where{ $options[$_] }.ForEach{ $parameters[$_] = $options[$_] }
    $parameters
}

function Get-ProjectName([string] $Repository) { [Externals.Model.Addresses]::NameOf($Repository, $options.Scm ?? [Externals.Model.ScmDetection]::FromUrl($Repository)) }

function Get-Target([string] $Repository, [string] $Path = '.') {
    $target = (Select-Option Scm, Branch, Revision) + @{ Repository = Resolve-Repository $Repository }

    # To ext, '.' asks for the default folder.
    if ($Path -ne '.') { $target.Destination = Resolve-From $root $Path }
    elseif ($options.Workdir) { $target.Destination = Resolve-From $root (Get-ProjectName $Repository) }
    $target
}

function Invoke-OnExternals([string] $Cmdlet, [string[]] $Name, [hashtable] $Switches = @{}) {
    if ($Name) { & $Cmdlet -Root $root -Name $Name @Switches }
    elseif (Test-InRoot .externals) { & $Cmdlet -Root $root @Switches }
    else {
        # A project with no externals has nothing to do, but a subfolder of one that has some is a mistake.
        $top = [Externals.Operations.Projects]::NearestRoot($root)
        if ($top -and [IO.File]::Exists("$top/.externals")) { throw "'$root' has no .externals file. Run ext in '$top'." }
    }
}

function Initialize-Project([string] $Repository) {
    $parameters = Select-Option Scm, Branch, Type

    # With a repository under [.], the Ruby ext would look for a git main project in a subfolder of that name.
    $isGit = $options.Scm ? $options.Scm -eq 'git' : (Test-InRoot .git)
    if ($Repository -and -not $isGit) { $parameters.Repository = Resolve-Repository $Repository }
    Initialize-Externals -Root $root @parameters | ForEach-Object { "Created .externals for a project in $("$($_.Scm)".ToLowerInvariant())" }
}

function Install-Project([string] $Repository, [string] $Path) {
    $top = [Externals.Operations.Projects]::NearestRoot($root)
    if ($top -and $top -ne $root) { throw "'$root' has no .externals file. Run ext in '$top', or run 'ext init' here first." }

    $parameters = Select-Option Scm, Branch, Revision
    if ($Path) { $parameters.Path = $Path }
    elseif ($options.Type) { $parameters.Path = [Externals.Manifests.ProjectTypes]::DefaultPath($options.Type.ToLowerInvariant(), (Get-ProjectName $Repository)) }
    if ($parameters.Path -match '\]' -or "$Repository $($options.Branch) $($options.Revision)" -match '#') {
        throw 'The Ruby ext cannot read a ] in a path, or a # in a repository, branch or revision. If nobody needs it to, use the cmdlet (Install-External).'
    }
    Install-External -Repository (Resolve-Repository $Repository) -Root $root @parameters | Format-Definition Installed
}

function Uninstall-Project([string] $Name) {
    # The cmdlet would take these for wildcards, and -f deletes without asking.
    if ($Name -match '[*?]') { throw "uninstall takes the name of one external, and '$Name' is a pattern." }
    Uninstall-External -Name $Name -Root $root -RemoveFiles:([bool]$options.Force) -Force:([bool]$options.Force)
}

function Lock-Project([string] $Name, [string] $Revision) {
    if ($Revision) { $options.Revision = $Revision }
    $parameters = Select-Option Revision
    Lock-External -Name $Name -Root $root -UseCurrentBranch @parameters | Format-Definition Froze
}

function Switch-Project([string] $Branch) {
    # A manifest that cannot be read may be the very reason for leaving this branch.
    $before = @(Get-Externals -Root $root -ErrorAction Ignore -WarningAction Ignore).Where{ $_.Source -eq 'Manifest' }.Path
    $main = Invoke-ExternalsStatus -Name . -Root $root -ErrorAction Ignore -WarningAction Ignore
    if ($main.Branch -ceq $Branch) { "Already on branch $Branch" }

    $isGit = $main.Scm -eq 'Git'
    $wasLocal = $isGit -and (Get-GitRef) -ccontains "refs/heads/$Branch"
    $left = [Collections.Generic.List[string]]::new()
    Switch-ExternalsBranch -Branch $Branch -Root $root -Create:$isGit | ForEach-Object {
        if ($_.Action -eq 'Orphaned' -and $_.Path -cin $before) { $left.Add($_.Path) }
        $_
    }
    if ($isGit -and -not $wasLocal) {
        $refs = Get-GitRef
        $isOnServer = $refs -cmatch "^refs/remotes/[^/]+/$([regex]::Escape($Branch))$"
        if ($refs -ccontains "refs/heads/$Branch" -and -not $isOnServer) { "Created branch $Branch, as there was none of that name" }
    }
    if ($left.Count) { Format-LeftFolder $left }
}

function Get-GitRef {
    , @(Invoke-ExternalsCommand { git for-each-ref '--format=%(refname)' } -Name . -Root $root -ErrorAction Ignore -WarningAction Ignore)
}
