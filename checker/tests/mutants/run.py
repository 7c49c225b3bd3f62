"""Finds the changes to the checker that no test notices. docs/testing.md says how to run it.

A build for each mutant would take hours. So all are compiled at once into target/mutants, each behind a
switch, and each gets only the tests that reach its switch, quickest first, until one fails.
"""

import argparse
import json
import math
import os
import re
import resource
import select
import signal
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from schemata import Mutant, disguised, find, mutant_at, render

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
SCRATCH = ROOT / "target" / "mutants"
MEMORY = 2 << 30


@dataclass
class Test:
    program: str
    name: str
    seconds: float
    reached: set[int]


def write(path: Path, content: bytes) -> None:
    """Leaves an unchanged file alone, so that cargo does not build it again."""
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def copy_workspace(copy: Path, sources: dict[str, bytes]) -> None:
    files = [ROOT / "Cargo.toml", ROOT / "Cargo.lock", *(ROOT / "checker").rglob("*.*")]
    contents = {str(file.relative_to(ROOT)): file.read_bytes() for file in files if file.is_file()}
    for name, content in (contents | sources).items():
        write(copy / name, content)
    for folder in ("src", "bench"):
        if not (copy / folder).exists():
            (copy / folder).symlink_to(ROOT / folder)


def additions() -> dict[str, bytes]:
    stored = (HERE / "stored.rs").read_text()
    for path in sorted([*(ROOT / "proofs").rglob("*.cert"), *(ROOT / "tests/frozen").rglob("*.cert")]):
        name, holds = re.sub(r"\W", "_", str(path.relative_to(ROOT))), path.parent.name != "frozen"
        stored += f"#[test] fn {name}() {{ replay({json.dumps(str(path))}, {json.dumps(holds)}) }}\n"
    return {
        "checker/src/switch.rs": (HERE / "switch.rs").read_bytes(),
        "checker/tests/claims/stored.rs": stored.encode(),
        "checker/tests/claims/main.rs": (HERE.parent / "claims/main.rs").read_bytes() + b"mod stored;\n",
    }


def build(sources: dict[str, bytes], mutants: list[Mutant]) -> tuple[list[str], set[int | None]]:
    """The test programs, or else the mutant that each error is in."""
    files = {
        file: render(source, [it for it in mutants if it.file == file]) for file, source in sources.items()
    }
    files["checker/src/lib.rs"] += b"extern crate self as acx_check;\npub mod switch;\n"
    copy_workspace(SCRATCH / "switched", files | additions())
    command = [
        "cargo",
        "test",
        "-q",
        "-p",
        "acx-check",
        "--lib",
        "--test=claims",
        "--no-run",
        "--message-format=json",
    ]
    environment = os.environ | {"RUSTFLAGS": "-A warnings", "CARGO_PROFILE_DEV_DEBUG": "false"}
    cargo = subprocess.run(command, cwd=SCRATCH / "switched", env=environment, capture_output=True)
    events = [json.loads(line) for line in cargo.stdout.splitlines()]
    blamed: set[int | None] = set()
    for error in (event["message"] for event in events if "message" in event):
        if error["level"] == "error" and error["spans"]:
            spans = sorted(error["spans"], key=lambda span: not span["is_primary"])
            places = [mutant_at(files.get(it["file_name"], b""), it["byte_start"]) for it in spans]
            blamed.add(next((place for place in places if place is not None), None))
    if cargo.returncode:
        (SCRATCH / "errors.txt").write_text(
            "".join(event["message"]["rendered"] for event in events if "message" in event)
            + cargo.stderr.decode()
        )
        return [], blamed
    return [event["executable"] for event in events if event.get("profile", {}).get("test")], set()


def execute(program: str, names: list[str], limit: float, variables: dict[str, str]) -> tuple[int, float]:
    """The exit status and the processor time of some tests."""
    command = [program, "--exact", "--test-threads=1", *names]
    nothing = subprocess.DEVNULL
    process = subprocess.Popen(
        command, env=variables, stdin=nothing, stdout=nothing, stderr=nothing, process_group=0
    )
    for kind, most in [
        (resource.RLIMIT_CPU, math.ceil(limit)),
        (resource.RLIMIT_AS, MEMORY),
        (resource.RLIMIT_CORE, 0),
    ]:
        resource.prlimit(process.pid, kind, (most, most))
    handle = os.pidfd_open(process.pid)
    try:
        select.select([handle], [], [], 30 * math.ceil(limit))
    finally:
        # The limits do not end a test that waits, or the programs that it has started.
        os.killpg(process.pid, signal.SIGKILL)
        os.close(handle)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, usage.ru_utime + usage.ru_stime


def measure(programs: list[str], slowest: float) -> list[Test]:
    """Runs each test without a mutant. The quickest comes first."""
    tests, log = [], SCRATCH / "reached.txt"
    for program in programs:
        for name in re.findall(r"(\S+): test", subprocess.check_output([program, "--list"], text=True)):
            log.write_text("")
            status, seconds = execute(program, [name], slowest, {"REACHED_MUTANTS": str(log)})
            if seconds > slowest or status == -signal.SIGKILL:
                continue
            if status:
                sys.exit(f"{name} fails without a mutant")
            tests.append(Test(program, name, seconds, set(map(int, log.read_text().split()))))
    return sorted(tests, key=lambda test: test.seconds)


def try_mutant(mutant: Mutant, tests: list[Test]) -> str:
    """Runs the tests in batches that double in time, as most take less than a process does to start."""
    pending = [test for test in tests if not mutant.host or mutant.number in test.reached]
    allowed = 0.005
    while pending:
        batch = [pending.pop(0)]
        seconds = batch[0].seconds
        while pending and pending[0].program == batch[0].program and seconds + pending[0].seconds < allowed:
            batch.append(pending.pop(0))
            seconds += batch[-1].seconds
        names = [test.name for test in batch]
        status, _ = execute(batch[0].program, names, 5 * seconds, {"MUTANT": str(mutant.number)})
        if status:
            return "timeout" if status == -signal.SIGKILL else "caught"
        allowed = min(2 * allowed, 0.2)
    return "survived"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="try only the mutants whose names match this")
    parser.add_argument("--slowest", type=float, default=60, help="skip tests of more seconds than this")
    parser.add_argument(
        "--iterate", action="store_true", help="try only survivors, and items that have changed"
    )
    options = parser.parse_args()

    paths = sorted((ROOT / "checker/src").rglob("*.rs"))
    sources = {str(path.relative_to(ROOT)): disguised(path.read_bytes()) for path in paths}
    copy_workspace(SCRATCH / "listed", sources)
    mutants = find(SCRATCH / "listed", sources)
    record = SCRATCH / "outcomes.json"
    outcomes: dict[str, str] = json.loads(record.read_text()) if record.exists() else {}
    chosen = [mutant for mutant in mutants if re.search(options.pattern, mutant.name)]
    pending = [it for it in chosen if not options.iterate or outcomes.get(it.key, "survived") == "survived"]

    def viable() -> list[Mutant]:
        return [mutant for mutant in mutants if mutant.host and outcomes.get(mutant.key) != "unviable"]

    try:
        while not (built := build(sources, viable()))[0]:
            if not built[1] - {None}:
                sys.exit(f"no mutant is to blame for {SCRATCH / 'errors.txt'}")
            outcomes |= {mutants[number].key: "unviable" for number in built[1] if number is not None}
        tests = measure(built[0], options.slowest)
        # Those without a switch come last, as each replaces the programs.
        for mutant in sorted(pending, key=lambda mutant: not mutant.host):
            if not mutant.host and not build(sources, [*viable(), mutant])[0]:
                outcomes[mutant.key] = "unviable"
            if outcomes.get(mutant.key) != "unviable":
                outcomes[mutant.key] = try_mutant(mutant, tests)
            if outcomes[mutant.key] == "survived":
                print(mutant.name, flush=True)
    finally:
        record.write_text(json.dumps(outcomes))
    counts = Counter(outcomes[mutant.key] for mutant in chosen)
    print(
        f"{len(chosen)} mutants:", ", ".join(f"{count} {outcome}" for outcome, count in counts.most_common())
    )


if __name__ == "__main__":
    main()
