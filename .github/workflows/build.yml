name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version-file: .python-version

      - name: Lint, test, build and self-test
        if: runner.os == 'Linux'
        run: bash .ci/run

      - name: Test
        if: runner.os != 'Linux'
        run: python packaging/run.py test tests -m "slow or not slow"
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --no-progress --yes
      - name: Build
        if: runner.os != 'Linux'
        run: python packaging/build.py

      - name: Install, upgrade, self-test and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          function Invoke-Program($file, $arguments) {
            $process = Start-Process $file -ArgumentList $arguments -Wait -PassThru
            if ($process.ExitCode) { throw "$file ended with $($process.ExitCode)" }
          }
          $installer = (Get-Item dist/*-setup.exe).FullName
          $folder = "$env:LOCALAPPDATA\Programs\Yure"
          Invoke-Program $installer /S
          Set-Content "$folder\mine.txt" kept
          Invoke-Program $installer /S
          Invoke-Program "$folder\yure.exe" --self-test
          Invoke-Program "$folder\yure-gui.exe" --self-test
          Invoke-Program "$folder\uninstall.exe" /S
          if (Test-Path "$folder\yure.exe") { throw "the program was left behind" }
          if (-not (Test-Path "$folder\mine.txt")) { throw "a user's file was removed" }

      - name: Self-test from the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -mountpoint "$RUNNER_TEMP/image"
          "$RUNNER_TEMP/image/Yure.app/Contents/MacOS/yure-gui" --self-test

      - uses: actions/upload-artifact@v6
        with:
          name: Yure-${{ runner.os }}
          path: dist/Yure-*
          if-no-files-found: error
