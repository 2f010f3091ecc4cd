#!/usr/bin/env bash
# usage: examples/classify.sh LIBSVM_FILES CLASS_FOLDER...
# Trains a linear SVM (Debian's liblinear-tools) to tell which folder a document is from, on its
# words and on b-bit signatures of them. Prints the accuracy of five-fold cross-validation.
# LIBSVM_FILES is the program of that name, in build/examples/.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"${1:?usage: classify.sh LIBSVM_FILES CLASS_FOLDER...}" "$work" "${@:2}"

# row FEATURES BYTES SQUARED_LENGTH: the cost C is 10 for vectors of length 1, and the same in
# effect for longer ones.
row() {
  local result
  result=$(liblinear-train -q -v 5 -c "$(awk "BEGIN { print 10 / $3 }")" "$work/$1")
  result=${result##* }
  printf '%-14s %8s %8.1f%%\n' "$1" "$2" "${result%\%}"
}

export LC_ALL=C
echo "$(wc -l <"$work/unsketched") documents; bytes are per document, at 4 for a distinct word"
printf '%-14s %8s %9s\n' features bytes accuracy
awk '++count[$1] > most { most = count[$1] }
  END { printf "%-14s %8d %8.1f%%\n", "none", 0, 100 * most / NR }' "$work/unsketched"
row unsketched "$(awk '{ words += NF - 1 } END { print int(4 * words / NR) }' "$work/unsketched")" 1
for file in "$work"/?x?? "$work"/?x???; do
  name=${file##*/}
  row "$name" $((${name%x*} * ${name#*x} / 8)) "${name#*x}"
done
