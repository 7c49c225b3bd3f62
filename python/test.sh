#!/usr/bin/env bash
# Installs the package from its wheel and from a git URL, each into a fresh environment outside the checkout,
# and tests it there. The git URL is for the last commit.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Unoptimised builds show just as well that nothing is missing, in a fraction of the time.
export MATURIN_PEP517_ARGS='--profile dev' CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false
export CARGO_TARGET_DIR=$root/target/python MATURIN_PEP517_USE_BASE_PYTHON=true
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1

# The package proves a goal, and the programs that came with it check the proof and prove another.
try_installation() {
    local bin=$1/bin
    "$bin/python" -c '
from acx import *
u, (x, y) = Function("u", IntSort(), IntSort(), IntSort(), laws="ac"), Ints("x y")
prove(u(x, y, 1) == u(1, x, x), x <= y, y <= x).certificate.save("python.bin")'
    [ "$("$bin/acx-check" python.bin)" = 'verified: unsat' ]
    [ "$("$bin/acx" prove "$root/examples/bags.smt2" --check)" = unsat ]
    rm python.bin
    echo "the package and the programs in $1 work"
}

python3 -m venv from-wheel
from-wheel/bin/pip wheel --no-deps --wheel-dir wheels "$root"
from-wheel/bin/pip install wheels/acx-*-cp311-abi3-*.whl -r "$root/python/tests/requirements.txt"
try_installation from-wheel
from-wheel/bin/pytest --quiet -p no:cacheprovider "$root/python/tests" "$root/docs/guide/python.md" "$root/README.md"
from-wheel/bin/stubtest acx._native

python3 -m venv from-git
from-git/bin/pip install --no-cache-dir "git+file://$root@$(git -C "$root" rev-parse HEAD)"
try_installation from-git
