#!/usr/bin/env bash
# usage: readme.sh TABSKETCH
# The commands of the README's console block print what it shows.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
PATH=$(dirname "$1"):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$root/examples" .

awk '/^```console/ {inside = 1; next} /^```/ {inside = 0} inside' "$root/README.md" >shown
grep '^\$ tabsketch dedup' shown >/dev/null
grep '^\$ ' shown | while read -r line; do
  echo "$line"
  bash -c "${line#\$ }" 2>&1 </dev/null
done | diff shown -
