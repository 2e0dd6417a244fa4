Add-Type -LiteralPath (Join-Path $PSHOME Markdig.Signed.dll)

# Reads a cmdlet's page, or the page of shared parameters, into plain paragraphs.
function Read-HelpPage([string] $Path) {
    $source = [IO.File]::ReadAllText($Path) -replace '[ \t]*(\r\n?|\n)', "`n"
    $page = [pscustomobject]@{
        Name = $null; Synopsis = @(); Description = @(); Notes = @(); Parameters = [ordered]@{}; Examples = @(); Links = @()
    }
    $section, $item = 'Synopsis', $null

    foreach ($block in [Markdig.Markdown]::Parse($source, $null, $null)) {
        $level = $block -is [Markdig.Syntax.HeadingBlock] ? $block.Level : 0
        $text = @(ConvertTo-Paragraph $block $source)
        if ($level -eq 1) { $page.Name = "$text" }
        elseif ($level -eq 2) {
            $section, $item = "$text", $null
            if ($section -notin 'Description', 'Parameters', 'Examples', 'Related links') { $page.Notes += "${text}:" }
        }
        elseif ($section -eq 'Related links') { $page.Links += @(Get-Link $block) }
        elseif ($level -eq 3 -and $section -eq 'Examples') {
            $page.Examples += $item = [pscustomobject]@{ Title = "$text"; Code = $null; Text = @() }
        }
        elseif ($level -eq 3 -and "$text".StartsWith('-')) {
            $item = [pscustomobject]@{ Text = @() }
            "$text" -split ',\s*' | ForEach-Object { $page.Parameters[$_.TrimStart('-')] = $item }
        }
        elseif ($item -and $section -eq 'Examples' -and $block -is [Markdig.Syntax.CodeBlock] -and -not $item.Code) { $item.Code = $block.Lines.ToString() }
        elseif ($item) { $item.Text += $text }
        elseif ($section -in 'Synopsis', 'Description') { $page.$section += $text }
        else { $page.Notes += $text }
    }
    $page
}

# The links in a block, each with its Text and its Url.
function Get-Link([object] $Block) {
    if ($Block -is [Markdig.Syntax.ContainerBlock]) {
        foreach ($child in $Block) { Get-Link $child }
        return
    }
    foreach ($inline in $Block.Inline) {
        if ($inline -is [Markdig.Syntax.Inlines.LinkInline]) { [pscustomobject]@{ Text = ConvertTo-Text $inline; Url = $inline.Url } }
    }
}

function ConvertTo-Paragraph([object] $Block, [string] $Source) {
    if ($Block -is [Markdig.Syntax.CodeBlock]) { $Block.Lines.ToString() -replace '(?m)^', '    ' }
    elseif ($Block -is [Markdig.Syntax.ListBlock]) {
        foreach ($entry in $Block) { "$($Block.IsOrdered ? "$($entry.Order)." : '-') $(ConvertTo-Paragraph $entry $Source)" }
    }
    elseif ($Block -is [Markdig.Syntax.ContainerBlock]) { foreach ($child in $Block) { ConvertTo-Paragraph $child $Source } }
    elseif ($Source[$Block.Span.Start] -eq '|') {
        # Help has no tables, so each row becomes a paragraph.
        $rows = $Source.Substring($Block.Span.Start, $Block.Span.Length) -split '\n' | Select-Object -Skip 2
        $rows | ForEach-Object { '- ' + ($_.Trim('|', ' ') -replace '\s*(?<!\\)\|\s*', ': ' -replace '\\\|', '|' -replace '`') }
    }
    elseif ($null -ne $Block.Inline) { ConvertTo-Text $Block.Inline }
}

function ConvertTo-Text([object] $Inline) {
    switch ($Inline.GetType().Name) {
        { $_ -in 'LiteralInline', 'CodeInline' } { $Inline.Content.ToString() }
        LineBreakInline { ' ' }
        LinkInline {
            # Help has no links, so it says where a page of the manual lies. A cmdlet's name is enough for Get-Help.
            $text = -join @(foreach ($child in $Inline) { ConvertTo-Text $child })
            $Inline.Url -cmatch '^(\.\./)?(?<page>[a-z-]+\.md)' ? "$text (docs/$($Matches.page) in the module's folder)" : $text
        }
        AutolinkInline { $Inline.Url }
        HtmlInline { $Inline.Tag }
        HtmlEntityInline { $Inline.Transcoded.ToString() }
        default { -join @(foreach ($child in $Inline) { ConvertTo-Text $child }) }
    }
}
