#!/usr/bin/env bash
# usage: tools/local_sources.sh DIR
# Fills DIR with the archives of cmake/releases.txt, taken from Debian's source packages through
# this machine's apt mirror. A build with TABSKETCH_ARCHIVES=DIR then needs no network.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
(($# == 1)) || die "usage: local_sources.sh DIR"
mkdir -p "$1"
destination=$(realpath "$1")
exec 9<"$destination"
flock 9 # CI runs two stages at once.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# shellcheck disable=SC2016 # These are apt's variables.
mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -m 1 '/debian/$' || true)

while read -r name version _ hash package debian_hash; do
  compgen -G "$destination/$name-$version.tar.*" >/dev/null && continue
  [[ -n $mirror ]] || die "apt has no Debian mirror here"
  suite=${package%/*}
  private_apt "$scratch/$suite" -o Dir::Etc::SourceParts=- -o Dir::Etc::SourceList="$scratch/$suite.list"
  if [[ ! -f $scratch/$suite.list ]]; then
    keys=/usr/share/keyrings/debian-archive-keyring.gpg
    echo "deb-src [signed-by=$keys] $mirror $suite main" >"$scratch/$suite.list"
    apt-get -qq "${apt_options[@]}" update
  fi
  hash=${debian_hash:-$hash}
  url=$(apt-get -qq "${apt_options[@]}" source --only-source --print-uris "${package#*/}" |
    awk -F "'" -v hash="$hash" 'index($3, hash) {print $2}')
  [[ -n $url ]] || die "Debian's $package no longer has the archive of $name $version"
  say "Downloading $name $version from Debian's $package"
  quietly /usr/lib/apt/apt-helper "${apt_options[@]}" download-file "$url" "$scratch/archive" "SHA256:$hash"
  mv "$scratch/archive" "$destination/$name-$version.tar.${url##*.}"
done < <(grep -v '^#' "$root/cmake/releases.txt")
