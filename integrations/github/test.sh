#!/bin/sh
# Lints the workflow in the docs with the actionlint on PATH.
set -eu
workflow=$(awk '/^```$/ { inside = 0 } inside; /^```yaml$/ { inside = 1 }' "$(dirname "$0")/../../docs/guide/integrations.md")
echo "$workflow" | actionlint -
echo "$workflow" | grep -q 'acx suite .*--expect'
if echo "$workflow" | grep -E '(vars|secrets)\.'; then
    echo 'a pull request from a fork gets neither variables nor secrets' >&2
    exit 1
fi
echo 'the workflow passes'
