BeforeAll {
    Import-Module $PSScriptRoot/../../../Support

    # Applies the joined patches in another checkout, with the real program.
    function Invoke-Patch([object[]] $Diffs, [string] $Folder) {
        $patch = [Text.Encoding]::UTF8.GetBytes(-join $Diffs.Patch)
        $result = Invoke-Program patch '-p1', '--force', '--fuzz=0', '--directory', $Folder $patch
        $result.ExitCode | Should -Be 0 -Because "patch said $($result.Output) $($result.Error)"
    }

    # Every file with its bytes, its permissions and the target of a link.
    function Get-Files([string] $Folder) {
        Get-ChildItem $Folder -Recurse -Force -File | Where-Object FullName -NotMatch '/\.(git|svn)(/|$)' | ForEach-Object {
            $content = $_.LinkTarget ?? "$($_.UnixMode[3]) $([Convert]::ToHexString([IO.File]::ReadAllBytes($_.FullName)))"
            "$([IO.Path]::GetRelativePath("$PWD/$Folder", $_.FullName)) $content"
        } | Sort-Object
    }
}

Describe 'The patch of Get-ExternalsDiff' -Tag Unix {
    BeforeEach { Enter-Sandbox }

    It 'makes every kind of change to a <_> external in a fresh checkout, whatever the settings' -ForEach 'git', 'svn' {
        $scm = $_
        $long = -join (1..30).ForEach{ "line $_`n" }
        $files = @{
            'edit.txt' = $long; 'two words.txt' = "a`n`nb`n"; 'é "q".txt' = "é`n"
            'crlf.txt' = "a`r`nb`r`nc`r`n"; 'open end' = "a`nb"
            'gone.txt' = "gone`n"; 'gone empty' = ''; 'old name' = "moved`n"
            'old.txt' = "other`n$long"; 'folder/inner.txt' = "inner`n"
            'run me' = "#!/bin/sh`n"; 'emptied' = "full`n"; 'dashes' = "-- a/x`nIndex: y`ndiff --git z`n"
            'eol.bat' = "a`r`nb`r`nc`r`n"; 'gone.bat' = "a`r`n"; 'id.c' = "`$Id`$`na`nb`n"; 'lost-id.c' = "a`n`$Id`$`nb`n"
        }
        if ($scm -eq 'git') {
            $files['eol.bat'], $files['gone.bat'] = "a`nb`nc`n", "a`n"
            $files['.gitattributes'] = '*.bat eol=crlf', '*.c ident', '*.txt diff=odd'
            $lib = New-GitRepository lib $files
            $null = Edit-GitRepository $lib { ln -s edit.txt link; ln -s edit.txt unlinked; Invoke-Git add --all }
        }
        else {
            $crlf, $id, $link = @{ 'svn:eol-style' = 'CRLF' }, @{ 'svn:keywords' = 'Id' }, @{ 'svn:special' = '*' }
            $lib = New-SvnRepository lib ($files + @{ link = 'link edit.txt'; unlinked = 'link edit.txt' }) -Properties @{
                'eol.bat' = $crlf; 'gone.bat' = $crlf; 'id.c' = $id; 'lost-id.c' = $id; link = $link; unlinked = $link
            }
        }
        $manifest = Format-Manifest @{ 'my lib' = $lib }
        $app = New-GitRepository app @{ '.externals' = $manifest; '.gitignore' = 'my lib'; 'app.txt' = "app`n" }
        'mine', 'fresh' | ForEach-Object { $null = Invoke-ExternalsCheckout $app $_ }

        Set-File mine/app.txt "changed`n"
        Push-Location 'mine/my lib'
        $edits = @{
            'edit.txt' = $long -replace 'line (2|28)\b', 'edited'
            'two words.txt' = "a`n`nB`n"; 'é "q".txt' = "è`n"; 'open end' = "a`nB"
            'crlf.txt' = "a`r`nB`r`nc`r`n"; 'eol.bat' = "a`r`nB`r`nc`r`n"
            'id.c' = (Get-File id.c).Replace("`nb", "`nB"); 'lost-id.c' = "a`nb`n"
            'emptied' = ''; 'dashes' = "++ b/x`nIndex: y`n"; 'new/deep file' = "new`n"; 'new empty' = ''
        }
        $edits.Keys | ForEach-Object { Set-File $_ $edits[$_] }
        ln -sf crlf.txt link
        ln -s edit.txt 'new link'
        chmod +x 'run me'
        $null = & "Invoke-$scm" add new 'new empty' 'new link'
        $null = & "Invoke-$scm" rm gone.txt 'gone empty' gone.bat unlinked folder/inner.txt
        $null = & "Invoke-$scm" mv 'old name' 'new name'
        $null = & "Invoke-$scm" mv old.txt moved.txt
        Add-Content moved.txt more
        if ($scm -eq 'svn') { $null = Invoke-Svn propset svn:executable on 'run me' }
        Pop-Location

        $settings = 'diff.noprefix=true', 'diff.mnemonicPrefix=true', 'color.ui=always', 'diff.external=false', 'diff.context=0',
        'diff.suppressBlankEmpty=true', 'diff.odd.textconv=rev', 'diff.odd.command=false', 'diff.renames=copies'
        $settings | ForEach-Object { Invoke-Git config --global @($_ -split '=') }
        Set-File "$((Get-Sandbox).Home)/.subversion/config" '[helpers]', 'diff-cmd = false', 'diff-extensions = -w'

        $diffs = Get-ExternalsDiff -Root mine -WarningAction Stop
        $diffs.ForEach{ "$($_.Path) $($_.Scm)" } | Should -Be '. Git', "my lib $scm"
        Invoke-Patch $diffs fresh
        Get-Files fresh | Should -BeExactly (Get-Files mine)
    }

    It 'covers svn:externals, file externals and properties, each once' {
        $files = @{ 'trunk/a.txt' = "a`n"; 'trunk/lost.txt' = "a`n"; 'trunk/swap' = "a`n"; 'lib/b.txt' = "b`n"; 'f.txt' = "f`n" }
        $url = New-SvnRepository app $files -Externals @{ trunk = '^/lib ext/lib', '^/f.txt near.txt', '^/f.txt loose/far.txt' }
        'mine', 'fresh' | ForEach-Object { $null = Invoke-ExternalsCheckout $url/trunk $_ }
        $null = Invoke-Svn rm mine/swap
        'a.txt', 'ext/lib/b.txt', 'near.txt', 'loose/far.txt', 'swap' | ForEach-Object { Add-Content "mine/$_" $_ }
        $null = Invoke-Svn add mine/swap
        $null = Invoke-Svn propset '--' note "--- a/a.txt`n+++ b/a.txt`n@@ -1 +1 @@`n-a`n+no" mine
        Remove-Item mine/lost.txt, fresh/lost.txt

        $diffs = Get-ExternalsDiff -Root mine
        $diffs.Path | Should -Be ., ext/lib, near.txt, loose/far.txt
        $diffs[0].Patch | Should -BeLike "*# .:`n#   Added: note`n*# lost.txt:`n#   It is missing.*"
        Invoke-Patch $diffs fresh
        Get-Files fresh | Should -BeExactly (Get-Files mine)
    }

    It 'names what it cannot carry in <_>, and still applies' -ForEach 'git', 'svn' {
        $latin = { param([string] $Text) , [Text.Encoding]::Latin1.GetBytes($Text) }
        $repository = Enter-Project $_ @{ 'a.png' = [byte[]](0, 1); 'latin.txt' = & $latin "café`n"; 'text.txt' = "one`n" }
        $null = Invoke-ExternalsCheckout ($_ -eq 'git' ? $repository : "$repository/trunk") ../fresh
        Set-File a.png ([byte[]](0, 2))
        Set-File new.png ([byte[]](0, 3))
        $null = & "Invoke-$_" add new.png
        Set-File latin.txt (& $latin "thé`n")
        Set-File text.txt "two`n"

        $diff = Get-ExternalsDiff -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings.Message -replace ',.*' | Sort-Object | Should -Be 'a.png is binary', 'latin.txt is not UTF-8', 'new.png is binary'
        $diff.Patch | Should -BeLike "*# -café`n# +thé`n*"
        Invoke-Patch $diff ../fresh
        Get-File ../fresh/text.txt | Should -Be "two`n"
        (Get-ChildItem ../fresh -Name) | Should -Be a.png, latin.txt, text.txt
    }

    It 'loses no Subversion file behind one whose lines end in CR, nor one that a move has replaced' {
        $url = Enter-Project svn @{ a = "1`r2`r"; b = "b`n"; c = "c`n" }
        $null = Invoke-Svn checkout $url/trunk ../fresh
        Set-File a "1`r3`r"
        $null = (Invoke-Svn mv b d), (Invoke-Svn mv c b)

        Invoke-Patch (Get-ExternalsDiff -WarningVariable warnings -WarningAction SilentlyContinue) ../fresh
        $warnings.Message | Should -BeLike 'a has other lines*'
        Get-Snapshot ../fresh | Should -Be "a=1`r2`r", "b=c`n", "d=b`n"
    }

    It 'enters submodules with -Recurse or by name' {
        $inner = New-GitRepository inner @{ 'i.txt' = "i`n" }
        $app = New-GitRepository app @{ 'app.txt' = "app`n" }
        $null = Add-GitSubmodule $app sub $inner
        Invoke-Git config --global protocol.file.allow always
        'mine', 'fresh' | ForEach-Object { $null = Invoke-ExternalsCheckout $app $_ }
        Add-Content mine/sub/i.txt more

        (Get-ExternalsDiff -Root mine).Patch | Should -Match '^# sub:\n(#.*\n)*#.*-dirty\n$'
        (Get-ExternalsDiff sub -Root mine).Path | Should -Be sub
        Invoke-Patch (Get-ExternalsDiff -Root mine -Recurse) fresh
        Get-Files fresh | Should -BeExactly (Get-Files mine)
    }

    It 'shows a project that has no commit yet' {
        Invoke-Git init --quiet
        Set-File a.txt "a`n"
        Invoke-Git add a.txt
        (Get-ExternalsDiff).Patch |
            Should -BeExactly "diff --git a/a.txt b/a.txt`nnew file mode 100644`n--- /dev/null`n+++ b/a.txt`n@@ -0,0 +1 @@`n+a`n"
    }
}

Describe 'Get-ExternalsDiff' -Tag Unix {
    BeforeAll {
        Enter-Sandbox
        $git, $svn = (New-GitRepository lib @{ 'a.txt' = "one`n" }), (New-SvnRepository icons @{ 'a.txt' = "one`n" })
        $manifest = Format-Manifest ([ordered]@{ edited = $git; cleangit = $git; cleansvn = $svn; loose = $svn })
        $app = New-GitRepository app @{ '.externals' = $manifest; '.gitignore' = 'edited', 'clean*', 'loose', '*.log' }
        'mine', 'fresh' | ForEach-Object { $null = Invoke-ExternalsCheckout $app $_ }
        Set-File mine/edited/a.txt "two`e[2J`n"
        'mine/loose/new/b.txt', 'mine/note.txt', 'mine/build.log' | ForEach-Object { Set-File $_ new }
        Invoke-Git clone --quiet $git mine/stranger
    }

    It 'starts no program for a clean checkout, and no diff for one with only untracked files' {
        $said = (Get-ExternalsDiff -Root mine -Verbose 4>&1).Where{ $_ -is [Management.Automation.VerboseRecord] }.Message
        $said -match ' diff' | Should -BeLike '*/edited: git *'
        $said -match 'cleansvn' | Should -BeNullOrEmpty
    }

    It 'adds untracked files on request, but nothing ignored and no other checkout' {
        (Get-ExternalsDiff -Root mine).Path | Should -Be edited
        Invoke-Patch (Get-ExternalsDiff -Root mine -IncludeUntracked) fresh
        Get-Files fresh | Should -BeExactly ((Get-Files mine) -notmatch '^(build.log|stranger/)')
    }

    It 'is saved as it is by Set-Content' {
        $diff = Get-ExternalsDiff -Root mine
        $diff | Set-Content saved.patch -NoNewline
        Get-File saved.patch | Should -BeExactly $diff.Patch
    }

    It 'is coloured at a terminal unless NO_COLOR is set, and passes on no escape of the file' {
        Get-ExternalsDiff -Root mine | Export-Clixml diff.xml
        $diff = Import-Clixml diff.xml
        $rendering, $noColour = $PSStyle.OutputRendering, $env:NO_COLOR
        try {
            $PSStyle.OutputRendering, $env:NO_COLOR = 'Ansi', $null
            $diff | Out-String | Should -Match "`e\[31m-one`e\[0m\s+`e\[32m\+two\ufffd\[2J"
            $env:NO_COLOR = '1'
            $diff | Out-String | Should -Match "^[^`e]*\n-one\n[^`e]*$"
        }
        finally {
            $PSStyle.OutputRendering, $env:NO_COLOR = $rendering, $noColour
        }
    }
}
