#!/usr/bin/env bash
# usage: tools/test.sh [CMAKE_OPTION...]
# Installs what is missing, builds everything in build/ and runs the tests.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}" liblinear-tools time
configure "$root/build" -DTABSKETCH_BUILD_TESTS=ON "$@"
build "$root/build"
ctest --test-dir "$root/build" --parallel "$jobs" --output-on-failure --no-tests=error
