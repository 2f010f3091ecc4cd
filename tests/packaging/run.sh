#!/usr/bin/env bash
# usage: tests/packaging/run.sh [TEST...]
# Builds the README's example outside the tree in every supported way, and runs it.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../../tools/setup.sh"
install_packages "${build_packages[@]}" git jq pkg-config
command -v rustc >/dev/null || install_packages rustc

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$root/tests/packaging/consumer" .

# example_in PAGE LANGUAGE: its first block of such code.
example_in() {
  awk -v start="\`\`\`$2" '$0 == start {inside = 1; next} inside && /^```/ {exit} inside' "$root/$1"
}
example_in README.md cpp >example.cc
[[ -s example.cc ]] || die "README.md has no C++ example"

# run_example PROGRAM: every build must print what the first one did.
run_example() {
  "$1" >output
  [[ -s output ]] || die "$1 printed nothing"
  [[ -f expected ]] || cp output expected
  diff expected output
}

# configure_consumer DIR [CMAKE_OPTION...]: unoptimised, to save time. Nothing may be fetched.
configure_consumer() {
  cmake -S consumer -G Ninja -DMAIN="$scratch/example.cc" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS= -DCMAKE_UNITY_BUILD=ON \
    -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DTABSKETCH_FETCH=OFF -B "$@"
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

consume_from_c() {
  local flags
  local -x PKG_CONFIG_PATH=$1/lib/pkgconfig
  read -ra flags < <(pkg-config --cflags --libs tabsketch)
  cc -std=c99 -DTABSKETCH_VERSION="\"$(pkg-config --modversion tabsketch)\"" \
    "$root/tests/c_api/c_api_test.c" "${flags[@]}" -o "$1-c"
  "./$1-c" "$root/tests/release/0.1"
  example_in docs/c.md c >example.c
  cc -std=c99 -Wall -Werror example.c "${flags[@]}" -o "$1-c"
  "./$1-c" | grep -E '^0\.[678]' >/dev/null # The true similarity is 0.75.
}

# Each example of docs/columns.md prints what its comment promises.
consume_columns() {
  local flags source
  read -ra flags < <(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --cflags --libs tabsketch)
  example_in docs/columns.md cpp >columns.cc
  example_in docs/columns.md c >columns.c
  c++ -std=c++20 -Wall -Werror columns.cc "${flags[@]}" -o columns.cc.out
  cc -std=c99 -Wall -Werror columns.c "${flags[@]}" -o columns.c.out
  for source in columns.cc columns.c; do
    "./$source.out" | diff - <(sed -n 's|.*// In all: ||p' "$source")
  done
}

# consume_corpus NAME: the example of tabsketch::corpus, through CMake and through pkg-config.
consume_corpus() {
  local example=$root/examples/dedup_shards.cc flags program
  quietly configure_consumer "$1-corpus" -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/$1" \
    -DMAIN="$example" -DCOMPONENT=corpus
  quietly build "$1-corpus"
  read -ra flags < <(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --cflags --libs tabsketch-corpus)
  c++ -std=c++20 "$example" "${flags[@]}" -Wl,-rpath,"$scratch/$1/lib" -o "$1-corpus/by-pkg-config"
  for program in "$1"-corpus/{consumer,by-pkg-config}; do
    quietly "$root/tests/examples/dedup_shards.sh" "$program" "$1/bin/tabsketch"
  done
}

test_installed_static_library() {
  install_and_move archive
  [[ -f archive/lib/libtabsketch.a ]]
  consume from-archive -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/archive" -DVERSION=0.1
  consume_with_pkg_config archive
  consume_from_c archive
  consume_columns archive
  consume_corpus archive
  cmp "$root/NOTICES" archive/share/doc/tabsketch/NOTICES
  fails_with "compatible with requested version" configure_consumer too-new \
    -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/archive" -DVERSION=99
}

test_a_program_keeps_only_what_it_uses() {
  local flags
  read -ra flags < <(PKG_CONFIG_PATH=archive/lib/pkgconfig pkg-config --cflags --libs tabsketch)
  c++ -std=c++20 "$root/tests/packaging/one_hash.cc" -Wl,--gc-sections,--as-needed "${flags[@]}" \
    -o one-hash
  ./one-hash
  if { nm -C one-hash && ldd one-hash; } | grep -iE 'utf8proc|fast_sketch|minhash|fold_as'; then
    die "a program with one hash holds or needs those"
  fi
  (($(size one-hash | awk 'NR == 2 {print $4}') < 200000)) || die "too large: $(size one-hash)"
}

test_installed_shared_library() {
  install_and_move shared -DBUILD_SHARED_LIBS=ON
  consume from-shared -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/shared"
  [[ $(ldd from-shared/consumer) == *shared/lib/libtabsketch.so* ]]
  consume_with_pkg_config shared
  consume_corpus shared
  quietly shared/bin/tabsketch verify
}

test_rust_example() {
  local texts=("$root"/tests/release/0.1/inputs/{a,b}.txt) ours
  rustc -D warnings "$root/examples/similarity.rs" -L shared/lib
  ours=$(LD_LIBRARY_PATH=shared/lib ./similarity "${texts[@]}")
  shared/bin/tabsketch compare "${texts[@]}" --json |
    jq -e --argjson ours "${ours%% *}" '(.jaccard - $ours) | fabs < 1e-6' >/dev/null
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
    # These two declare names outside our namespace.
    [[ $header == */tabsketch_c.h || $header == */arrow_abi.h ]] && continue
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

# A machine that seems to have no dependency.
bare=(-DCMAKE_FIND_ROOT_PATH="$scratch/nothing" -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY)

# The library with fetched dependencies, inside a project and then installed.
test_fetched_dependencies() {
  use_local_sources
  consume fetched -DFROM=subdirectory -DSOURCE="$root" "${bare[@]}" -DTABSKETCH_FETCH=ON \
    -DTABSKETCH_INSTALL=ON -DCMAKE_INSTALL_LIBDIR=lib
  quietly cmake --install fetched --prefix "$scratch/whole"
  if grep -rE 'lutf8proc|tabsketch::utf8proc' whole/lib/{cmake,pkgconfig}; then
    die "the fetched utf8proc should be inside the library"
  fi
  consume from-whole -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/whole"
  consume_from_c whole
  fails_with "tabsketch-corpus was not installed" configure_consumer without-corpus \
    -DFROM=package -DCMAKE_PREFIX_PATH="$scratch/whole" -DCOMPONENT=corpus
}

test_a_changed_archive_is_refused() {
  use_local_sources
  mkdir changed
  cp "$TABSKETCH_ARCHIVES"/highway-* changed
  echo >>"$(echo changed/*)"
  fails_with "does not match expected value" cmake -S "$root" -G Ninja -B from-changed \
    "${bare[@]}" -DTABSKETCH_ARCHIVES="$scratch/changed"
}

test_all_that_is_missing_is_named() {
  fails_with "apt-get install libhwy-dev libxxhash-dev libutf8proc-dev" \
    cmake -S "$root" -G Ninja -B no-headers "${bare[@]}" -DTABSKETCH_FETCH=OFF
  grep -qF libgtest-dev output
  mkdir -p old/include
  printf '#define UTF8PROC_VERSION_%s\n' 'MAJOR 2' 'MINOR 7' >old/include/utf8proc.h
  fails_with "utf8proc: version 2.7" cmake -S "$root" -G Ninja -B too-old \
    -DCMAKE_PREFIX_PATH="$scratch/old" -DTABSKETCH_FETCH=OFF
}

test_32_bits_are_refused() {
  [[ $(uname -m) == x86_64 ]] || return 0
  fails_with "needs a 64-bit target" cmake -S "$root" -G Ninja -B narrow -DCMAKE_CXX_FLAGS=-m32 \
    -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY
}

test_static_tool() {
  build_static_tool "$root/build-static"
  cp "$root/build-static/tabsketch" .
  fails_with "not a dynamic executable" ldd ./tabsketch
  quietly env -i ./tabsketch cpu
  env -i ./tabsketch report --json |
    jq -e '.ok and (.throughput | all(.ns > 0) and length > 50)' >/dev/null
  "$root/tests/packaging/program.sh" ./tabsketch
}

(($#)) || set -- installed_static_library installed_shared_library rust_example each_header_alone \
  fetch_content add_subdirectory fetched_dependencies a_changed_archive_is_refused \
  all_that_is_missing_is_named 32_bits_are_refused a_program_keeps_only_what_it_uses static_tool
for name; do
  "test_$name"
  echo "ok  $name"
done
