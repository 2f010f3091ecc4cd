# shellcheck shell=bash
# What the scripts share: installing Debian packages and running CMake. Source it.
# All output goes to stderr and stdin is left alone: both belong to the caller.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

library_packages=(g++ cmake ninja-build libhwy-dev libxxhash-dev libutf8proc-dev)
if [[ $(uname -m) == x86_64 ]]; then library_packages+=(libcpu-features-dev); fi
# Enough for a plain `cmake -B build && cmake --build build`.
# shellcheck disable=SC2034
build_packages=("${library_packages[@]}" make libcli11-dev libsimdjson-dev zlib1g-dev
  libzstd-dev liblzma-dev libbz2-dev libgtest-dev libbenchmark-dev zstd xz-utils bzip2)

say() { printf '%s\n' "$*" >&2; }

die() {
  say "$(basename "$0"): $*"
  exit 1
}

# install_packages NAME...: installs those that are missing, saying so first.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    say "This system has no apt-get. It needs its equivalents of these Debian packages: $*"
    return
  fi
  local package missing=() sudo=()
  for package; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "as root, run: apt-get install ${missing[*]}"
    sudo=(sudo)
  fi
  say "Installing the missing packages with apt-get: ${missing[*]}"
  {
    flock 9 # CI runs two stages at once.
    "${sudo[@]}" apt-get -qq update || say "Some package lists could not be updated."
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get -qq install --no-install-recommends "${missing[@]}"
  } </dev/null >&2 9<"$root/tools/setup.sh"
}

# quietly COMMAND...: shows the output only if the command fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    say "$output"
    return 1
  }
}

# configure DIR [CMAKE_OPTION...]: a new directory gets Ninja; an old one keeps its generator.
configure() {
  local generator=
  if command -v ninja >/dev/null; then generator=Ninja; fi
  quietly env CMAKE_GENERATOR="$generator" cmake -S "$root" -B "$@"
}

# build DIR [TARGET...]
build() {
  local directory=$1
  shift
  cmake --build "$directory" --parallel "$jobs" --target "${@:-all}" </dev/null >&2
}

# private_apt DIR [APT_OPTION...]: sets apt_options for a state of apt's own in DIR. Downloads then
# need no root, and change nothing on this machine.
private_apt() {
  mkdir -p "$1/lists/partial" "$1/cache"
  touch "$1/status"
  # shellcheck disable=SC2034
  apt_options=(-o Dir::State::Lists="$1/lists" -o Dir::State::status="$1/status"
    -o Dir::Cache="$1/cache" -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)" "${@:2}")
}

# use_local_sources: builds from here on fetch what they lack from Debian's source packages.
# On another system they fetch it from the network.
use_local_sources() {
  grep -qsx ID=debian /etc/os-release || return 0
  [[ -z ${TABSKETCH_ARCHIVES:-} ]] || return 0
  export TABSKETCH_ARCHIVES=$root/build-sources
  "$root/tools/local_sources.sh" "$TABSKETCH_ARCHIVES"
}

# build_static_tool DIR [CMAKE_OPTION...]
build_static_tool() {
  use_local_sources # Debian has no static simdjson.
  configure "$@" -DTABSKETCH_ARCHIVES="${TABSKETCH_ARCHIVES:-}" -DTABSKETCH_STATIC_TOOL=ON \
    -DTABSKETCH_BUILD_{TESTS,BENCHMARKS,EXAMPLES}=OFF
  quietly build "$1" tabsketch_tool
}

# project_files [PATTERN...]: the files of the working tree that git does not ignore.
project_files() {
  git -C "$root" ls-files --cached --others --exclude-standard "$@" |
    while read -r file; do if [[ -e $root/$file ]]; then echo "$file"; fi; done
}

# snapshot DIR: a new git repository that holds the working tree, on branch main.
snapshot() {
  git init -q -b main "$1"
  project_files . | tar -C "$root" -cf - -T - | tar -C "$1" -xf -
  git -C "$1" add --all
  git -C "$1" -c user.name=tabsketch -c user.email= commit -qm "Snapshot"
}

# python_environment PIP_ARGUMENT...: installs into build-venv/, and puts that first on the PATH.
python_environment() {
  install_packages "${library_packages[@]}" python3-dev python3-venv
  local venv=$root/build-venv
  {
    if command -v flock >/dev/null; then flock 9; fi # CI runs two stages at once.
    [[ -x $venv/bin/pip ]] || PATH=/usr/bin:$PATH python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile "$@"
  } </dev/null >&2 9<"$root/pyproject.toml"
  PATH=$venv/bin:$PATH
}

# zig_toolchain TARGET DIR: writes DIR/toolchain.cmake, for the Clang and libc++ of PyPI's ziglang.
zig_toolchain() {
  python_environment ziglang==0.14.1
  local zig tool options
  zig=$(python -c 'import ziglang; print(ziglang.__path__[0])')/zig
  mkdir -p "$2"
  for tool in cc c++ ar ranlib; do
    options=
    # Zig would add debug data, UBSan at -O0, and a ban on 512-bit vectors that outlasts a pragma.
    if [[ $tool == c* ]]; then options="-target $1 -g0 -fno-sanitize=undefined"; fi
    if [[ $tool == c* && $1 == x86_64* ]]; then options+=" -mevex512"; fi
    printf '#!/bin/sh\nexec "%s" %s "$@"\n' "$zig" "$tool $options" >"$2/zig-$tool"
    chmod +x "$2/zig-$tool"
  done
  cp "$root/cmake/toolchains/zig.cmake" "$2/toolchain.cmake"
}
