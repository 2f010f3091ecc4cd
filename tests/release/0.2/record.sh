#!/usr/bin/env bash
# usage: record.sh TABSKETCH LIBRARY INTERFACE
# How stored/ and the transcripts were made, with release 0.2.0's program, library.cc and
# interface.c linked with its library, and its Python package in python3. The paths are absolute.
set -euo pipefail
[[ $("$1" --version) == *' 0.2.0' ]] || { echo "$1 is not release 0.2.0" >&2 && exit 1; }
cd "$(dirname "$0")"

mkdir -p stored
"$2" . --record >library.txt
"$3" . --record >interface.txt
bash program.sh "$1" --record >program.txt
python3 -B - <<'PYTHON'
import pickle
from test_release_0_2 import STORED, pickled_objects, ts

assert ts.__version__ == "0.2.0"
(STORED / "objects.pickle").write_bytes(pickle.dumps(pickled_objects(), protocol=4))
PYTHON
