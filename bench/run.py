"""Times acx beside the peers that are on PATH. docs/performance.md gives the method."""

import argparse
import importlib.util
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import date
from functools import cache
from itertools import chain
from pathlib import Path

import tables
from families import Family
from solvers import PEERS, Z3, Case

ROOT = Path(__file__).resolve().parent.parent
PAGE, PLOT = "performance.md", "performance.svg"
RESULTS = re.compile(r"(?<=<!-- results -->\n).*(?=<!-- end of results -->)", re.DOTALL)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--output", type=Path, default=ROOT / "target/bench", help=f"the folder for {PAGE} and {PLOT}"
    )
    parser.add_argument(
        "--bin", type=Path, help="the folder with acx and acx-check; without it they are built"
    )
    parser.add_argument(
        "--library", type=Path, help="a folder of SMT-LIB files, for one more race against Z3"
    )
    parser.add_argument("--smoke", action="store_true", help="tiny sizes only, to see that everything runs")
    return parser.parse_args()


def build() -> Path:
    subprocess.run(
        ["cargo", "build", "--release", "--workspace", "--target-dir", "target"], cwd=ROOT, check=True
    )
    return ROOT / "target/release"


def setting() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    machine = f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {platform.system()}"
    peers = ", ".join(f"{peer.name} {peer.version() or 'not found'}" for peer in PEERS)
    return f"Measured on {date.today()}: {machine}.\nPeers: {peers}."


def report(options: argparse.Namespace, scratch: Path, curves: tables.Curves) -> Iterator[str]:
    programs = options.bin or build()

    @cache
    def case(family: Family, sizes: tuple[int, ...]) -> Case:
        name = " ".join([family.__name__, *map(str, sizes)])
        return Case(name, family(*sizes), scratch / name, programs)

    races = tables.small_races(case) if options.smoke else tables.standard_races(case)
    if options.library:
        files = sorted(options.library.glob("*.smt2"))
        if not files:
            raise SystemExit(f"there is no .smt2 file in {options.library}")
        cases = [Case(file.name, file, scratch / file.name, programs) for file in files]
        races = chain(races, [tables.Race(f"{len(files)} library files", cases, Z3)])
    yield setting()
    yield "\n### Against the peers\n"
    yield from tables.race_table(races)
    yield "\n### Growth\n"
    yield from tables.growth_table(case, curves, divisor=100 if options.smoke else 1)
    yield f"\n![Time against size, on logarithmic axes]({PLOT})"
    yield "\n### The tables of the AC(X) paper, in milliseconds\n"
    yield from tables.paper_table(case, [2] if options.smoke else [3, 6, 12])


def main() -> None:
    options = read_options()
    lines: list[str] = []
    curves: tables.Curves = {}
    with tempfile.TemporaryDirectory() as scratch:
        for line in report(options, Path(scratch), curves):
            print(line, flush=True)
            lines.append(line)
    options.output.mkdir(parents=True, exist_ok=True)
    page = RESULTS.sub(lambda _: "\n".join([*lines, ""]), (ROOT / "docs" / PAGE).read_text())
    (options.output / PAGE).write_text(page)
    print(f"\nwrote {options.output / PAGE}", file=sys.stderr)
    if importlib.util.find_spec("matplotlib") is None:
        raise SystemExit("the plot is not drawn: it needs `pip install matplotlib`")
    from plot import draw

    draw(curves, options.output / PLOT)
    print(f"wrote {options.output / PLOT}", file=sys.stderr)


if __name__ == "__main__":
    main()
