#!/bin/sh
# Runs a Windows program in a Wine of its own: with no screen, no downloads, and nothing left running.
# Usage: wine.sh FOLDER PROGRAM [ARGUMENTS...]
set -eu

mkdir -p "$1"
WINEPREFIX=$(cd "$1" && pwd)
shift
unset DISPLAY
export WINEPREFIX WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='

trap 'wineserver -w' EXIT
wine "$@"
