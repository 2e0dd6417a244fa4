name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.task }} on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, task: Test }
          - { os: macos-latest, task: Test }
          - { os: windows-latest, task: Test }
          - { os: ubuntu-latest, task: TestWindows }
          - { os: windows-latest, task: TestWindows }
          - { os: ubuntu-latest, task: TestOldest }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet tool exec powershell --yes -- ./build.ps1 ${{ matrix.task }}
        shell: bash
