# The steps of a random run that change what only this workspace wants, and which parts of the project it has.

function Select-Overridden {
    $paths = @(Get-Externals -ErrorAction Ignore).Where{ $_.IsOverridden }.ForEach{ $_.Path }
    $paths ? (Select-Told @($paths)) : (Select-Name)
}

function Get-LocalAction {
    { Set-External (Select-Name) -Local -Branch (Select-Told main, edge) }
    { Set-External (Select-Name) -Local -Repository (Select-Told $world.Fork, $world.One, "$($world.Svn)/other") }
    { Set-External (Select-Name) -Local -Revision v1 }
    { Switch-ExternalsBranch feature -Create -Name (Select-Name) }
    { Switch-ExternalsBranch (Select-Told main, feature) }
    { Reset-External (Select-Overridden) }
    { Disable-External (Select-Name) }
    { Enable-External -All }
    { Set-External (Select-Name) -Folder (Select-Told sub, other, '') }
}
