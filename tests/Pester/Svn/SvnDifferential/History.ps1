# The random history. $run holds the generator, the repositories, the youngest revision and the log of steps.

function Select-One([object[]] $Items) { if ($Items) { $Items[$run.Random.Next($Items.Count)] } }

function Test-Chance([int] $Percent) { $run.Random.Next(100) -lt $Percent }

# Seven lines, so that edits at the two ends merge and edits of one line conflict.
function Format-Text([string] $First) { "$First`n2`n3`n`$Id`$`n5`n6`n7`n" }

# Makes one revision with svnmucc's actions. One that the repository refuses, such as an edit of a deleted file, is left out.
function Send-Change([string[]] $Actions, [string] $Text = '') {
    $result = Invoke-Program svnmucc (@('--message', 'Change', '--root-url', $run.Url, '--') + $Actions) $Text
    if ($result.ExitCode) { return }
    $run.Head++
    $run.Log.Add("r$($run.Head): $("$Actions $($Text -replace '(?s)\n.*')" -replace '\n', ' | ')")
}

function New-History {
    $files = 'trunk/a.txt', 'trunk/sub/s.txt', 'trunk/sub/deep/d.txt', 'files/f.txt', 'files/id.txt', 'files/locked.txt' +
        (1..3).ForEach{ "lib$_/x.txt", "lib$_/in/y$_.txt" }
    $texts = [ordered]@{ 'tags/' = ''; 'files/link' = 'link a.txt'; 'lib3/link' = 'link x.txt' }
    $files.ForEach{ $texts[$_] = Format-Text $_ }
    $run.Files = $files
    $run.Other = New-SvnRepository other @{ 'o.txt' = Format-Text other }
    $run.Url = New-SvnRepository app $texts -Properties ([ordered]@{
            'files/link' = @{ 'svn:special' = '*' }; 'files/id.txt' = @{ 'svn:keywords' = 'Id' }; 'files/locked.txt' = @{ 'svn:needs-lock' = '*' }
            'lib3/link' = @{ 'svn:special' = '*' }; 'lib2/x.txt' = @{ 'svn:keywords' = 'Id' }; 'lib1/x.txt' = @{ 'svn:needs-lock' = '*' }
        })
    $run.Head = 1
    Send-Change mkdir, branches, cp, 1, trunk, branches/b, cp, 1, lib2, copy
    1..2 | ForEach-Object { Add-RandomCommit }
    'trunk', (Select-One trunk/sub, branches/b), (Select-One lib1, lib2) | ForEach-Object { Set-RandomDefinition $_ }
}

# A library pulls in only those with a higher number, so that there is no cycle for svn to go round.
function New-RandomLine([string] $Folder, [string] $Target) {
    $sources = switch -Wildcard ($Folder) { lib1 { 'lib2', 'lib3' } lib2 { 'lib3' } default { 'lib1', 'lib2', 'lib3', 'copy', '../other' } }
    $source = $Target -like '*.h' ? (Select-One files/f.txt, files/id.txt, files/locked.txt, files/link, lib3/x.txt) : (Select-One $sources)
    $youngest = $source -eq '../other' ? 1 : $run.Head
    $revision, $peg = (1 + $run.Random.Next($youngest)), (1 + $run.Random.Next($youngest)) | Sort-Object
    $url = $source -eq '../other' ? $run.Other : "$($run.Url)/$source"
    $sibling = '../' * $Folder.Split('/').Count + $source
    Select-One @(
        "^/$source $Target", "^/$source $Target", "$sibling $Target", "$url $Target", "$Target $url"
        "$Target -r$peg $url", "^/$source@$peg $Target", "-r$revision ^/$source $Target", "-r $revision ^/$source@$peg $Target"
    )
}

function Set-RandomDefinition([string] $Folder) {
    $chance = $Folder -eq 'trunk' ? 50 : 25
    $targets = ('one', 'ext/two', 'f.h', 'gen/g.h', 'ext/more/h.h').Where{ Test-Chance $chance }
    if ($Folder -eq 'trunk' -and (Test-Chance 20)) { $targets += Select-One sub/three, sub/i.h }
    $lines = $targets | ForEach-Object { New-RandomLine $Folder $_ }
    Send-Change propset, svn:externals, "$($lines -join "`n")`n", $Folder
}

function Add-RandomCommit {
    $word, $past = "theirs$($run.Head)", (1 + $run.Random.Next($run.Head))
    switch (Select-One Edit, Edit, Edit, Add, ReplaceFolder, ReplaceFile, Delete) {
        Edit { Send-Change put, -, (Select-One $run.Files) (Format-Text $word) }
        Add { Send-Change put, -, "$(Select-One trunk, trunk/sub, lib1, lib2, lib3)/$(Select-One new.txt, built.o)" (Format-Text $word) }
        ReplaceFolder {
            $folder, $source = (Select-One 'lib1 lib2', 'lib2 lib3', 'copy lib3', 'lib3 lib3').Split()
            Send-Change rm, $folder, cp, $past, $source, $folder
        }
        ReplaceFile { Send-Change rm, files/f.txt, cp, $past, (Select-One files/id.txt, trunk/a.txt), files/f.txt }
        Delete { Send-Change rm, (Select-One trunk/sub, trunk/sub/deep, lib1/in, lib2/in, copy, trunk/f.h, trunk/one) }
    }
}

function Edit-RandomDefinition {
    if (Test-Chance 85) { return Set-RandomDefinition (Select-One trunk, trunk, trunk/sub, branches/b, lib1, lib2) }

    # A versioned item takes the place of an external.
    $source, $target = (Select-One 'trunk/a.txt trunk/f.h', 'lib3/in trunk/one').Split()
    Send-Change propdel, svn:externals, trunk, cp, 1, $source, $target
}
