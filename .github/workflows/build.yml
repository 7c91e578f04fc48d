# Builds and tests on real macOS, Windows and ARM machines, which `.ci/run` cannot do.
name: build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  PD_VERSION: 0.55-2
  PD_LIB_BUILDER_VERSION: v0.7.0

jobs:
  packages:
    name: Packages, made and checked on Debian 12
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 60
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make xz-utils
      - uses: actions/checkout@v4
      - uses: mlugg/setup-zig@v2
        with:
          version: 0.15.2
      - run: make setup-cross
      - run: make cross WERROR=-Werror
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: build/packages

  linux:
    name: Linux on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    container: debian:12
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
      - run: make setup test WERROR=-Werror

  # The package is tried before any library is installed, as on a user's machine.
  macos:
    name: macOS on ${{ matrix.cpu }}
    needs: packages
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - {runner: macos-15, cpu: arm64}
          - {runner: macos-15-intel, cpu: amd64}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: pure-data/pd-lib-builder
          ref: ${{ env.PD_LIB_BUILDER_VERSION }}
          path: build/pd-lib-builder
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v4
        with:
          name: packages
          path: build/packages
      - name: Install Pd
        run: |
          python -m pip install numpy scipy pytest
          brew install --cask pd
          app=$(find /Applications -maxdepth 1 -name 'Pd*.app' | head -n 1)
          xattr -cr "$app"
          echo "PD=$app/Contents/Resources/bin/pd" >>"$GITHUB_ENV"
          echo "PDINCLUDEDIR=$app/Contents/Resources/src" >>"$GITHUB_ENV"
      - name: Try the package in Pd
        run: sh tests/package/try.sh build/packages/*Darwin-${{ matrix.cpu }}-32*.dek
      - name: Build from source, and test
        run: |
          brew install pkgconf criterion libsndfile
          make all test-unit PDLIBBUILDER_DIR=build/pd-lib-builder
          sh tests/package/try.sh build/stage

  windows:
    name: Windows
    needs: packages
    runs-on: windows-2022
    timeout-minutes: 45
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - run: git config --global core.autocrlf false
        shell: pwsh
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: pure-data/pd-lib-builder
          ref: ${{ env.PD_LIB_BUILDER_VERSION }}
          path: build/pd-lib-builder
      - uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          install: make unzip diffutils
          pacboy: gcc:p pkgconf:p python-numpy:p python-scipy:p python-pytest:p
      - uses: actions/download-artifact@v4
        with:
          name: packages
          path: build/packages
      - name: Install Pd
        run: |
          curl -fsSL -o build/pd.zip "https://msp.ucsd.edu/Software/pd-$PD_VERSION.msw.zip"
          unzip -q build/pd.zip -d build
          mv "build/pd-$PD_VERSION" build/pd
          echo "PD=$(cygpath -am build/pd/bin/pd.com)" >>"$GITHUB_ENV"
      - name: Try the package in Pd
        run: sh tests/package/try.sh build/packages/*Windows-amd64-32*.dek
      # EMULATOR chooses the stand-in for Criterion, which MSYS2 lacks.
      - name: Build from source, and test
        run: |
          make all test-unit EMULATOR=env PDDIR=build/pd PDLIBBUILDER_DIR=build/pd-lib-builder
          sh tests/package/try.sh build/stage
