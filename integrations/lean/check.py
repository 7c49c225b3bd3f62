#!/usr/bin/env python3
"""Proves problems with acx, exports each `unsat` to Lean, and has Lean check it.

Problems that are not `unsat`, or that mention `Real`, are left out. The others count as accepted, refused by
the export, or failed. Any failure, or too small a share of accepted exports, gives exit status 1.
"""

import argparse
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

STANDARD_AXIOMS = {"propext", "Classical.choice", "Quot.sound"}
PRINTED_AXIOMS = re.compile(
    r"'Problem\d*\.unsat' (?:depends on axioms: \[([^]]*)\]|does not depend on any axioms)\s*"
)
# A parameter or a field, with the lines that go on with it.
LAST_FIELD = re.compile(r"^  \((«[^»]*»|\S+) : (.*(?:\n      .*)*)\)\n\nnamespace Proof$", re.MULTILINE)


@dataclass
class Run:
    status: int
    output: str
    seconds: float
    cpu_seconds: float


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str | Path], timeout: float) -> Run:
    start, cpu = time.monotonic(), cpu_of_children()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, check=False)
        status, output = done.returncode, done.stdout + done.stderr
    except subprocess.TimeoutExpired:
        status, output = -1, f"no result in {timeout:g} s"
    return Run(status, output, time.monotonic() - start, cpu_of_children() - cpu)


def fault_of(export: str, lean: Run) -> str | None:
    """Lean must say nothing but the axioms of each theorem, and those must be its own three."""
    printed = PRINTED_AXIOMS.findall(lean.output)
    axioms = {axiom.strip() for listed in printed for axiom in listed.split(",") if axiom}
    if lean.status != 0 or PRINTED_AXIOMS.sub("", lean.output):
        return " ".join(lean.output.split())[:300] or f"Lean ended with status {lean.status}"
    if len(printed) != export.count("\ntheorem unsat"):
        return "Lean did not print the axioms of every theorem"
    return None if axioms <= STANDARD_AXIOMS else f"it rests on {sorted(axioms - STANDARD_AXIOMS)}"


def without_a_hypothesis(export: str) -> dict[str, str]:
    """The export without the last assertion that its proof uses: gone from the statement, or made `True`."""
    field = LAST_FIELD.search(export)
    if field is None:
        return {}
    binder = f"({field[1]} : {field[2]})"
    return {
        f"without {field[1]}": export.replace(f"\n    {binder}", ""),
        f"with {field[1]} : True": export.replace(binder, f"({field[1]} : True)"),
    }


def problems(paths: list[Path]) -> list[Path]:
    found = [file for path in paths for file in (sorted(path.rglob("*")) if path.is_dir() else [path])]
    texts = {file: file.read_text(errors="replace") for file in found if file.suffix in (".smt2", ".ae")}
    return [file for file, text in texts.items() if not re.search(r"\b[Rr]eal\b", re.sub(r";.*", "", text))]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="problems, or folders of them")
    parser.add_argument("--acx", default="acx", help="the solver")
    parser.add_argument("--lean", default="lean", help="Lean 4")
    parser.add_argument("--timeout", type=float, default=60, help="seconds for each run of a program")
    parser.add_argument("--every", type=int, default=1, metavar="K", help="take every K-th problem")
    parser.add_argument("--share", type=float, default=1, help="the least share of accepted exports")
    parser.add_argument(
        "--weaken", type=int, default=0, metavar="N", help="take a hypothesis out of N exports"
    )
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="where to leave the exports")
    return parser.parse_args()


def main(options: argparse.Namespace, folder: Path) -> bool:
    accepted: list[Run] = []
    refused = failed = weakened = 0
    for problem in problems(options.paths)[:: options.every]:
        certificate, file = folder / f"{problem.stem}.bin", folder / f"{problem.stem}.lean"
        proved = run([options.acx, "prove", problem, f"--emit-proof={certificate}"], options.timeout)
        if "unsat" not in proved.output.splitlines():
            if ":status unsat" in problem.read_text(errors="replace"):
                refused += 1
                print(f"not proved  {problem}", flush=True)
            continue
        export = run([options.acx, "show", certificate, "--format", "lean"], options.timeout)
        if export.status == 2 and "does not cover" in export.output:
            refused += 1
            print(f"refused     {problem}: {export.output.split('does not cover ')[1].strip()}", flush=True)
            continue
        file.write_text(export.output)
        lean = run([options.lean, file], options.timeout) if export.status == 0 else export
        fault = fault_of(export.output, lean)
        variants = without_a_hypothesis(export.output) if fault is None and weakened < options.weaken else {}
        weakened += bool(variants)
        for what, variant in variants.items():
            (folder / "weakened.lean").write_text(variant)
            if run([options.lean, folder / "weakened.lean"], options.timeout).status != 1:
                fault = f"Lean does not reject it {what}"
        if fault is None:
            accepted.append(lean)
        else:
            failed += 1
            print(f"FAILED      {problem}: {fault}", flush=True)
    total = len(accepted) + refused + failed
    print(f"Lean accepts {len(accepted)} of {total}; {refused} refused or not proved, {failed} failed")
    if accepted:
        for clock, times in (
            ("wall", [it.seconds for it in accepted]),
            ("CPU", [it.cpu_seconds for it in accepted]),
        ):
            median = statistics.median(times)
            print(f"{clock} seconds: median {median:.1f}, most {max(times):.1f}, all {sum(times):.0f}")
    if options.weaken:
        print(f"{weakened} export(s) were tried without a needed hypothesis")
    return failed == 0 and weakened >= options.weaken and total > 0 and len(accepted) >= options.share * total


if __name__ == "__main__":
    chosen = arguments()
    with tempfile.TemporaryDirectory() as scratch:
        if chosen.keep:
            chosen.keep.mkdir(parents=True, exist_ok=True)
        sys.exit(0 if main(chosen, chosen.keep or Path(scratch)) else 1)
