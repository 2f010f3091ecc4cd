#!/usr/bin/env bash
# usage: tools/fuzz.sh [LIBFUZZER_OPTION...]
# Fuzzes the reader of stored sketches under ASan and UBSan, starting from the fixtures. The run is
# short and seeded; for a long one, pass -runs=-1 -seed=0 -max_total_time=SECONDS.
# An input that fails is left in build-fuzz/, and build-fuzz/stored_fuzzer FILE repeats it.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}" clang libclang-rt-dev llvm
out=$root/build-fuzz
rm -rf "$out/corpus"
mkdir -p "$out/corpus"

# Only the code that stored bytes reach is instrumented. Kernels, table filling and text, which take
# most of the time to compile and to run, come from the ordinary build.
configure "$root/build"
quietly build "$root/build" tabsketch
unreached='tabulation|random_stream|minhash|fast_sketch|sketcher|narrow_mixed|threshold|universal'
unreached+='|polynomial|shingle|tokenizer|ascii_words|utf8|dedup'
(cd "$root" && printf '#include "%s"\n' src/*/*.cc tests/fuzz/stored_fuzzer.cc) |
  grep -Ev "$unreached" >"$out/all.cc"
libraries=(-lutf8proc)
if [[ $(uname -m) == x86_64 ]]; then libraries+=(-lcpu_features); fi
sanitize=("-fsanitize=fuzzer,address,undefined" -fno-sanitize-recover=all)
${CMAKE_CXX_COMPILER_LAUNCHER:-} clang++ -std=c++20 -O0 -gline-tables-only -Wall -Wextra -Werror \
  "${sanitize[@]}" -I"$root" -I"$root/include" -c "$out/all.cc" -o "$out/all.o"
clang++ "${sanitize[@]}" "$out/all.o" "$root/build/libtabsketch.a" "${libraries[@]}" \
  -Wl,--allow-multiple-definition -o "$out/stored_fuzzer"

# No input of 4 KiB may cost a large allocation or a long time.
"$out/stored_fuzzer" -seed=1 -runs=20000 -max_len=4096 -malloc_limit_mb=16 -timeout=100 \
  -artifact_prefix="$out/" -verbosity=0 -print_funcs=0 -print_final_stats=1 "$@" \
  "$out/corpus" "$root/tests/fixtures"
