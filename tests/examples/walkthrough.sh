#!/usr/bin/env bash
# usage: walkthrough.sh PROGRAM
# The page's C++ blocks must be the body of the example, and its text blocks what that prints.
set -euo pipefail
root=$(dirname "$0")/../..

blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$root/docs/walkthrough.md" | grep -v '^```\|^$'; }

diff <(blocks cpp) <(sed '1,/^int main/d; $d; /^$/d; s/^  //' "$root/examples/walkthrough.cc")
printed=$("$1")
diff <(blocks text) - <<<"$printed"
