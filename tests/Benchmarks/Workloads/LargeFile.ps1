# A dump that is nearly all one file: 300 MB, and so 3 GB when grown.
Measure-Dump 'Dump with one large file: repair' -Revisions 1 -FileBytes (Get-Scaled 300000000)
