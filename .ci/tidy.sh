#!/usr/bin/env bash
# usage: tidy.sh BUILD_DIR
# Runs clang-tidy on every C++ file. BUILD_DIR is a configured unity build: its batches parse
# the standard headers once for many files. Files that it does not build are read one by one.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../tools/setup.sh"
cd "$root"

mapfile -t units < <(jq -r '.[].file' "$1/compile_commands.json" |
  grep -vE '/nanobind-static\.dir/|/tests/release/' | sort -u)
covered=$(printf '%s\n' "${units[@]}" && sed -n 's/^#include "\(.*\.cc\)"$/\1/p' "${units[@]}")
{
  printf "%s -p $1\n" "${units[@]}"
  for file in $(project_files '*.cc' ':!tests/release' ':!*_windows.cc'); do
    grep -qxF "$root/$file" <<<"$covered" || echo "$root/$file -- -std=c++20 -I$root -I$root/include"
  done
} | xargs -L 1 -P "$jobs" clang-tidy --quiet --config-file=.clang-tidy 2>&1 |
  sed '/warnings* generated\.$/d'
