#!/usr/bin/env bash
# usage: record.sh TABSKETCH LIBRARY
# How stored/ and library.txt were made, with release 0.1.0's program, library.cc linked with its
# library, and its Python package on the PYTHONPATH.
set -euo pipefail
[[ $("$1" --version) == *0.1.0 ]] || { echo "$1 is not release 0.1.0" >&2 && exit 1; }
cd "$(dirname "$0")/inputs"

for kind in fast minhash oph bottomk hll; do
  "$1" sketch a.txt --sketch "$kind" --seed 42 -o "../stored/program-$kind.tsk"
done
"$1" sketch a.txt --shingle 7 --characters --size 64 -o ../stored/program-characters.tsk
"$1" sketch corpus.jsonl --field /meta/body -o ../stored/program-field.tsk
"$1" sketch a.txt --input lines -o ../stored/program-lines.tsk
printf '1\n2\n' | "$1" sketch - --input ints -o ../stored/program-integers.tsk
"$1" index corpus.jsonl --id-field url --seed 42 -o ../stored/program-index.tsk

cd ..
python3 - <<'PYTHON'
import pickle
from test_release_0_1 import STORED, index, pickled_objects, sketches, ts

assert ts.__version__ == "0.1.0"
for name, value in (sketches() | {"index": index()}).items():
    (STORED / f"{name}.tsk").write_bytes(value.to_bytes())
(STORED / "objects.pickle").write_bytes(pickle.dumps(pickled_objects(), protocol=4))
PYTHON
"$2" . --record >library.txt
