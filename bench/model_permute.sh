#!/usr/bin/env bash
# usage: bench/model_permute.sh
# Prints what llvm-mca predicts for the inner loop of the byte-permute and AES kernels, on CPUs that
# need not be at hand. Runs on x86-64.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../tools/setup.sh"
install_packages g++ g++-aarch64-linux-gnu libhwy-dev llvm

# inner_loop COMPILER TARGET: from the last label before a table lookup to the next branch.
inner_loop() {
  "$1" -std=c++20 -O3 -I"$root" -idirafter /usr/include -DTABSKETCH_HWY_TARGET="$2" \
    -include kernels/simd/permute-inl.h -S -o - -x c++ - \
    <<<'auto* keep = tabsketch::internal::HWY_NAMESPACE::permute_planes;' |
    awk '/^\.L[0-9]+:/ { loop = "" }
         { loop = loop $0 "\n" }
         /\t(jne|bne)\t/ && loop ~ /vpermi2b|tbl/ && !done++ { printf "%s", loop }'
}

# model LOOP TRIPLE BYTES_PER_STORE CPU...
model() {
  local loop=$1 triple=$2 bytes cpu
  bytes=$(($3 * $(grep -cE '^\s(str\sq|vmovdq\w+\s%zmm[0-9]+, .*\()' <<<"$loop")))
  for cpu in "${@:4}"; do
    llvm-mca -mtriple="$triple" -mcpu="$cpu" -iterations=1000 <<<"$loop" |
      awk -v cpu="$cpu" -v bytes="$bytes" '/^Total Cycles/ {
        cycles = $3 / 1000 / bytes
        printf "| %s | %.3f | %.1f | %.1f | %.1f |\n", cpu, cycles, 16 * cycles, 44 * cycles, 80 * cycles }'
  done
}

echo "| model | cycles per byte lookup | simple32, 16 lookups | screen64, 44 lookups | round 0, 80 lookups |"
echo "|---|---|---|---|---|"
model "$(inner_loop g++ HWY_AVX3_DL)" x86_64 64 icelake-server
model "$(inner_loop aarch64-linux-gnu-g++ HWY_NEON)" aarch64 16 cortex-a72 apple-m1

# model_aes CPU NAME REGISTER KEYS_PER_VECTOR: the loop with eight vectors that packs its results.
model_aes() {
  awk -v last="aesenclast.*%$3" '/^\.L[0-9]+:/ { loop = ""; rounds = packs = 0 }
      { loop = loop $0 "\n" }
      $0 ~ last { rounds++ }
      /punpcklqdq/ && rounds { packs++ }
      /\tj[a-z]+\t/ && rounds == 8 && packs >= 4 && !done++ { printf "%s", loop }' <<<"$aes" |
    llvm-mca -mtriple=x86_64 -mcpu="$1" -iterations=200 |
    awk -v row="| $1 | $2 |" -v keys="$4" '/^Total Cycles/ {
      printf "%s %.1f |\n", row, $3 / 200 / 8 / keys }'
}

aes=$(g++ -std=c++20 -O3 -I"$root" -S -o - "$root/kernels/hash/aes.cc")
echo
echo "| model | AES instructions | cycles per key of \`Aes64\` |"
echo "|---|---|---|"
model_aes skylake-avx512 AES-NI xmm 1
model_aes znver3 "VAES, 256 bits" ymm 2
model_aes icelake-server "VAES, 512 bits" zmm 4
