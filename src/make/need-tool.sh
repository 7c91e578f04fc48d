#!/bin/sh
# For a program that Debian 12 lacks: unless it is there, installs conda-forge's build in a folder.
# Usage: need-tool.sh FOLDER PROGRAM PACKAGE
set -eu

! PATH=$PATH:$1/bin command -v "$2" >/dev/null 2>&1 || exit 0
if ! command -v micromamba >/dev/null 2>&1; then
    echo "$2 is missing. Put $3 on the PATH, or micromamba, which then installs it in $1." >&2
    exit 1
fi

echo "Installing: $3"
if [ -d "$1/conda-meta" ]; then verb=install; else verb=create; fi
mkdir -p "$(dirname "$1")"
micromamba "$verb" --yes --quiet --prefix "$(cd "$(dirname "$1")" && pwd)/$(basename "$1")" \
    --override-channels --channel conda-forge "$3"
