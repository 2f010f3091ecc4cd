#!/usr/bin/env bash
# usage: program.sh TABSKETCH
# Uses each library and system call that a packaged or ported program depends on.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/../../tools/setup.sh"
program=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Its third and fifth records are duplicates.
corpus=$root/tests/release/0.1/inputs/corpus.jsonl
sed '3d;5d' "$corpus" >expected

for pair in gzip:gz zstd:zst xz:xz bzip2:bz2; do
  compressor=${pair%:*} name=données-語.jsonl.${pair#*:}
  "$compressor" <"$corpus" >"$name"
  quietly "$program" dedup "$name" -o "kept-$name"
  "$compressor" -d <"kept-$name" | cmp - expected
done

# A pipe is spooled to a temporary file, and an old output is replaced.
echo old >kept.jsonl
"$program" dedup - -o kept.jsonl 2>messages < <(cat "$corpus") || die "$(cat messages)"
cmp kept.jsonl expected

mkdir folder
cp "$corpus" folder/語.jsonl
"$program" dedup folder --json 2>/dev/null | grep -F 'folder/語.jsonl:3' >/dev/null

"$program" --licenses | cmp - <(cat "$root/NOTICES" "$root/LICENSE")
