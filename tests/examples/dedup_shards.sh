#!/usr/bin/env bash
# usage: dedup_shards.sh DEDUP_SHARDS TABSKETCH
set -euo pipefail
corpus=$(dirname "$0")/../release/0.1/inputs/corpus.jsonl
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Its third and fifth records are duplicates.
mkdir "$scratch/shards"
head -n 3 "$corpus" | gzip >"$scratch/shards/a.jsonl.gz"
tail -n +4 "$corpus" | xz >"$scratch/shards/b.jsonl.xz"
"$1" "$scratch/shards" "$scratch/example.jsonl.gz" | grep -F 'a.jsonl.gz:3 repeats '
"$2" dedup "$scratch/shards" -o "$scratch/program.jsonl.gz"
cmp "$scratch"/{example,program}.jsonl.gz
gzip -dc "$scratch/example.jsonl.gz" | cmp - <(sed '3d;5d' "$corpus")
