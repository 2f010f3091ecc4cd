#!/usr/bin/env bash
# usage: program.sh TABSKETCH
# A script written against release 0.1: its commands, flags, exit statuses and JSON keys.
set -euo pipefail
program=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$here"/inputs/* "$here"/stored/*.tsk .

fail() {
  printf 'tabsketch %s: %s\n' "$last" "$1" >&2
  cat out err >&2
  exit 1
}

# exits STATUS ARGUMENT...: leaves the program's output in ./out.
exits() {
  local status=0
  last=${*:2}
  "$program" "${@:2}" >out 2>err || status=$?
  ((status == $1)) || fail "exit status $status, not $1"
}

run() { exits 0 "$@"; }

# has KEY[=PATTERN]...: the JSON output has each key, with such a value. It may have others too.
has() {
  local item value
  for item; do
    value=
    if [[ $item == *=* ]]; then value=" *${item#*=} *[,}]"; fi
    grep -qE "\"${item%%=*}\":$value" out || fail "no $item"
  done
}

lines() { (($(wc -l <out) == $1)) || fail "not $1 lines"; }

same() { cmp -s "$1" "$2" || fail "$1 differs from $2"; }

one='1(\.0*)?'

run --help
run -h
run --version
for command in compare count sketch merge info dedup index query cpu verify; do
  run "$command" --help
done
exits 1 count missing.txt
exits 2 count --no-such-flag a.txt

# A seed gives the same stored bytes, and old sketches go with new input.
for kind in fast minhash oph bottomk hll; do
  run sketch a.txt --sketch "$kind" --seed 42 --output new.tsk
  same new.tsk "program-$kind.tsk"
  run merge "program-$kind.tsk" new.tsk --threads 2 -o merged.tsk
  same merged.tsk new.tsk
  run sketch "program-$kind.tsk" a.txt -o -
  same out new.tsk
  run info "program-$kind.tsk" --json
  has "kind=\"$kind\"" size seed=42 'keys="5-word shingles"' version=1 bytes
done
has distinct
for kind in fast minhash oph dense-oph bottomk hll pcsa rarity window entropy b-bit bloom; do
  run info "$kind.tsk" --json
  has "kind=\"$kind\"" size=64 seed=42
done

reading=(--input text --shingle 7 --characters --max-record 1M --threads 2)
run sketch a.txt "${reading[@]}" --size 64 -o new.tsk
same new.tsk program-characters.tsk
run sketch corpus.jsonl --input jsonl --field /meta/body -o new.tsk
same new.tsk program-field.tsk
run sketch - --input lines -o new.tsk <a.txt
same new.tsk program-lines.tsk
printf '1\n2\n' >ints
printf '\1\0\0\0\2\0\0\0' >u32
printf '\1\0\0\0\0\0\0\0\2\0\0\0\0\0\0\0' >u64
for form in ints u32 u64; do
  run sketch "$form" --input "$form" -o new.tsk
  same new.tsk program-integers.tsk
done

run compare program-fast.tsk a.txt --json
has "jaccard=$one" low high
run compare a.txt b.txt --json
has 'jaccard=0\.[345][0-9]*'
run compare a.txt b.txt "${reading[@]}" --sketch minhash --size 64 --seed 1
run compare corpus.jsonl corpus.jsonl --field text
exits 1 compare program-fast.tsk program-minhash.tsk

run count ints --input ints --sketch bottomk --size 64 --seed 1 --json
has 'distinct=2(\.0*)?' low high
run count program-hll.tsk
run count a.txt b.txt "${reading[@]}"
run count corpus.jsonl --field text

# doc2 nearly copies doc0, and doc4 copies doc1.
search=(--threshold 0.8 --recall 0.99 --lsh sampled --sketch minhash --size 256 --seed 1)
records=(--field text --id-field url --skip-bad)
run dedup corpus.jsonl "${search[@]}" "${records[@]}" --json
lines 2
has 'kept="doc0"' 'kept="doc1"' duplicates 'id="doc2"' 'id="doc4"' "jaccard=$one"
run dedup corpus.jsonl --lsh banding --exact --pairs --json
lines 2
has 'a="corpus.jsonl:1"' 'b="corpus.jsonl:3"' 'jaccard=0\.979[0-9]*'
sed '3d;5d' corpus.jsonl >expected.jsonl
run dedup corpus.jsonl --output kept.jsonl
same kept.jsonl expected.jsonl
gzip <corpus.jsonl >corpus.jsonl.gz
run dedup corpus.jsonl.gz -o kept.jsonl.gz
gzip -dc kept.jsonl.gz >kept.jsonl
same kept.jsonl expected.jsonl
mkdir notes
cp a.txt b.txt notes
cp a.txt notes/c.txt
run dedup notes "${reading[@]}" --json
has 'kept="notes/a.txt"' 'id="notes/c.txt"'
run dedup notes -o -
printf 'notes/a.txt\nnotes/b.txt\n' >expected
same out expected

run index corpus.jsonl "${search[@]}" "${records[@]}" --output new-index.tsk
for index in program-index.tsk new-index.tsk; do
  run info "$index" --json
  has 'kind="lsh-index"' sketch size seed documents=6 threshold=0.8 recall lsh bands rows \
    'keys="5-word shingles"' version bytes
  run query "$index" corpus.jsonl "${records[@]}" --threshold 0.9 --top 2 --json
  has 'query="doc5"' matches 'id="doc0"' 'id="doc4"' 'id="doc5"' "jaccard=$one"
done
run index notes "${reading[@]}" -o new-index.tsk
run query new-index.tsk b.txt "${reading[@]}" --json
has 'query="b.txt"' 'id="notes/b.txt"'

run cpu --json
has cpu targets active kernels chosen ns_per_key
run verify --seed 7 --seconds 0 --json
has ok=true targets cases
