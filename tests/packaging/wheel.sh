#!/usr/bin/env bash
# usage: wheel.sh manylinux|bare
# Installs the package in a fresh environment outside the checkout, and uses its program and module.
#   manylinux  the wheel of tools/build_wheel.sh
#   bare       pip's build from a git URL, on a machine that seems to have no -dev package
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../../tools/setup.sh"
install_packages "${build_packages[@]}" git python3-dev python3-venv
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
PATH=/usr/bin:$PATH python3 -m venv venv

# Headers that stop the compiler hide the system's, should anything still reach for them.
hide_system_libraries() {
  local header
  for header in hwy/highway.h xxhash.h utf8proc.h cpuinfo_x86.h cpu_features/cpuinfo_x86.h \
    CLI/CLI.hpp simdjson.h zlib.h zstd.h lzma.h bzlib.h; do
    mkdir -p "$(dirname "hidden/$header")"
    echo "#error the system's $header was used" >"hidden/$header"
  done
  export C_INCLUDE_PATH=$scratch/hidden CPLUS_INCLUDE_PATH=$scratch/hidden
  local libraries
  libraries=/usr/lib/$(c++ -print-multiarch)
  export CMAKE_ARGS="-DCMAKE_IGNORE_PATH=/usr/include;/usr/include/cpu_features;/include;/include/cpu_features;$libraries ${CMAKE_ARGS:-}"
}

case ${1:-} in
  manylinux)
    wheel=$("$root/tools/build_wheel.sh")
    [[ $wheel == *manylinux_2_17* ]] || die "no manylinux wheel: $wheel"
    ;;
  bare)
    use_local_sources
    snapshot repository
    hide_system_libraries
    wheel=git+file://$scratch/repository
    ;;
  *) die "usage: wheel.sh manylinux|bare" ;;
esac
quietly venv/bin/pip install --no-compile "$wheel" pytest

needed=$(ldd venv/lib/python*/site-packages/tabsketch/*.so)
if grep -E 'utf8proc|simdjson|libz|lzma|bz2' <<<"$needed"; then
  die "the package needs those libraries of this machine"
fi
cmp "$root/NOTICES" venv/lib/python*/site-packages/tabsketch-*.dist-info/licenses/NOTICES
venv/bin/tabsketch report
"$root/tests/packaging/program.sh" venv/bin/tabsketch
mkdir release
cp -r "$root"/tests/release/0.{1,2} release
venv/bin/pytest -q release -k 'not dask'
