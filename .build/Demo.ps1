# Walks through the workflow on local repositories, showing each command and its output, and leaves the project to play with.
$ErrorActionPreference = 'Stop'
$clone = Split-Path $PSScriptRoot
Import-Module "$clone/artifacts/Externals/Externals.psd1"

function Show-Step([string] $Title, [scriptblock] $Commands) {
    Write-Host "`n# $Title" -ForegroundColor Cyan
    foreach ($statement in $Commands.Ast.EndBlock.Statements) {
        Write-Host "PS> $statement" -ForegroundColor Green
        $output = (. ([scriptblock]::Create($statement)) | Out-String -Width 100).Trim("`r", "`n")
        if ($output) { Write-Host $output }
    }
}

function Invoke-Quietly([string] $Program, [string[]] $Arguments) {
    $said = & $Program @Arguments 2>&1
    if ($LASTEXITCODE) { throw "$Program $Arguments failed: $said" }
}

function Add-Upstream([string] $Name, [string] $Text, [string] $Branch = 'main') {
    $work = "$demo/upstream/$Name"
    if (-not (Test-Path -LiteralPath $work)) {
        Invoke-Quietly git init, --bare, --initial-branch=main, "$demo/repos/$Name.git"
        Invoke-Quietly git clone, "$demo/repos/$Name.git", $work
    }
    Set-Content -LiteralPath "$work/$Name.txt" $Text
    Invoke-Quietly git '-C', $work, add, --all
    Invoke-Quietly git '-C', $work, commit, --message, $Text
    Invoke-Quietly git '-C', $work, push, origin, "HEAD:refs/heads/$Branch"
}

# Outside the clone, whose own .git would make the demo's folder part of a project.
$demo = [IO.Directory]::CreateTempSubdirectory('externals-demo-').FullName
$env:GIT_AUTHOR_NAME = $env:GIT_COMMITTER_NAME = 'Demo'
$env:GIT_AUTHOR_EMAIL = $env:GIT_COMMITTER_EMAIL = 'demo@example.test'
Write-Host "Creating git and Subversion repositories in $demo"
Add-Upstream app 'The app'
Add-Upstream engine 'Engine 1'
Add-Upstream plugin 'Stable plugin'
Add-Upstream plugin 'Edgy plugin' edge
Invoke-Quietly svnadmin create, "$demo/repos/svn"
$svn = [uri]::new("$demo/repos/svn", [UriKind]::Absolute).AbsoluteUri
$repos = Join-Path $demo repos
foreach ($name in 'icons', 'fonts', 'site') {
    $null = New-Item "$demo/upstream/svn/$name/trunk/$name.txt" -Value "The $name`n" -Force
}
Invoke-Quietly svn import, --message, Start, "$demo/upstream/svn", $svn
Invoke-Quietly git clone, "$repos/app.git", "$demo/first"
Set-Location -LiteralPath "$demo/first"

Show-Step 'A git app gains two git and two Subversion externals, and is pushed' {
    Install-External $repos/engine.git lib/engine
    Install-External $repos/plugin.git lib/plugin -Branch edge
    Install-External $svn/icons assets/icons -Branch trunk
    Install-External $svn/fonts assets/fonts -Branch trunk
    git add .externals .gitignore
    Submit-Externals -Message 'Add the externals' -Name . -Push
}
Show-Step 'Somebody else checks it all out in one command' {
    Set-Location ..
    Invoke-ExternalsCheckout $repos/app.git app
    Set-Location app
}
Show-Step 'An edit in an external shows in status, from any folder' {
    Add-Content assets/icons/icons.txt 'A new icon'
    Push-Location lib/engine
    Invoke-ExternalsStatus
    (Invoke-ExternalsStatus | Where-Object IsDirty).Changes
    Pop-Location
}
Show-Step 'One diff covers all of them' { Get-ExternalsDiff }
Show-Step 'Freeze the engine' { Lock-External engine }
Add-Upstream engine 'Engine 2'
Add-Upstream plugin 'Edgier plugin' edge
Show-Step 'Engine and plugin have new commits upstream; the freeze holds' { Update-Externals }
Show-Step 'Unfreezing takes them' {
    Unlock-External engine
    Get-Content lib/engine/engine.txt
}
Show-Step 'Even a forced removal can be taken back, with its edit' {
    Uninstall-External icons -RemoveFiles -Force
    Get-ExternalsHistory | Select-Object -First 2
    Undo-Externals
    Get-Content assets/icons/icons.txt
}
Show-Step 'Real svn:externals are the same objects' {
    Invoke-ExternalsCheckout $svn/site/trunk ../site
    Install-External ^/icons/trunk icons -Source SvnProperty -Root ../site
    Submit-Externals -Message 'Add the icons' -Root ../site
    Get-ExternalsItem $svn/site/trunk -Recurse
    New-ExternalsTag '1.0' -Root ../site
    Get-Externals -Root $svn/site/tags/1.0 | ConvertTo-SvnExternals
    Find-External $svn | ConvertTo-SvnExternals
}

Write-Host "`nThe projects are yours to play with. In PowerShell (dotnet tool exec powershell --yes):" -ForegroundColor Cyan
Write-Host "  Import-Module '$(Join-Path $clone Externals.psd1)'"
Write-Host "  Set-Location '$(Join-Path $demo app)'"
