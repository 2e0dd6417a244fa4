@"%~dp0launch\launch.cmd" repair-externals-dump %*
