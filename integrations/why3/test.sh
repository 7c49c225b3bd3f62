#!/bin/sh
# Runs Why3 against the acx and acx-check on PATH.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export ACX_CERTIFICATES="$scratch/certificates" WHY3CONFIG="$scratch/why3.conf"
printf '[main]\nmagic = 14\n' >"$WHY3CONFIG"
"$here/configure" >>"$WHY3CONFIG"

# Prints each goal with the first word of its result. Why3 fails unless all are valid, and one is false.
results() {
    { why3 prove -P acx "$here/$1" || true; } |
        sed -n 's/^Goal \(.*\)\.$/\1/p; s/^Prover result is: \([A-Za-z]*\).*/\1/p' | paste -s -d ' ' -
}

expect() {
    [ "$1" = "$2" ] || { printf 'expected: %s\nbut got:  %s\n' "$2" "$1" >&2; exit 1; }
    echo "$1"
}

expect "$(results bags.mlw)" 'regroup Valid overlap Valid shifted Valid does_not_hold Unknown'
for goal in regroup overlap shifted; do
    expect "$(acx-check "$ACX_CERTIFICATES/bags-"*-"$goal"-*.cert)" 'verified: unsat'
done
expect "$(find "$ACX_CERTIFICATES" -type f | wc -l | tr -d ' ') certificates" '3 certificates'
