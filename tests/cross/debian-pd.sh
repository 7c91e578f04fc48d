#!/bin/sh
# Unpacks Debian's Pd for another processor, with all that it needs, from the mirrors that apt is
# set up with. It installs nothing, and changes none of apt's settings.
# Usage: debian-pd.sh FOLDER ARCHITECTURE
set -eu

rm -rf "$1"
mkdir -p "$1/apt/lists/partial" "$1/apt/archives/partial"
cd "$1"
architecture=$2

foreign_apt() {
    apt-get -qq -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" \
        -o Dir::State="$PWD/apt" -o Dir::State::status=/dev/null -o Dir::Cache="$PWD/apt" "$@"
}

foreign_apt update
foreign_apt install --download-only --no-install-recommends puredata-core
for package in apt/archives/*.deb; do
    dpkg-deb -x "$package" .
done
rm -rf apt
