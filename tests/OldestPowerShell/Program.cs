// PowerShell 7.4, the oldest that the module supports. The .NET tool cannot supply it, so it is built from its libraries.
return Microsoft.PowerShell.UnmanagedPSEntry.Start(args, args.Length);
