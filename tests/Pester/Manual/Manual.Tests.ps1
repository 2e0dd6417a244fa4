BeforeAll {
    Import-Module $PSScriptRoot/../Support
    . $ProjectRoot/.build/Help/ReadPage.ps1
    $docs = Join-Path $ProjectRoot docs
    $cmdlets = (Get-Module Externals).ExportedCmdlets.Values
}

Describe 'Getting started and Everyday work' {
    BeforeAll { Enter-Sandbox }

    It 'run as they are written, and print what they show' {
        $pages = "$docs/getting-started.md", "$docs/everyday-work.md"

        $ran = & $PSScriptRoot/InvokePage.ps1 $pages

        $ran.Count | Should -Be (Select-String -LiteralPath $pages -Pattern '```powershell' -SimpleMatch).Count
        $practice = Join-Path (Get-Sandbox).Work externals-practice
        Get-Content $practice/ci/lib/engine/engine.txt | Should -Be 'The engine', 'Has a turbo', 'Has a battery'
        Invoke-Git -C $practice/server/engine.git log -1 --format=%s brakes | Should -Be 'Add the brakes'
    }

    It 'would be faulted for <What>' -ForEach @(
        @{ What = 'other output'; Code = "'one'"; Shown = 'two' }
        @{ What = 'more output'; Code = "'one', 'two'"; Shown = 'one' }
        @{ What = 'less output'; Code = "'one'"; Shown = "one`ntwo" }
        @{ What = 'an error that they do not show'; Code = 'Write-Error wrong'; Shown = $null }
        @{ What = 'a program that fails'; Code = 'git nonsense'; Shown = $null }
    ) {
        $page = Join-Path (Get-Sandbox).Work page.md
        Set-File $page @('```powershell', $Code, '```', ''; if ($Shown) { '```text', $Shown, '```' })

        { & $PSScriptRoot/InvokePage.ps1 $page } | Should -Throw "$Code*"
    }
}

Describe 'The manual' {
    It 'gives every help page a link to another cmdlet' {
        $lonely = $cmdlets.Name.Where{ -not (Read-HelpPage "$docs/cmdlets/$_.md").Links.Text.Where{ $_ -cin $cmdlets.Name } }
        $lonely | Should -BeNullOrEmpty
    }

    It 'lists every cmdlet by task, and with its output' {
        $index, $objects = (Get-File $docs/commands.md), (Get-File $docs/objects.md)
        $cmdlets.Name.Where{ -not $index.Contains("[$_](cmdlets/$_.md)") } | Should -BeNullOrEmpty
        foreach ($cmdlet in $cmdlets) {
            $type = @($cmdlet.OutputType.Type)[0]
            $row = $type.Namespace -eq 'Externals' ? "``$($type.Name)``" : '[^`|]+'
            $objects | Should -Match "(?m)^\| $row \|.*``$($cmdlet.Name)``"
        }
    }

    It 'lists the properties of each object, and the values of each that is an enum' {
        $lines = Get-Content -LiteralPath $docs/objects.md
        $types = @($cmdlets.OutputType.Type.Where{ $_.Namespace -eq 'Externals' } | Select-Object -Unique) + [Externals.FileChange]
        $types | Should -Contain ([Externals.ExternalStatus])
        foreach ($type in $types) {
            $row = $lines.Where({ $_.StartsWith("| ``$($type.Name)`` |") }, 'Last')[0]
            $row.Split('|')[3] -replace '[` ]' -split ',' | Sort-Object | Should -Be ($type.GetProperties().Name | Sort-Object)

            foreach ($property in $type.GetProperties().Where{ $_.PropertyType.IsEnum }) {
                $values = "$($lines.Where{ $_.StartsWith("| ``$($type.Name).$($property.Name)`` |") })"
                $property.PropertyType.GetEnumNames().Where{ -not $values.Contains("``$_``") } | Should -BeNullOrEmpty
            }
        }
    }

    It 'lists exactly the error ids' {
        $table = (Get-File $docs/objects.md) -replace '(?s).*\| About \| Ids \|'
        $ids = [Externals.External].Assembly.GetTypes().Where{ $_.Name -eq 'ErrorId' }.GetEnumNames()
        [regex]::Matches($table, '`(\w+)`').ForEach{ $_.Groups[1].Value } | Sort-Object | Should -Be ($ids | Sort-Object)
    }

    It 'has each of its pages in the README' {
        $readme = Get-File $ProjectRoot/README.md
        (Get-ChildItem -LiteralPath $docs -Filter *.md).Name.Where{ -not $readme.Contains("(docs/$_)") } | Should -BeNullOrEmpty
    }

    It 'links only to files and headings that exist' {
        $pages = @(Get-ChildItem -LiteralPath $docs -Filter *.md -Recurse) + (Get-Item -LiteralPath $ProjectRoot/README.md)
        $broken = foreach ($page in $pages) {
            foreach ($link in [regex]::Matches((Get-File $page.FullName), '\]\((?<file>[^):#]*)(#(?<heading>[^)]+))?\)')) {
                $file, $heading = $link.Groups['file'].Value, $link.Groups['heading'].Value
                $target = $file ? (Join-Path $page.DirectoryName $file) : $page.FullName
                if (-not (Test-Path -LiteralPath $target)) { "$($page.Name): $file"; continue }
                if (-not $heading) { continue }

                $headings = @(Get-Content -LiteralPath $target) -match '^#+ ' -replace '^#+ |[^\w -]' -replace ' ', '-'
                if ($heading -notin $headings) { "$($page.Name): $file#$heading" }
            }
        }
        $broken | Should -BeNullOrEmpty
    }
}
