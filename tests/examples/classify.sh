#!/usr/bin/env bash
# usage: classify.sh LIBSVM_FILES CMAKE_HELP_FOLDER
# The largest signatures must learn as well as the words do, and the smallest must not.
set -euo pipefail
if ! command -v liblinear-train >/dev/null || [[ ! -d $2/command ]]; then
  echo "skipped: this needs liblinear-tools, and CMake's Help folder"
  exit 77
fi

# Two accuracies differ if they are four standard errors apart.
"$(dirname "$0")/../../examples/classify.sh" "$1" "$2"/{command,envvar,policy,prop_tgt,variable} |
  awk '
    function below(a, b) { return b - a > 4 * sqrt((a * (1 - a) + b * (1 - b)) / documents) }
    { print }
    NR == 1 { documents = $1 }
    NR > 2 { accuracy[$1] = $3 / 100 }
    END {
      words = accuracy["unsketched"]
      exit !(below(accuracy["none"], accuracy["1x64"]) && below(accuracy["1x64"], words) &&
             !below(accuracy["8x512"], words))
    }'
