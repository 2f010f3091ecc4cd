#!/usr/bin/env bash
# usage: reconcile.sh RECONCILE
# The example must find what comm finds, and send far less than the keys.
set -euo pipefail
export LC_ALL=C
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

seq 1 100000 >ours
{ seq 151 100100 && seq 200 300; } >theirs # With repeated lines.
"$1" ours theirs 2>summary | sort >found
{
  comm -23 <(sort -u ours) <(sort -u theirs) | sed 's/^/< /'
  comm -13 <(sort -u ours) <(sort -u theirs) | sed 's/^/> /'
} | diff - found
cat summary
(($(cut -d ' ' -f 1 summary) < 100 * $(wc -l <found)))

"$1" ours ours | diff /dev/null -
if "$1" ours absent 2>error; then exit 1; fi
grep -q 'cannot read absent' error
