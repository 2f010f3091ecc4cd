#!/usr/bin/env bash
# usage: tools/emulate.sh neon|sve|avx512|avx512-vbmi|old-x86|all...
#        tools/emulate.sh s390x|windows
# Runs `tabsketch verify` on emulated CPUs, and fails unless the intended target was verified.
# s390x and windows take longer, and are not part of `all`: see emulation/port.sh.
# Needs Debian on x86-64, and installs the rest. Times under an emulator mean nothing.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
emulation=$root/tools/emulation
x86_build=$root/build-x86
arm_build=$root/build-arm64
downloads=$root/build-emulation

case $* in s390x | windows) exec "$emulation/port.sh" "$1" ;; esac

# Each line: the group, the emulator, its CPU model, and the variants by which that CPU must do AES,
# first on its best target. On Tiger Lake, avx2/vaes is the 256-bit VAES of Zen 3.
cpus=(
  "avx512-vbmi bochs        tigerlake                         avx512-vbmi/vaes,avx512/vaes,avx2/vaes"
  "avx512      bochs        corei7_skylake_x                  avx512/aes"
  "neon        qemu-aarch64 neoverse-n1                       neon/aes"
  "sve         qemu-aarch64 max,sve-default-vector-length=16  sve/aes"
  "sve         qemu-aarch64 max,sve-default-vector-length=32  sve/aes"
  "sve         qemu-aarch64 a64fx                             sve/scalar"
  "sve         qemu-aarch64 max,sve-default-vector-length=256 sve/aes"
  "old-x86     qemu-x86_64  qemu64                            portable/scalar"
  "old-x86     qemu-x86_64  SandyBridge                       portable/aes"
  "old-x86     qemu-x86_64  Haswell,-xsave                    portable/aes"
  "old-x86     qemu-x86_64  Haswell,-aes,-pclmulqdq           avx2/scalar"
  "old-x86     qemu-x86_64  Haswell,+vaes                     avx2/aes"
)

# Bochs 2.7 takes a gather whose indices are in ZMM16 to ZMM31 for an invalid instruction.
build_for_x86() {
  build_static_tool "$x86_build" \
    -DTABSKETCH_AVX512_OPTIONS="$(printf -- '-ffixed-xmm%s;' {16..31})"
}

prepare() {
  install_packages "${build_packages[@]}" qemu-user jq
  case $1 in
    bochs)
      install_packages bochs bochs-term bochsbios vgabios genisoimage isolinux syslinux-common cpio
      "$emulation/fetch.sh" guest "$downloads/guest"
      build_for_x86
      ;;
    qemu-x86_64) build_for_x86 ;;
    qemu-aarch64)
      install_packages g++-aarch64-linux-gnu
      "$emulation/fetch.sh" arm64 "$downloads/arm64"
      build_static_tool "$arm_build" --toolchain "$root/cmake/toolchains/cross_gcc.cmake" \
        -DTRIPLE=aarch64-linux-gnu -DCMAKE_FIND_ROOT_PATH="$downloads/arm64"
      ;;
  esac
}

# verify_on EMULATOR CPU VARIANTS
verify_on() {
  local command report target=${3%%/*}
  case $1 in
    bochs) command=("$emulation/bochs.sh" "$downloads/guest" "$2" "$x86_build/tabsketch") ;;
    qemu-x86_64) command=("$1" -cpu "$2" "$x86_build/tabsketch") ;;
    qemu-aarch64) command=("$1" -cpu "$2" "$arm_build/tabsketch") ;;
  esac
  # SVE runs only when forced. The other CPUs find their targets, which tests the detection too.
  local forced=()
  if [[ $target == sve ]]; then forced=(TABSKETCH_TARGET=sve); fi
  local start=$SECONDS
  if report=$(env -u TABSKETCH_TARGET -u TABSKETCH_STRATEGY "${forced[@]}" \
    "${command[@]}" verify --json 2> >(grep -v "TCG doesn't support" >&2)) &&
    jq -en --arg target "$target" --arg aes "$3" \
      'input | .ok and .cases > 0 and .targets[0] == $target and ($aes / ",") - .variants == []' \
      <<<"$report" >/dev/null; then
    echo "ok      $target on $1 $2, $((SECONDS - start)) s: $report"
  else
    echo "FAILED  $target on $1 $2, status $?: $report"
    return 1
  fi
}

for wanted in "${@:-}"; do
  [[ $wanted =~ ^(neon|sve|avx512|avx512-vbmi|old-x86|all)$ ]] && continue
  say "usage: $0 neon|sve|avx512|avx512-vbmi|old-x86|all..., or $0 s390x|windows"
  exit 2
done

export -f verify_on
export emulation downloads x86_build arm_build

# Each CPU starts as soon as its program is built, so Bochs runs while the next one compiles.
prepared=" "
for line in "${cpus[@]}"; do
  read -r group emulator cpu variants <<<"$line"
  [[ " $* " =~ \ (all|"$group")\  ]] || continue
  [[ $prepared == *" $emulator "* ]] || prepare "$emulator" >&2
  prepared+="$emulator "
  echo "$emulator $cpu $variants"
done | {
  xargs -r -L 1 -P "$jobs" bash -c 'verify_on "$@"' verify_on ||
    die "a target failed, or did not run"
}
