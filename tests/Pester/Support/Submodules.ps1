# Commits a submodule of a bare repository at a commit, with its entry in .gitmodules, and returns the new id.
function Add-GitSubmodule {
    param(
        [string] $Repository,
        [string] $Path,
        [string] $Url,
        [string] $Commit = (Invoke-Git -C $Url rev-parse main),
        [string] $Name = $Path,
        [string[]] $Settings = @()
    )
    Edit-GitRepository $Repository {
        foreach ($setting in @("path=$Path", "url=$Url") + $Settings) {
            $key, $value = $setting -split '=', 2
            Invoke-Git config --file .gitmodules '--' "submodule.$Name.$key" $value
        }
        Invoke-Git update-index --add --cacheinfo "160000,$Commit,$Path"
        Invoke-Git add .gitmodules
    }
}

# Runs a block in a clone of a bare repository, then commits what it staged, pushes, and returns the new id.
function Edit-GitRepository([string] $Repository, [scriptblock] $Change) {
    $clone = Join-Path (Get-Sandbox).Root "author-$(New-Guid)"
    Invoke-Git clone --quiet $Repository $clone
    Push-Location -LiteralPath $clone
    try {
        $null = & $Change
        Invoke-Git commit --quiet --message Edit
        Invoke-Git push --quiet
        Invoke-Git rev-parse HEAD
    }
    finally {
        Pop-Location
    }
}

# The text of the warnings that a block writes.
function Get-Warning([scriptblock] $ScriptBlock) {
    & $ScriptBlock 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] } | ForEach-Object Message
}
