# 513 MB in 2,000 revisions, with 200 values to repair.
Measure-Dump 'Dump: repair' -Revisions (Get-Scaled 2000 -Least 10) -FileBytes 256000 -Target 3 -Peers ([ordered]@{
        svndumpfilter = 'svndumpfilter exclude --quiet nothing <old.dump >new.dump'
        'SVN::Dump'   = "perl '$PSScriptRoot/../Peers/repair-dump.pl' old.dump http://old.test http://new.example.test >new.dump"
    })
