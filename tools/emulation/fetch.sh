#!/usr/bin/env bash
# usage: fetch.sh guest|arm64|libcxx DIR
# Unpacks Debian packages into DIR without installing them, unless DIR is there already:
# a kernel and an init for bochs.sh, the libraries for arm64, or those of libc++ 19.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
# shellcheck source=tools/setup.sh
source "$here/../setup.sh"
what=$1 destination=$(realpath -m "$2")
[[ -d $destination ]] && exit 0

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir result

architecture=amd64
[[ $what == arm64 ]] && architecture=arm64
private_apt "$scratch" -o APT::Architecture="$architecture" -o APT::Architectures="$architecture"

# unpack DIR PACKAGE...
unpack() {
  apt-get -qq "${apt_options[@]}" download "${@:2}"
  for archive in *.deb; do dpkg -x "$archive" "$1"; done
}

echo "Downloading the $what files into $destination" >&2
apt-get -qq "${apt_options[@]}" update
if [[ $what == arm64 ]]; then
  unpack result libhwy-dev libxxhash-dev libutf8proc-dev libcli11-dev zlib1g-dev \
    libzstd-dev liblzma-dev libbz2-dev
elif [[ $what == libcxx ]]; then
  unpack result libc++-19-dev libc++abi-19-dev
else
  unpack kernel "$(apt-cache "${apt_options[@]}" depends linux-image-cloud-amd64 |
    awk '/Depends/ {print $2}')"
  cp kernel/boot/vmlinuz-* result/vmlinuz
  gcc -O2 -static "$here/guest_init.c" -o result/init
fi
mkdir -p "$(dirname "$destination")"
mv result "$destination"
