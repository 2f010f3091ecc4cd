#!/usr/bin/env bash
# usage: program.sh TABSKETCH [--record]
# A script written against release 0.2: the commands, flags and forms of input that it added.
# program.txt is what the script printed with 0.2.0, which also wrote stored/program-*.
set -euo pipefail
program=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
mode=${2:-}
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$here"/inputs/* "$here"/stored/* .

fail() {
  printf 'tabsketch %s: %s\n' "$last" "$1" >&2
  cat err >&2
  exit 1
}

# run ARGUMENT...: must succeed, and leaves the program's output in ./out.
run() {
  last=$*
  "$program" "$@" >out 2>err || fail "exit status $?"
}

# show ARGUMENT...: adds the whole output to the transcript.
show() {
  run "$@"
  { echo "\$ $*" && cat out; } >>transcript
}

# pick 'KEY...' ARGUMENT...: adds these keys' values in the JSON output, to four decimals. The
# output may have other keys too, in any order.
pick() {
  local key values
  run "${@:2}" --json
  echo "\$ $last" >>transcript
  for key in $1; do
    values=$(grep -oE "\"$key\": *(\"[^\"]*\"|[0-9]+(\.[0-9]{1,4})?|true|false|\[)" out |
      sed 's/^[^:]*: *//' | paste -s -d ' ' -) || fail "no $key"
    echo "$key: $values" >>transcript
  done
}

same() { cmp -s "$1" "$2" || fail "$1 differs from $2"; }

# record NAME ARGUMENT...: writes the file NAME, but only when recording.
record() {
  if [[ $mode != --record ]]; then return; fi
  run "${@:2}" -o "$1"
  cp "$1" "$here/stored"
}

# stores NAME ARGUMENT...: writes the bytes that 0.2 stored as NAME.
stores() {
  if [[ $1 == program-* ]]; then record "$@"; fi
  run "${@:2}" -o new.tsk
  same new.tsk "$1"
}

# The corpus in each form. Line 3 nearly copies line 1, line 7 less so, and line 5 copies line 2.
awk '{ printf "{\"n\": %d, \"url\": \"doc%d\", \"text\": \"%s\"}\n", NR, NR, $0 }' \
  corpus.txt >corpus.jsonl
{ echo '[' && sed '$!s/$/,/' corpus.jsonl && echo ']'; } >corpus.json
{ echo url,text && awk '{ printf "doc%d,\"%s\"\n", NR, $0 }' corpus.txt; } >corpus.csv
tr , '\t' <corpus.csv >corpus.tsv
cp corpus.jsonl unnamed
gzip <corpus.jsonl >packed
sed '3d;5d' corpus.jsonl >expected.jsonl

run --licenses
[[ -s out ]] || fail "no output"

# The program's sketches of a text are the library's.
stores text-default.tsk sketch scripts.txt
stores text-words.tsk sketch scripts.txt --sketch minhash --size 64 --seed 42 --shingle 2 --symbols
stores text-characters.tsk sketch scripts.txt --size 64 --seed 42 --shingle 3 --characters \
  --symbols --hash aes
for hash in mixed mixed16 aes ready-made; do
  stores "program-ull-$hash.tsk" sketch scripts.txt --sketch ull --size 64 --hash "$hash"
  pick distinct count "program-ull-$hash.tsk" corpus.txt
done
stores program-lines.tsk sketch scripts.txt --input lines --size 16 --hash aes
pick 'kind size seed keys version' info text-characters.tsk
pick 'kind size distinct version' info program-ull-aes.tsk
pick jaccard compare text-characters.tsk scripts.txt
pick jaccard compare corpus.jsonl expected.jsonl --hash aes --symbols --skip-bad
pick distinct count corpus.jsonl --field url --whole --sketch bottomk
pick distinct count corpus.csv --field url --field text --sketch bottomk
pick distinct count corpus.jsonl --input text --sketch bottomk
echo '{"messages": [{"role": "user", "content": "one two"}, {"role": "bot", "content": "three"}]}' \
  >chat
pick distinct count chat --field messages --shingle 1 --sketch bottomk

show dedup corpus.jsonl --id-field url
mv out clusters
for form in jsonl json csv tsv; do
  run dedup - --input "$form" --id-field url <"corpus.$form"
  same out clusters
done
for file in unnamed packed corpus.json corpus.csv corpus.tsv; do
  run dedup "$file" --field text --id-field url
  same out clusters
done
run dedup corpus.jsonl --id-field url --memory 64M --temp-dir . --crowd-limit 4 --threads 2
same out clusters
show dedup corpus.txt --input lines --pairs --threshold 0.6 --recall 0.99
pick 'kept duplicates id jaccard' dedup corpus.jsonl --id-field n --estimate --hash aes --symbols

run dedup corpus.csv --field text -o kept.csv
sed '4d;6d' corpus.csv >expected.csv
same kept.csv expected.csv
run dedup corpus.json -o kept.json
pick distinct count kept.json --input json --field url --whole --sketch bottomk

# A compressor's bytes may change, so these are compared by their mark and their content.
for suffix in zst xz bz2; do
  record "program-kept.$suffix" dedup corpus.jsonl
  run dedup corpus.jsonl -o "kept.$suffix"
  same <(head -c 3 "kept.$suffix") <(head -c 3 "program-kept.$suffix")
  for file in "program-kept.$suffix" "kept.$suffix"; do
    run dedup "$file" -o -
    same out expected.jsonl
  done
done

sed -n '1s/"text"/"body"/p' corpus.jsonl >other.jsonl
echo '{"url": "part", "body": "flour water salt and a warm place"}' >part.jsonl
against=(dedup corpus.jsonl --id-field url --against-field body)
show "${against[@]}" --against other.jsonl --against part.jsonl
pick 'kept against id jaccard' "${against[@]}" --against other.jsonl
pick 'kept against id containment' "${against[@]}" --against part.jsonl --containment 0.8

indexing=(--id-field url --size 64 --seed 42 --symbols --hash aes --temp-dir .)
stores program-index.tsk index corpus.jsonl "${indexing[@]}"
pick 'kind sketch size seed documents threshold lsh bands rows hash keys version' \
  info program-index.tsk --check
show query program-index.tsk corpus.csv --field text --id-field url --top 2
pick 'query matches id jaccard' query disk-index.tsk expected.jsonl --id-field n --top 0
show dedup corpus.jsonl --id-field url --against program-index.tsk

# An index that grows, or is merged, equals one that is made at once.
sed -n '1,3p' corpus.jsonl >first.jsonl
sed '1,3d' corpus.jsonl >second.jsonl
run index first.jsonl "${indexing[@]}" -o first.tsk
run index second.jsonl "${indexing[@]}" -o second.tsk
run merge first.tsk second.tsk -o merged.tsk
same merged.tsk program-index.tsk
run index first.tsk second.jsonl --id-field url -o first.tsk
same first.tsk program-index.tsk

if [[ $mode == --record ]]; then cat transcript; else diff "$here/program.txt" transcript; fi
