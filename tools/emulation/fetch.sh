#!/usr/bin/env bash
# usage: fetch.sh guest|arm64 DIR
# Unpacks Debian packages into DIR without installing them, unless DIR is there already:
# a kernel and an init for bochs.sh, or the arm64 libraries for aarch64.cmake.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
what=$1 destination=$(realpath -m "$2")
[[ -d $destination ]] && exit 0

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir -p lists/partial cache result
: >status

# A private apt state, so that the host needs neither root nor `dpkg --add-architecture`.
architecture=amd64
[[ $what == arm64 ]] && architecture=arm64
apt_options=(-o Dir::State::Lists="$scratch/lists" -o Dir::State::status="$scratch/status"
  -o Dir::Cache="$scratch/cache" -o APT::Architecture="$architecture"
  -o APT::Architectures="$architecture" -o Acquire::Languages=none)
# apt downloads as a user of its own, who must be able to write here.
if ((EUID == 0)); then chown _apt .; fi

# unpack DIR PACKAGE...
unpack() {
  apt-get -qq "${apt_options[@]}" download "${@:2}"
  for archive in *.deb; do dpkg -x "$archive" "$1"; done
}

echo "Downloading the $what files into $destination" >&2
apt-get -qq "${apt_options[@]}" update
if [[ $what == arm64 ]]; then
  unpack result libhwy-dev libxxhash-dev libutf8proc-dev libcli11-dev zlib1g-dev
else
  unpack kernel "$(apt-cache "${apt_options[@]}" depends linux-image-cloud-amd64 |
    awk '/Depends/ {print $2}')"
  cp kernel/boot/vmlinuz-* result/vmlinuz
  gcc -O2 -static "$here/guest_init.c" -o result/init
fi
mkdir -p "$(dirname "$destination")"
mv result "$destination"
