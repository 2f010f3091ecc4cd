#!/usr/bin/env bash
# usage: group_by.sh PROGRAM
# The small counts are exact, and the large one is within three standard errors of 10,001.
set -euo pipefail

output=$("$1")
echo "$output"
[[ $output =~ ^Chile\ 3.Ghana\ ([0-9]+).Tuvalu\ 0$ ]]
((BASH_REMATCH[1] > 9513 && BASH_REMATCH[1] < 10489))
