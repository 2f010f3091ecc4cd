#!/usr/bin/env bash
# usage: bench/accuracy/make_page.sh [--redraw]
# Runs the long experiments, which take some minutes, and writes docs/accuracy.md with its
# plots. With --redraw it uses the results of the last run.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../../tools/setup.sh"

results=$root/build/accuracy.jsonl
case $* in
"")
  install_packages "${build_packages[@]}"
  configure "$root/build" -DTABSKETCH_BUILD_BENCHMARKS=ON
  build "$root/build" tabsketch_accuracy
  "$root/build/bench/accuracy/tabsketch_accuracy" >"$results.part"
  mv "$results.part" "$results"
  ;;
--redraw) [[ -f $results ]] || die "there are no results yet: run it without --redraw" ;;
*) die "usage: make_page.sh [--redraw]" ;;
esac
python3 -c 'import matplotlib' 2>/dev/null || python_environment matplotlib
PYTHONPATH=$root python3 -B "$root/bench/accuracy/write_page.py" "$results" "$root/docs"
