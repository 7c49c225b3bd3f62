"""Times acx beside the peers that are on PATH. docs/performance.md gives the method."""

import argparse
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from datetime import date
from itertools import chain
from pathlib import Path

import goals
import measure
import tables
from problem import Problem
from solvers import PEERS, Z3, Case

ROOT = Path(__file__).resolve().parent.parent
PAGE, GROWTH_PLOT, GOAL_PLOT = "performance.md", "performance.svg", "goals.svg"
RESULTS = re.compile(r"(?<=<!-- results -->\n).*(?=<!-- end of results -->)", re.DOTALL)
# Each section of the results, by the name of the method that measures it.
TITLES = {
    "goals": "Verifiers' goals",
    "races": "Against the peers",
    "certificate": "The cost of the certificate",
    "shapes": "At ten times the size",
    "growth": "Growth",
    "paper": "The tables of the AC(X) paper, in milliseconds",
}


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", help=f"of {', '.join(TITLES)}; the others keep their results. Default: all")
    add("--output", type=Path, default=ROOT / "target/bench", help=f"the folder for {PAGE} and the plots")
    add("--bin", type=Path, help="the folder with acx and acx-check; without it they are built")
    add("--library", type=Path, action="append", default=[], help="a folder of files for a race against Z3")
    add("--goals", type=Path, action="append", default=[], help="a folder of goals for the section `goals`")
    add("--goal-limit", type=float, default=2, help="the seconds for each goal and solver (default: 2)")
    add("--most", type=int, help="take at most so many files of each folder, evenly spaced")
    add("--smoke", action="store_true", help="tiny sizes only, to see that everything runs")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(TITLES):
        parser.error(f"there is no section {min(unknown)}")
    if "goals" in options.sections and not options.goals:
        parser.error("the section `goals` needs --goals FOLDER")
    if options.smoke and not options.goals:
        options.goals = [ROOT / "examples"]
    options.sections = options.sections or [it for it in TITLES if it != "goals" or options.goals]
    return options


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
    return f"Measured on {date.today()}: {machine}. {peers}."


class Benchmark:
    """A method for each section, which yields its lines. Sections share their measurements."""

    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options, self.scratch, self.programs = options, scratch, options.bin or build()
        self.divisor = 100 if options.smoke else 1
        self.cases: dict[str, Case] = {}

    def case(self, family: Callable[..., Problem | str], sizes: tuple[int, ...]) -> Case:
        name = " ".join([family.__name__, *map(str, sizes)])
        if name not in self.cases:
            self.cases[name] = Case(name, family(*sizes), self.scratch / name, self.programs)
        return self.cases[name]

    def files(self, folder: Path) -> list[Path]:
        files = sorted(folder.rglob("*.smt2"))
        if not files:
            raise SystemExit(f"there is no .smt2 file in {folder}")
        count = min(len(files), self.options.most or len(files))
        return [files[index * len(files) // count] for index in range(count)]

    def generated_races(self) -> Iterator[tables.Race]:
        return (tables.small_races if self.options.smoke else tables.standard_races)(self.case)

    def library_races(self) -> Iterator[tables.Race]:
        for folder in self.options.library:
            files, parent = self.files(folder), Path(tempfile.mkdtemp(dir=self.scratch))
            cases = [Case(str(file), file, parent / str(at), self.programs) for at, file in enumerate(files)]
            yield tables.Race(f"{len(files)} files of {folder.name}", cases, Z3)

    def races(self) -> Iterator[str]:
        return tables.race_table(chain(self.generated_races(), self.library_races()))

    def certificate(self) -> Iterator[str]:
        return tables.certificate_table(self.generated_races())

    def shapes(self) -> Iterator[str]:
        return tables.shape_table(self.case, self.divisor)

    def growth(self) -> Iterator[str]:
        import plot  # Only two sections need matplotlib.

        curves: tables.Curves = {}
        yield from tables.growth_table(self.case, curves, self.divisor)
        plot.draw_growth(curves, self.options.output / GROWTH_PLOT)
        yield f"\n![Time against size, on logarithmic axes]({GROWTH_PLOT})"

    def paper(self) -> Iterator[str]:
        return tables.paper_table(self.case, [2] if self.options.smoke else [3, 6, 12])

    def goals(self) -> Iterator[str]:
        import plot

        limit, folders = self.options.goal_limit, {}
        for folder in self.options.goals:
            files = self.files(folder)
            proved = goals.prove_all(files, self.programs, self.scratch / "goal.bin", limit)
            folders[folder.name] = proved, len(files)
            yield from goals.goal_table(proved, f"{len(files)} goals of {folder.name}", limit)
            yield ""
        plot.draw_goals(folders, limit, self.options.output / GOAL_PLOT)
        yield f"![Goals proved against the time for each]({GOAL_PLOT})"


def with_section(page: str, title: str, body: str) -> str:
    """The page with one section of its results replaced."""
    results = RESULTS.search(page)
    if results is None:
        raise SystemExit(f"{PAGE} has lost the comments around its results")
    sections = dict(re.findall(r"^### (.*)\n((?:(?!### ).*\n)*)", results[0], re.MULTILINE)) | {title: body}
    text = "\n".join(f"### {it}\n\n{sections[it].strip()}\n" for it in TITLES.values() if it in sections)
    return page[: results.start()] + text + page[results.end() :]


def main() -> None:
    options = read_options()
    if options.smoke:
        measure.MOST_RUNS, measure.MOST_PAIRS, measure.FEWEST_PAIRS = 1, 2, 2
    options.output.mkdir(parents=True, exist_ok=True)
    page, where = (ROOT / "docs" / PAGE).read_text(), setting()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options, Path(scratch))
        for name in options.sections:
            print(f"\n### {TITLES[name]}\n")
            lines = []
            for line in getattr(benchmark, name)():
                print(line, flush=True)
                lines.append(line)
            # Each section is written as it ends, so that a run can be cut short.
            page = with_section(page, TITLES[name], "\n".join([*lines, "", where]))
            (options.output / PAGE).write_text(page)
    print(f"\nwrote {options.output / PAGE}", file=sys.stderr)


if __name__ == "__main__":
    main()
