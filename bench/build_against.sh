#!/usr/bin/env bash
# usage: bench/build_against.sh BUILD_DIR PROGRAM
# Links this checkout's cases with the library of another version, which is built in BUILD_DIR.
# `bench/run.sh --against PROGRAM` then compares the two. A file of cases that needs something
# that the other version lacks is left out, so cases of new calls belong in files of their own.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../tools/setup.sh"
(($# == 2)) || die "usage: build_against.sh BUILD_DIR PROGRAM"
[[ -f $1/libtabsketch_verify.a ]] || die "$1 holds no build of tabsketch with its program"
other=$(sed -n 's/^tabsketch_SOURCE_DIR:STATIC=//p' "$1/CMakeCache.txt")

# Of this checkout, only bench/ and tools/report/ are visible.
objects=$2.objects
rm -rf "$objects"
mkdir -p "$objects/include/tools"
ln -s "$root/tools/report" "$objects/include/tools/report"
ln -s "$root/bench" "$objects/include/bench"
flags=(-std=c++20 -O3 -DNDEBUG -I"$objects/include" -I"$other/include" -I"$other")
libraries=(-lbenchmark -lutf8proc -pthread)
if [[ $(uname -m) == x86_64 ]]; then
  flags+=("-Wa,-mbranches-within-32B-boundaries")
  libraries+=(-lcpu_features)
fi

for file in "$root"/bench/harness/*.cc "$root"/bench/*/*_cases.cc; do
  name=${file#"$root"/bench/}
  # These time code other than the library's.
  case $name in */baseline_cases.cc | report/*) continue ;; esac
  g++ "${flags[@]}" -c "$file" -o "$objects/${name//\//-}.o" 2>>"$objects/errors" ||
    say "Left out, since it does not compile against $other: $name"
done
g++ "$objects"/*.o "$1/libtabsketch_verify.a" "$1/libtabsketch.a" "${libraries[@]}" -o "$2"
