#!/usr/bin/env bash
# usage: tools/build_wheel.sh [PYTHON]
# Builds a wheel for that Python, by default Debian's, that runs on any Linux with glibc 2.17 or
# later, and leaves it in build-wheels/. It holds the package, the program and all their libraries.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
machine=$(uname -m)
work=$root/build-manylinux

use_local_sources
zig_toolchain "$machine-linux-gnu.2.17" "$work"
python_environment auditwheel patchelf
python=${1:-python}

# Debian keeps part of Python's headers among the system's, which Zig does not read.
mkdir -p "$work/include/$machine-linux-gnu"
ln -sf /usr/include/"$machine"-linux-gnu/python3* "$work/include/$machine-linux-gnu"

rm -f "$work"/*.whl
options=(-DCMAKE_TOOLCHAIN_FILE="$work/toolchain.cmake"
  -DCMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES="$work/include")
SKBUILD_BUILD_DIR="$work/{cache_tag}" CMAKE_ARGS="${options[*]} ${CMAKE_ARGS:-}" \
  quietly "$python" -m pip wheel --no-deps --wheel-dir "$work" "$root"
quietly auditwheel repair --plat "manylinux_2_17_$machine" --wheel-dir "$root/build-wheels" \
  "$work"/*.whl
find "$root/build-wheels" -name '*.whl' -newer "$work/toolchain.cmake"
