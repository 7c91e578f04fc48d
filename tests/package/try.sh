#!/bin/sh
# Tries a library in the Pd that $PD names, by the tests that need no window and nothing of Linux.
# Usage: try.sh PACKAGE.dek, or try.sh FOLDER that holds the folder struck
set -eu

stage=$1
if [ -f "$1" ]; then
    stage=build/unzipped
    rm -rf "$stage"
    mkdir -p "$stage"
    unzip -q "$1" -d "$stage"
fi
ls "$stage"/struck/impactfit.* >/dev/null 2>&1 || export ANALYSIS_LACKS="its libraries"

STRUCK_STAGE=$stage PYTHONPATH=tests/pd "${PYTHON:-python}" -m pytest -q -rsfE -p no:cacheprovider \
    tests/pd/test_impact_exact.py \
    tests/pd/test_frozen.py::test_every_message_does_what_it_did_on_every_kernel \
    tests/pd/test_patches.py::test_opens_and_closes_without_complaint
