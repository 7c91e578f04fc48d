#!/bin/sh
# sanitized.sh asan|tsan FOLDER PD MAKE ARGUMENTS…
# Runs make in a build folder of its own, with a Pd that has the sanitizer's run-time library.
# Fails on any report, also from a process whose status no test looks at.
set -eu
kind=$1
mkdir -p "$2"
folder=$2
whole=$(cd "$folder" && pwd)
pd=$(command -v "$3")
shift 3

gcc -shared -fPIC tests/probes/forget_preload.c -o "$folder/forget-preload.so"
cat >"$folder/pd" <<END
#!/bin/sh
export LD_LIBRARY_PATH="\${LD_LIBRARY_PATH:+\$LD_LIBRARY_PATH:}$whole"
export LD_PRELOAD="$(gcc -print-file-name="lib$kind.so") forget-preload.so"
exec "$pd" "\$@"
END
chmod +x "$folder/pd"

rm -rf "$folder/reports"
mkdir "$folder/reports"
log="log_path='$whole/reports/$kind'"
status=0
# Pd quits without deleting its objects, so their threads are not joined. tests/pd/rig.py deletes
# them first, and turns that report on again.
STRUCK_SANITIZER=$kind ASAN_OPTIONS="$log" TSAN_OPTIONS="$log:report_thread_leaks=0" \
    UBSAN_OPTIONS="$log:print_stacktrace=1" \
    LSAN_OPTIONS="suppressions='$PWD/tests/probes/leaks-in-pd.txt':print_suppressions=0" \
    "$@" BUILD="$folder" PD="$whole/pd" || status=$?

set -- "$folder"/reports/*
if [ -e "$1" ]; then
    head -n 60 "$1"
    echo "That is the first of $# reports in $folder/reports"
    exit 1
fi
exit "$status"
