#!/usr/bin/env bash
# usage: tools/run.sh [ARGUMENT...]
# Installs what is missing and builds the program. With arguments, passes them to it.
# Without, verifies this CPU, compares real documents and prints a short speed table.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}"
configure "$root/build"
tabsketch=$root/build/tabsketch

if (($#)); then
  # Show progress only when there is a wait to explain.
  if [[ -x $tabsketch ]]; then
    quietly build "$root/build" tabsketch_tool
  else
    build "$root/build" tabsketch_tool
  fi
  exec "$tabsketch" "$@"
fi

heading() { printf '\n== %s\n' "$*"; }

compare() {
  heading "Similarity of $1 and $2"
  "$tabsketch" compare "$1" "$2" --size 1024
}

build "$root/build" tabsketch_tool tabsketch_bench

heading "Every kernel against the reference, on this CPU"
"$tabsketch" verify

licences=/usr/share/common-licenses
if [[ -d $licences ]]; then
  compare "$licences/GFDL-1.2" "$licences/GFDL-1.3"
  compare "$licences/GPL-1" "$licences/GPL-2"
else
  compare "$root/README.md" "$root/LICENSE"
fi

heading "Speed on this CPU"
echo "Nanoseconds per key. A ratio above 1 is in our favour; docs/performance.md names the baselines."
"$root/bench/run.sh" sketch/aligned sketch/counting --quick --filter '64/2000?$|hyperloglog'
