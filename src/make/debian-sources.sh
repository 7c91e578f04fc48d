#!/bin/sh
# Fetches Debian source packages from the mirrors that apt is set up with. It needs no root and
# changes none of apt's settings. FOLDER/NAME is then each one's tree, with Debian's patches
# applied, and FOLDER/archives has the files as they came.
# Usage: debian-sources.sh FOLDER NAME...
set -eu

rm -rf "$1"
mkdir -p "$1/archives" "$1/apt/parts" "$1/apt/lists/partial"
cd "$1"
shift

for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.list /etc/apt/sources.list.d/*.sources; do
    [ ! -f "$list" ] || sed '/^deb-src/d; s/^deb[[:space:]]/deb-src /; s/^Types:.*/Types: deb-src/' \
        "$list" >"apt/parts/${list##*/}"
done

state=$PWD/apt
apt_for_sources() {
    apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$state/parts" \
        -o Dir::State::Lists="$state/lists" -o Dir::Cache="$state" "$@"
}

apt_for_sources update
(cd archives && apt_for_sources source --download-only "$@")
# apt has checked the files against its signed index.
for name; do
    dpkg-source -q --no-check --no-copy -x archives/"$name"_*.dsc "$name"
done
rm -rf apt
