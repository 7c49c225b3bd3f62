#!/bin/sh
# Runs Why3 against the acx and acx-check on PATH: first the commands in the docs, as they stand there.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
ln -s "$root/integrations" integrations
export HOME="$scratch"
unset WHY3CONFIG ACX_CERTIFICATES

# The shell block with this number in the section on Why3.
documented() {
    awk -v wanted="$1" '
        /^## / { is_why3 = $2 == "Why3" }
        /^```$/ { inside = 0 }
        inside
        is_why3 && /^```sh$/ { inside = ++blocks == wanted }' "$root/docs/guide/integrations.md"
}

# Each goal with the first word of its result, and each verdict of the checker. Why3 fails unless all are valid.
results() {
    { sh -c "$1" 2>&1 || true; } |
        sed -n 's/^Goal \(.*\)\.$/\1/p; s/^Prover result is: \([A-Za-z]*\).*/\1/p; /^verified/p' | paste -s -d ' ' -
}

expect() {
    got=$(results "$1")
    [ "$got" = "$2" ] || { printf '%s\nexpected: %s\nbut got:  %s\n' "$1" "$2" "$got" >&2; exit 1; }
    echo "$got"
}

bags='regroup Valid overlap Valid shifted Valid does_not_hold Unknown'
expect "$(documented 1)" "$bags"
expect "$(documented 2)" "insert'vc Valid insertion_sort'vc Valid search'vc Valid"
expect "$(documented 3)" "$bags verified: unsat"
[ "$(find certificates -type f | wc -l)" -eq 3 ]
ACX_CERTIFICATES=relative why3 prove -P acx integrations/why3/search.mlw 2>&1 | grep 'must be an absolute path'

theories='why3 prove -P acx --timelimit 60 --stepslimit 5000 integrations/why3/theories.mlw'
expect "$theories -T Numbers" 'order Valid square Valid euclidean Valid truncated Valid false_by_zero Unknown'
expect "$theories -T Reals -T Structures" 'rounding Valid triangle Valid acyclic Valid update Valid'
expect "$theories -T Bags" 'regroup Valid cancel Valid size Valid false_idempotent Step'
expect "$theories -T Sets" 'regroup Valid distribute Valid size Valid false_cancel Step'
