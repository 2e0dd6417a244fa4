@"%~dp0launch\launch.cmd" ext %*
