#!/usr/bin/env bash
# usage: port.sh windows|s390x|libcxx|macos
# Builds for another system or C++ library in build-NAME/, with every dependency from its pinned
# sources, and runs what can run here. Needs Debian on x86-64, and installs the rest.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../setup.sh"
port=${1:-}
out=$root/build-$port
releases=$root/tests/release
cross_gcc=(--toolchain "$root/cmake/toolchains/cross_gcc.cmake" -DTABSKETCH_STATIC_TOOL=ON
  -DCMAKE_EXE_LINKER_FLAGS=-static)
programs=(tabsketch_tool tabsketch_c_api tabsketch_release_0_{1,2,2_c})

# build_port OPTIMISATION CMAKE_OPTION...: builds $programs, lightly optimised to save time.
build_port() {
  use_local_sources
  configure "$out" -DTABSKETCH_SYSTEM_LIBRARIES=OFF -DTABSKETCH_BUILD_{BENCHMARKS,EXAMPLES}=OFF \
    -DCMAKE_{C,CXX}_FLAGS_RELEASE="$1 -DNDEBUG" -DCMAKE_UNITY_BUILD=ON \
    -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
    -DTABSKETCH_TEST_FILES="$(printf '%s/*_test.cc;' base dispatch hash lsh dedup sketch store text)" \
    "${@:2}"
  quietly build "$out" "${programs[@]}"
}

# run_port SUFFIX RUNNER...: `verify`, the C interface, and all that earlier releases promised.
run_port() {
  printf '#!/bin/sh\nexec %s "%s" "$@"\n' "${*:2}" "$out/tabsketch$1" >"$out/run-tabsketch"
  chmod +x "$out/run-tabsketch"
  "$out/run-tabsketch" verify
  "${@:2}" "$out/tests/tabsketch_c_api$1" "$releases/0.1"
  "${@:2}" "$out/tests/release/tabsketch_release_0_1$1" "$releases/0.1"
  "${@:2}" "$out/tests/release/tabsketch_release_0_2$1" "$releases/0.2"
  "${@:2}" "$out/tests/release/tabsketch_release_0_2_c$1" "$releases/0.2"
  bash "$releases/0.1/program.sh" "$out/run-tabsketch"
  bash "$releases/0.2/program.sh" "$out/run-tabsketch"
  "$root/tests/packaging/program.sh" "$out/run-tabsketch"
  if [[ ${programs[*]} == *tabsketch_tests* ]]; then
    (cd "$out" && "${@:2}" "tests/tabsketch_tests$1" --gtest_brief=1)
  fi
}

port_windows() {
  install_packages g++-mingw-w64-x86-64-posix wine wine64
  programs+=(tabsketch_tests)
  build_port -O1 "${cross_gcc[@]}" -DTRIPLE=x86_64-w64-mingw32
  # Wine is told not to offer .NET or a browser, which it would download, nor its debugger, which
  # would hold up the tests that crash on purpose.
  export WINEDLLOVERRIDES='mscoree=;mshtml=;winedbg.exe='
  export WINEPREFIX=$out/wine WINEDEBUG=-all LC_ALL=C.UTF-8
  mkdir -p "$WINEPREFIX"
  wineserver --persistent=60
  trap 'wineserver --kill' EXIT
  # The output goes to a file, because Wine's services would hold a pipe open.
  wineboot --init >"$out/wineboot.log" 2>&1 || die "wineboot failed: $(cat "$out/wineboot.log")"
  run_port .exe wine
}

port_s390x() {
  install_packages g++-s390x-linux-gnu qemu-user
  build_port -O1 "${cross_gcc[@]}" -DTRIPLE=s390x-linux-gnu
  run_port "" qemu-s390x
}

# libc++ is unpacked, because installing it would remove any other version.
port_libcxx() {
  install_packages clang-19
  "$root/tools/emulation/fetch.sh" libcxx "$root/build-emulation/libcxx"
  local llvm=$root/build-emulation/libcxx/usr/lib/llvm-19
  programs+=(tabsketch_tests)
  build_port -O1 -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19 \
    -DCMAKE_CXX_FLAGS="-nostdinc++ -isystem $llvm/include/c++/v1 ${CXXFLAGS:-}" \
    -DCMAKE_EXE_LINKER_FLAGS=-nostdlib++ \
    -DCMAKE_CXX_STANDARD_LIBRARIES="$llvm/lib/libc++.a $llvm/lib/libc++abi.a"
  run_port "" env
}

port_macos() {
  zig_toolchain aarch64-macos "$out/zig"
  programs=(tabsketch_tool tabsketch_c_api)
  build_port -O0 --toolchain "$out/zig/toolchain.cmake" -DCMAKE_SYSTEM_NAME=Darwin \
    -DCMAKE_SYSTEM_PROCESSOR=arm64 -DCMAKE_INSTALL_NAME_TOOL="$(type -P false)"
  [[ $(od -An -N8 -tx1 "$out/tabsketch") == " cf fa ed fe 0c 00 00 01" ]] ||
    die "$out/tabsketch is no Mach-O program for arm64"
  say "Built and linked for macOS, but not run."
}

declare -F "port_$port" >/dev/null || die "usage: port.sh windows|s390x|libcxx|macos"
install_packages "${build_packages[@]}"
"port_$port"
echo "ok      $port, $SECONDS s"
