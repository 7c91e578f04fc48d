#!/bin/sh
# Makes zig's C compiler answer as the cross compiler that pd-lib-builder expects.
# Usage: zig-cc.sh TRIPLET [ARGUMENTS...], or zig-cc.sh ar [ARGUMENTS...]
set -eu

zig=${ZIG_PROGRAM:-zig}
triplet=$1
shift
# The oldest system and the plainest processor that each package runs on. evex512 adds no
# instruction: it lets the functions that ask for AVX-512 have its whole registers.
case $triplet in
ar) exec "$zig" ar "$@" ;;
x86_64-linux-gnu) target=$triplet.2.17 cpu=baseline+evex512 ;;
aarch64-linux-gnu) target=$triplet.2.17 cpu=baseline ;;
arm-linux-gnueabihf) target=$triplet.2.17 cpu=generic+v7a+vfp3d16-neon-d32 ;;
x86_64-apple-darwin) target=x86_64-macos.10.13 cpu=core2+evex512 ;;
arm64-apple-darwin) target=aarch64-macos.11.0 cpu=apple_m1 ;;
*) echo "zig-cc.sh: no settings for $triplet" >&2 && exit 1 ;;
esac

links=yes
for argument; do
    shift
    case $argument in
    -dumpmachine) echo "$triplet" && exit ;;
    -print-prog-name=ar) echo "zig-cc.sh ar" && exit ;;
    -c | -E) links= && set -- "$@" "$argument" ;;
    # The target says these.
    -arch | x86_64 | arm64 | -mmacosx-version-min=*) ;;
    # zig makes no bundles. Pd loads a dynamic library alike, which finds Pd's symbols on loading.
    # The padding leaves room for the signature of whoever notarises it.
    -undefined | suppress | dynamic_lookup | -flat_namespace) ;;
    -bundle) set -- "$@" -shared -Wl,-undefined,dynamic_lookup,-dead_strip,-headerpad,0x1000 ;;
    *) set -- "$@" "$argument" ;;
    esac
done

# One helper from zig's run-time library, such as the product of complex numbers, would bring all of
# it in, with a slower memset, exp and sin in place of glibc's. GCC's library has the helpers alone.
for helpers in /usr/lib/gcc*/"$triplet"/*/libgcc.a; do
    [ -z "$links" ] || [ ! -f "$helpers" ] || set -- "$@" "$helpers" "${helpers%.a}_eh.a"
done
exec "$zig" cc -target "$target" -mcpu="$cpu" -g0 "$@"
