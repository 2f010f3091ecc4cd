#!/usr/bin/env bash
# Builds the README's example outside the tree in every supported way, and runs it.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../../tools/setup.sh"
install_packages "${build_packages[@]}" git jq pkg-config

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$root/tests/packaging/consumer" .
awk '/^```cpp/ {inside = 1; next} inside && /^```/ {exit} inside' "$root/README.md" >example.cc
[[ -s example.cc ]] || die "README.md has no C++ example"

# run_example PROGRAM: every build must print what the first one did.
run_example() {
  "$1" >output
  [[ -s output ]] || die "$1 printed nothing"
  [[ -f expected ]] || cp output expected
  diff expected output
}

# configure_consumer DIR [CMAKE_OPTION...], on a machine that seems to have only the library's
# own dependencies. Unoptimised, to save time.
configure_consumer() {
  cmake -S consumer -G Ninja -DMAIN="$scratch/example.cc" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS= -DCMAKE_UNITY_BUILD=ON \
    -DCMAKE_DISABLE_FIND_PACKAGE_{GTest,benchmark,CLI11,simdjson,ZLIB}=ON -B "$@"
}

# consume DIR [CMAKE_OPTION...]
consume() {
  quietly configure_consumer "$@"
  quietly build "$1"
  run_example "$1/consumer"
  local leaked
  leaked=$(jq -r '.[].command | select(contains("/consumer.dir/")) | split(" ")[] |
    select(test("^-[DOWfm]") or (test("^-I") and (test("/include$") | not)))' \
    "$1/compile_commands.json")
  [[ -z $leaked ]] || die "flags leak into the consumer: $leaked"
}

# fails_with TEXT COMMAND...
fails_with() {
  if "${@:2}" >output 2>&1; then die "this should have failed: ${*:2}"; fi
  tr -s '\n ' ' ' <output | grep -qF "$1" || die "expected '$1' in: $(cat output)"
}

# install_and_move NAME [CMAKE_OPTION...]: leaves the installed tree in ./NAME.
install_and_move() {
  configure "$root/build-$1" -DTABSKETCH_BUILD_{TESTS,BENCHMARKS,EXAMPLES}=OFF \
    -DCMAKE_INSTALL_LIBDIR=lib "${@:2}"
  quietly build "$root/build-$1"
  quietly cmake --install "$root/build-$1" --prefix "$scratch/before-the-move"
  mv before-the-move "$1"
  if grep -rIlF -e "$root/" -e before-the-move "$1"; then die "those files hold absolute paths"; fi
}

consume_with_pkg_config() {
  local flags
  read -ra flags < <(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --cflags --libs tabsketch)
  c++ -std=c++20 example.cc "${flags[@]}" -Wl,-rpath,"$scratch/$1/lib" -o "$1-example"
  run_example "./$1-example"
}

test_installed_static_library() {
  install_and_move archive
  [[ -f archive/lib/libtabsketch.a ]]
  consume from-archive -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/archive" -DVERSION=0.1
  consume_with_pkg_config archive
  fails_with "compatible with requested version" configure_consumer too-new \
    -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/archive" -DVERSION=99
}

test_installed_shared_library() {
  install_and_move shared -DBUILD_SHARED_LIBS=ON
  consume from-shared -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/shared"
  [[ $(ldd from-shared/consumer) == *shared/lib/libtabsketch.so* ]]
  consume_with_pkg_config shared
  quietly shared/bin/tabsketch verify
}

test_each_header_alone() {
  mkdir headers
  basename -a archive/include/tabsketch/*.h | xargs -P "$jobs" -I{} \
    c++ -std=c++20 -Wall -Wextra -Wpedantic -Werror -Iarchive/include -fsyntax-only \
    -MD -MF headers/{}.d -include tabsketch/{} -x c++ /dev/null
  if grep -E 'hwy/|intrin\.h|arm_(neon|sve)\.h|xxhash|utf8proc|cpu_features' headers/*.d; then
    die "a public header includes a private dependency"
  fi
  local header
  for header in archive/include/tabsketch/*.h; do
    grep -qF "$header" headers/tabsketch.h.d || die "tabsketch.h leaves out ${header##*/}"
  done
}

test_fetch_content() {
  snapshot repository
  consume from-git -DFROM=git -DSOURCE="file://$scratch/repository"
}

# Configured afresh where FetchContent built, so that the library is not compiled again.
test_add_subdirectory() {
  rm from-git/{CMakeCache.txt,consumer}
  consume from-git -DFROM=subdirectory -DSOURCE="$scratch/from-git/_deps/tabsketch-src"
}

test_missing_dependency_is_named() {
  fails_with "apt-get install libhwy-dev" cmake -S "$root" -G Ninja -B no-headers \
    -DCMAKE_FIND_ROOT_PATH="$scratch/nothing" -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY
  fails_with "apt-get install libgtest-dev" cmake -S "$root" -G Ninja -B no-gtest \
    -DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON
}

test_static_tool() {
  build_static_tool "$root/build-static"
  cp "$root/build-static/tabsketch" .
  fails_with "not a dynamic executable" ldd ./tabsketch
  quietly env -i ./tabsketch cpu
  quietly env -i ./tabsketch verify
}

for name in installed_static_library installed_shared_library each_header_alone fetch_content \
  add_subdirectory missing_dependency_is_named static_tool; do
  "test_$name"
  echo "ok  $name"
done
