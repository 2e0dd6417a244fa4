# These two take $args, because PowerShell would bind -C or -r to parameters. It also drops a bare --, so quote that.
function Invoke-Git { Invoke-Native git $args }
function Invoke-Svn { Invoke-Native svn (@('--non-interactive') + $args) }

# Returns the lines of standard output, and throws with the program's own words if it fails.
function Invoke-Native([string] $Program, [object[]] $Arguments) {
    $problems, $lines = @(& (Find-OnPath $Program) @Arguments 2>&1).Where({ $_ -is [Management.Automation.ErrorRecord] }, 'Split')
    if ($LASTEXITCODE) { throw "$Program $Arguments failed: $(@($problems) + @($lines) -join "`n")" }
    $lines
}

# Outside Windows, PowerShell's own search lists every folder on PATH, which takes longer than most calls of git.
function Find-OnPath([string] $Program) {
    if ($IsWindows -or $Program.Contains('/')) { return $Program }
    foreach ($folder in $env:PATH.Split(':')) {
        $path = [IO.Path]::Combine($folder, $Program)
        if ([IO.File]::Exists($path)) { return $path }
    }
    $Program
}

# Starts a program in the current location with all three streams redirected. The sandbox kills it at the latest.
function Start-Program([string] $Program, [string[]] $Arguments = @()) {
    $start = [Diagnostics.ProcessStartInfo]::new($Program, $Arguments)
    $start.WorkingDirectory = $ExecutionContext.SessionState.Path.CurrentFileSystemLocation.ProviderPath
    $start.RedirectStandardInput = $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    $process = [Diagnostics.Process]::Start($start)
    $bytes = [IO.MemoryStream]::new()
    $child = [pscustomobject]@{
        Process     = $process
        OutputBytes = $bytes
        OutputTask  = $process.StandardOutput.BaseStream.CopyToAsync($bytes)
        ErrorTask   = $process.StandardError.ReadToEndAsync()
    }
    (Get-Sandbox).Servers.Add($child)
    $child
}

function Wait-Program([psobject] $Child, [int] $TimeoutSeconds = 120) {
    $Child.Process.StandardInput.Close()
    $tasks = [Threading.Tasks.Task[]]@($Child.Process.WaitForExitAsync(); $Child.OutputTask; $Child.ErrorTask)
    if (-not [Threading.Tasks.Task]::WaitAll($tasks, $TimeoutSeconds * 1000)) {
        $Child.Process.Kill($true)
        throw "$($Child.Process.StartInfo.FileName) did not end within $TimeoutSeconds seconds."
    }
    $bytes = $Child.OutputBytes.ToArray()
    [pscustomobject]@{
        ExitCode = $Child.Process.ExitCode
        Output   = [Text.Encoding]::UTF8.GetString($bytes).TrimEnd("`r", "`n")
        Error    = $Child.ErrorTask.Result.TrimEnd("`r", "`n")
        Bytes    = $bytes
    }
}

# Runs a program to its end, with text or bytes as its input. A failure is the caller's to judge.
function Invoke-Program([string] $Program, [string[]] $Arguments = @(), [object] $InputObject = '', [int] $TimeoutSeconds = 120) {
    $child = Start-Program $Program $Arguments
    $bytes = ConvertTo-Bytes $InputObject
    $child.Process.StandardInput.BaseStream.Write($bytes, 0, $bytes.Length)
    Wait-Program $child $TimeoutSeconds
}

# Starts a child PowerShell that imports the module and runs the script (text or a block), with -ArgumentList as its $args.
function Start-PowerShell([string] $Script, [string[]] $ArgumentList = @(), [switch] $NoImport) {
    $quoted = $ArgumentList.ForEach{ "'$($_.Replace("'", "''"))'" }
    $import = $NoImport ? '' : "Import-Module '$($ModuleManifest.Replace("'", "''"))'"
    $file = Join-Path (Get-Sandbox).Root "child-$(New-Guid).ps1"
    Set-File $file '$ErrorActionPreference = "Stop"; $PSStyle.OutputRendering = "PlainText"', $import, "& {`n$Script`n} $quoted"
    $program, $arguments = @(Get-PowerShellCommand) + '-NoProfile', '-NonInteractive', '-File', $file
    Start-Program $program $arguments
}

function Invoke-PowerShell([string] $Script, [string[]] $ArgumentList = @(), [switch] $NoImport, [int] $TimeoutSeconds = 120) {
    Wait-Program (Start-PowerShell $Script $ArgumentList -NoImport:$NoImport) $TimeoutSeconds
}
