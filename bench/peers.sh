#!/usr/bin/env bash
# usage: bench/peers.sh [SECTION...] [--threads N] [--json FILE] [--publish]
# Installs this checkout and the pinned peers in build-venv/, and runs bench/peers.py.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../tools/setup.sh"

install_packages linux-doc
python_environment -r "$root/bench/peer_suite/requirements.txt" "$root"
exec python "$root/bench/peers.py" "$@"
