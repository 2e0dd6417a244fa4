# launch.sh NAME [ARGUMENT...]: finds PowerShell and has it run Launch.ps1. Standard input and output are the command's alone.
version=7.6.10

fail() {
    printf '%s: %s\n' "$name" "$1" >&2
    exit 127
}

# Prints where the .NET tool keeps pwsh.dll, and fetches the tool if it must. The tool is not left to run the command itself,
# because dotnet prints notices to standard output and reads an argument that starts with @ as a file.
find_tool() {
    for folder in "${NUGET_PACKAGES:-$HOME/.nuget/packages}/powershell/$version"/tools/*/any/unix; do
        [ -f "$folder/pwsh.dll" ] && printf '%s\n' "$folder/pwsh.dll" && return
    done
    # The current folder may be somebody else's checkout, whose nuget.config must not choose what is run.
    cd / && dotnet tool exec "powershell@$version" --yes -- -NoProfile -NonInteractive -Command '[IO.Path]::Combine($PSHOME,"pwsh.dll")' </dev/null | tail -n 1
}

name=$1
pwsh=$EXTERNALS_PWSH
if [ -z "$pwsh" ] && ! pwsh=$(command -v pwsh); then
    command -v dotnet >/dev/null || fail 'neither pwsh nor dotnet is on PATH. Install PowerShell 7.4 or later, or set EXTERNALS_PWSH.'
    pwsh=$(find_tool)
    [ -f "$pwsh" ] || fail "dotnet could not fetch PowerShell $version. Install PowerShell 7.4 or later, or set EXTERNALS_PWSH."
fi

set -- -NoProfile -NoLogo -File "${0%/*}/Launch.ps1" "$@"
case $pwsh in
    *.dll) [ -f "$pwsh" ] && exec dotnet "$pwsh" "$@" ;;
    *) command -v "$pwsh" >/dev/null && exec "$pwsh" "$@" ;;
esac
fail "EXTERNALS_PWSH is '$pwsh', which is neither a program nor a pwsh.dll."
