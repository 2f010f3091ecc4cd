#!/usr/bin/env bash
# Fails if a file in a release's folder was changed, added or removed.
set -euo pipefail
cd "$(dirname "$0")"

find ./*/ -type f ! -path '*/__pycache__/*' ! -path '*/.*' | tr -s / | LC_ALL=C sort |
  xargs cmake -E sha256sum | diff SHA256SUMS - || {
  echo "The tests of a release are never edited. Restore these files." >&2
  exit 1
}
