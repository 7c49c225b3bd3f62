"""How many of a folder's goals each solver proves, against the time for each."""

from collections.abc import Iterator
from pathlib import Path

from measure import Measurement, locate, run_once
from solvers import CVC5, OWN_LIMIT, Z3
from tables import heading, row

# For each program, the seconds for each goal that it proves, in increasing order.
Proved = dict[str, list[float]]


def is_proof(run: Measurement) -> bool:
    answers = {"sat", "unsat", "unknown"}.intersection((run.output or "").splitlines())
    return answers == {"unsat"}


def prove_all(files: list[Path], programs: Path, certificate: Path, limit: float) -> Proved:
    peers = {peer.name: program for peer in (Z3, CVC5) if (program := locate(peer.command[0]))}
    proved: Proved = {name: [] for name in ("acx", "acx and acx-check", *peers)}
    for file in files:
        runs = {name: run_once([program, file], limit) for name, program in peers.items()}
        runs["acx"] = own = run_once([programs / "acx", "prove", file, f"--emit-proof={certificate}"], limit)
        if is_proof(own):
            check = run_once([programs / "acx-check", certificate, "--problem", file], OWN_LIMIT)
            if set((check.output or "").splitlines()) != {"verified: unsat"}:
                raise SystemExit(f"{file}: acx said unsat, and acx-check {check.output!r}")
            if own.seconds + check.seconds < limit:
                proved["acx and acx-check"].append(own.seconds + check.seconds)
        for name, run in runs.items():
            if is_proof(run):
                proved[name].append(run.seconds)
    return {name: sorted(times) for name, times in proved.items()}


def goal_table(proved: Proved, title: str, limit: float) -> Iterator[str]:
    bounds = [bound for bound in (0.01, 0.1, 1) if bound < limit] + [limit]
    yield from heading(f"of {title}, proved within", *(f"{bound:g} s" for bound in bounds))
    for name, times in proved.items():
        yield row(name, *(sum(time <= bound for time in times) for bound in bounds))
