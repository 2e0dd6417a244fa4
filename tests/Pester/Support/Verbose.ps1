# Runs a command that has -Verbose. Returns what it Said as one text, and its Output.
function Split-Verbose([scriptblock] $Command) {
    $said, $output = @(& $Command 4>&1).Where({ $_ -is [Management.Automation.VerboseRecord] }, 'Split')
    [pscustomobject]@{ Said = "$said"; Output = $output }
}
