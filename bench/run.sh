#!/usr/bin/env bash
# usage: bench/run.sh [REPORT...] [OPTION...]
# Builds and installs what the reports need, and runs them. --help lists the options.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../tools/setup.sh"

install_packages "${build_packages[@]}" python3
if [[ " $*" =~ \ (corpus|dedup|peers) ]]; then install_packages linux-doc time; fi
if [[ " $*" == *" peers"* ]]; then
  python_environment -r "$root/bench/peers/requirements.txt" "$root"
fi
if [[ " $*" =~ \ dedup(/rivals)?(\ |$) ]]; then
  python_environment -r "$root/bench/dedup/requirements.txt"
fi
if [[ " $*" == *" text"* ]]; then
  install_packages git debian-handbook libgtk-3-common libglib2.0-data
  python_environment "$(grep ^pyarrow "$root/bench/peers/requirements.txt")" "$root"
  # These two cannot share that environment: one is tabsketch, and one wants an older pyarrow.
  others=$root/build-text-peers
  [[ -d $others/0.2 ]] ||
    python_environment --no-deps --target "$others/0.2" "git+file://$root@c53f4f2"
  [[ -d $others/daft ]] || python_environment --target "$others/daft" daft==0.7.26
fi
if [[ " $*" =~ \ sketch(/groups)?(\ |$) ]]; then
  python_environment -r "$root/bench/sketch/requirements.txt"
fi
if [[ " $*" == *" dask"* ]]; then
  python_environment -r "$root/tests/python/requirements.txt" "$root"
fi
if (($#)) && [[ ! " $* " =~ \ (-h|--help|--build)[\ =] ]]; then
  configure "$root/build" -DTABSKETCH_BUILD_BENCHMARKS=ON
  quietly build "$root/build" tabsketch_bench tabsketch_tool
fi
PYTHONPATH=$root${PYTHONPATH:+:$PYTHONPATH} exec python3 -B -m bench "$@"
