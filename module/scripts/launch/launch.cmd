@echo off
rem launch.cmd NAME [ARGUMENT...]: the Windows twin of launch.sh.
setlocal DisableDelayedExpansion
rem The current folder may be somebody else's checkout, so no program is taken from it.
set "NoDefaultCurrentDirectoryInExePath=1"
set "_version=7.6.10"
set "_pwsh=%EXTERNALS_PWSH%"
if not defined _pwsh for %%P in (pwsh.exe) do set "_pwsh=%%~$PATH:P"
if defined _pwsh goto run

set "_packages=%NUGET_PACKAGES%"
if not defined _packages set "_packages=%USERPROFILE%\.nuget\packages"
set "_pwsh=%_packages%\powershell\%_version%\tools\net10.0\any\win\pwsh.dll"
if exist "%_pwsh%" goto run

set "_pwsh="
pushd "%SystemRoot%"
for /f "usebackq delims=" %%H in (`dotnet tool exec powershell@%_version% --yes -- -NoProfile -NonInteractive -Command $PSHOME ^<nul`) do set "_pwsh=%%H\pwsh.dll"
popd
if exist "%_pwsh%" goto run
>&2 echo %1: PowerShell was not found. Install version 7.4 or later, or set EXTERNALS_PWSH.
exit /b 127

:run
set "_host="
if /i "%_pwsh:~-4%"==".dll" set "_host=dotnet"
%_host% "%_pwsh%" -NoProfile -NoLogo -ExecutionPolicy Bypass -File "%~dp0Launch.ps1" %*
exit /b %ERRORLEVEL%
