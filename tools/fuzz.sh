#!/usr/bin/env bash
# usage: tools/fuzz.sh [LIBFUZZER_OPTION...]
# Fuzzes the reader of stored sketches and the parsers of the program's input, under ASan and UBSan.
# The runs are short and seeded; for long ones, pass -runs=-1 -seed=0 -max_total_time=SECONDS.
# An input that fails is left in build-fuzz/, and build-fuzz/NAME_fuzzer FILE repeats it.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}" clang libclang-rt-dev llvm
out=$root/build-fuzz
mkdir -p "$out"
cd "$root"
configure "$root/build"
quietly build "$root/build" tabsketch

# build_fuzzer NAME SOURCE...: only these sources are instrumented. Kernels and table
# filling, which take most of the time to compile and to run, come from the ordinary build.
build_fuzzer() {
  local sanitize=("-fsanitize=fuzzer,address,undefined" -fno-sanitize-recover=all)
  local libraries=(-lutf8proc -lsimdjson -lz -lzstd -llzma -lbz2)
  if [[ $(uname -m) == x86_64 ]]; then libraries+=(-lcpu_features); fi
  printf '#include "%s"\n' "${@:2}" "tests/fuzz/$1_fuzzer.cc" >"$out/$1.cc"
  ${CMAKE_CXX_COMPILER_LAUNCHER:-} clang++ -std=c++20 -O0 -gline-tables-only -Wall -Wextra -Werror \
    "${sanitize[@]}" -DTABSKETCH_HAS_ICONV -I. -Iinclude -c "$out/$1.cc" -o "$out/$1.o"
  clang++ "${sanitize[@]}" "$out/$1.o" build/libtabsketch.a "${libraries[@]}" \
    -Wl,--allow-multiple-definition -o "$out/$1_fuzzer"
}

# fuzz NAME SEEDS LIBFUZZER_OPTION...
fuzz() {
  rm -rf "$out/corpus"
  mkdir "$out/corpus"
  "$out/$1_fuzzer" -seed=1 -max_len=4096 -artifact_prefix="$out/" -verbosity=0 -print_funcs=0 \
    -print_final_stats=1 "${@:3}" "$out/corpus" "$2"
}

mapfile -t sketches < <(printf '%s\n' src/sketch/*.cc | grep -Ev 'minhash|fast_sketch')
build_fuzzer stored "${sketches[@]}" src/base/{batch,interval}.cc src/store/*.cc \
  src/lsh/*.cc
# No input of 4 KiB may cost a large allocation or a long time.
fuzz stored tests/fixtures -runs=20000 -malloc_limit_mb=16 -timeout=100 "$@"

build_fuzzer input src/text/{shingle,token_stream,token_hasher,fold_table,folder,utf8}.cc \
  src/corpus/{format,platform}.cc src/corpus/codecs/{byte_*,compression,decompressor,*encoding}.cc \
  src/corpus/records/*.cc
# The decompressors allocate the window that a file asks for, which for xz can be 4 GiB.
limits=(-timeout=30 -malloc_limit_mb=4200 -close_fd_mask=2 -dict=tests/fuzz/input.dict)
fuzz input tests/fuzz/input_seeds -runs=3000 "${limits[@]}" "$@"
TABSKETCH_FUZZ_STRETCH=100000 fuzz input tests/fuzz/input_seeds -runs=30 "${limits[@]}" "$@"
