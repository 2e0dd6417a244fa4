# Makes a bare repository <Name>.git among the sandbox's repositories, with a first commit if there are files, and returns its path.
function New-GitRepository([string] $Name = 'repo', [Collections.IDictionary] $Files) {
    $path = Join-Path (Get-Sandbox).Repositories "$Name.git"
    Invoke-Git init --quiet --bare $path
    if ($Files) { $null = Add-GitCommit $path $Files }
    $path
}

# Commits files to a bare repository ($null deletes one) and returns the id. A new branch starts from -From.
function Add-GitCommit {
    param(
        [string] $Repository,
        [Collections.IDictionary] $Files = @{},
        [string] $Branch = 'main',
        [datetimeoffset] $Date = [datetimeoffset]::UtcNow,
        [string] $Message = "Commit $((++$script:CommitCount))",
        [string] $Tag,
        [string] $From = 'main'
    )
    $stream = [IO.MemoryStream]::new()
    $writer = [IO.BinaryWriter]::new($stream)
    $write = { param([string] $Line) $writer.Write([Text.Encoding]::UTF8.GetBytes("$Line`n")) }
    $data = { param([byte[]] $Bytes) & $write "data $($Bytes.Length)"; $writer.Write($Bytes); & $write '' }

    & $write "commit refs/heads/$Branch`nmark :1`ncommitter Tester <tester@example.test> $($Date.ToUnixTimeSeconds()) +0000"
    & $data (ConvertTo-Bytes $Message)
    $branches = @(Invoke-Git -C $Repository for-each-ref '--format=%(refname:lstrip=2)' refs/heads)
    if ($Branch -cin $branches) { & $write "from refs/heads/$Branch^0" }
    elseif ($From -cin $branches -or $PSBoundParameters.ContainsKey('From')) { & $write "from $From^0" }

    foreach ($file in $Files.GetEnumerator()) {
        if ($null -eq $file.Value) { & $write "D $($file.Key)"; continue }
        & $write "M 100644 inline $($file.Key)"
        & $data (ConvertTo-Bytes $file.Value)
    }
    & $write "`nget-mark :1"

    $result = Invoke-Program git '-C', $Repository, 'fast-import', '--quiet' $stream.ToArray()
    if ($result.ExitCode) { throw "git fast-import failed: $($result.Error)" }
    if ($Tag) { Invoke-Git -C $Repository tag --annotate --message $Tag $Tag $result.Output }
    $result.Output
}
