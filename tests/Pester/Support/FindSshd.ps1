# The full path of sshd, which is often not on a user's PATH; nothing if it is missing.
function Find-Sshd {
    $onPath = (Get-Command sshd -CommandType Application -ErrorAction Ignore).Source
    @('/usr/sbin/sshd'; $onPath).Where({ $_ -and (Test-Path -LiteralPath $_) }, 'First')[0]
}
