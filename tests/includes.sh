#!/usr/bin/env bash
# Checks that each folder includes only itself and those before it in this list.
set -euo pipefail
cd "$(dirname "$0")/.."
order=(include kernels dispatch src/{base,hash,column,sketch,text,store,lsh,spill,dedup,corpus,c_api}
  tools)

status=0
for folder in src/*; do
  if [[ " ${order[*]} " != *" $folder "* ]]; then
    echo "$folder has no place in the order of $0"
    status=1
  fi
done
for i in "${!order[@]}"; do
  [[ -d ${order[i]} ]] || continue
  later=$(printf '%s|' "${order[@]:i+1}")
  if grep -rnE "^#include \"(${later}tests|bench)/" "${order[i]}"; then status=1; fi
done

# The core library needs nothing of tabsketch::corpus, and the program only two of its own headers.
if grep -rn '^#include "tabsketch/corpus/' include src --exclude-dir=corpus; then status=1; fi
if grep -rn '^#include "src/' tools/{cli,python} | grep -vE 'src/corpus/(format|platform)\.h'; then
  status=1
fi
exit "$status"
