#!/usr/bin/env bash
# usage: tests/python/run.sh [PYTEST_ARGUMENT...]
# Builds a wheel from a git URL of the working tree, installs it in build-venv/, and tests it.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../../tools/setup.sh"
cd "$root"

# The tests exchange sketches with the program.
install_packages "${build_packages[@]}" git time
configure build
quietly build build tabsketch_tool

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
snapshot "$scratch/repository"
python_environment -r tests/python/requirements.txt
TMPDIR=$scratch CCACHE_BASEDIR=$scratch \
  quietly pip wheel --no-deps --wheel-dir "$scratch" "git+file://$scratch/repository"
python_environment --force-reinstall --no-deps "$scratch"/tabsketch-*.whl
pytest "$@"
