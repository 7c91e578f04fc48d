#!/bin/sh
# Prints a .def file of all that Pd's headers declare as exported.
# Usage: pd-exports.sh FOLDER-OF-HEADERS COMPILER [FLAGS...]
set -eu

headers=$1
shift
source=$(printf '#include <%s>\n' m_pd.h m_imp.h g_canvas.h |
    "$@" -I "$headers" -DEXTERN=@ -E -P -x c -)

# In each declaration, the name is the last word before a bracket or the end.
echo EXPORTS
printf '%s\n' "$source" | tr '\n;' ' \n' |
    sed -n '/@/{s/.*@//; s/ *[([].*//; s/.*[ *]//; p;}' | sort -u
