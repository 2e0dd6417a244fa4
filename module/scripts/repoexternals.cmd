@"%~dp0launch\launch.cmd" repoexternals %*
