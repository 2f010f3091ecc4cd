#!/usr/bin/env bash
# usage: tools/run.sh [ARGUMENT...]
# Installs what is missing and builds the program. With arguments, passes them to it.
# Without, deduplicates real files, and then verifies and times this CPU.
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

build "$root/build" tabsketch_tool

# Debian's packages bring many similar copyright files. Elsewhere our own sources will do.
shopt -s nullglob
files=(/usr/share/doc/*/copyright)
what="the copyright files of the installed packages"
if ((${#files[@]} < 2)); then
  files=("$root"/{include,kernels,src})
  what="the library's source files"
fi
printf '\n## Near-duplicates among %s\n\n' "$what"
"$tabsketch" dedup "${files[@]}" | sed -n '1,8p; 9s/.*/.../p'

echo
"$tabsketch" report
