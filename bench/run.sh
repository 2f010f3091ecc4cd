#!/usr/bin/env bash
# usage: bench/run.sh [REPORT...] [OPTION...]
# Builds and installs what the reports need, and runs them. --help lists the options.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../tools/setup.sh"

install_packages "${build_packages[@]}" python3
if [[ " $*" =~ \ (input|search|peers) ]]; then install_packages linux-doc time; fi
if [[ " $*" == *" peers"* ]]; then
  python_environment -r "$root/bench/peers/requirements.txt" "$root"
fi
if [[ " $*" =~ \ search(/rivals)?(\ |$) ]]; then
  python_environment -r "$root/bench/search/requirements.txt"
fi
if [[ " $*" == *" dask"* ]]; then
  python_environment -r "$root/tests/python/requirements.txt" "$root"
fi
if (($#)) && [[ ! " $* " =~ \ (-h|--help|--build)[\ =] ]]; then
  configure "$root/build" -DTABSKETCH_BUILD_BENCHMARKS=ON
  quietly build "$root/build" tabsketch_bench tabsketch_tool
fi
PYTHONPATH=$root${PYTHONPATH:+:$PYTHONPATH} exec python3 -B -m bench "$@"
