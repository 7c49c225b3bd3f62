"""Runs one program on one problem, and measures it."""

import os
import shutil
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

MOST_RUNS = 7
# Runs are repeated until they have taken this many seconds.
ENOUGH = 0.5
FEWEST_PAIRS, MOST_PAIRS, ENOUGH_FOR_PAIRS = 8, 200, 4.0

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Measurement:
    """`output` is None if the run reached its limit, which is then its time."""

    seconds: float
    megabytes: float | None
    output: str | None


@cache
def locate(program: str) -> str | None:
    """The program itself. A shim of pyenv would add its own start to the time."""
    found = shutil.which(program)
    if found and Path(found).parent.name == "shims" and shutil.which("pyenv"):
        return (
            subprocess.run(["pyenv", "which", program], capture_output=True, text=True).stdout.strip() or None
        )
    return found


@cache
def gnu_time() -> str | None:
    """A child of Python inherits Python's peak memory, so a small program has to stand between them."""
    found = locate("gtime") or locate("time")
    works = found and subprocess.run([found, "-f", "%M", "true"], capture_output=True).returncode == 0
    return found if works else None


def run_once(command: Command, limit: float) -> Measurement:
    def stop() -> None:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)

    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        child = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
        )
        # `wait` with a time-out polls, which is too coarse for runs of a millisecond.
        timer = threading.Timer(limit, stop)
        timer.start()
        try:
            child.wait()
            seconds = time.perf_counter() - started
        finally:
            timer.cancel()
            if child.returncode is None:
                stop()
        output.seek(0)
        text = output.read().decode(errors="replace")
    return Measurement(seconds, None, text) if seconds < limit else Measurement(limit, None, None)


def run_for_memory(command: Command, limit: float) -> Measurement:
    program = gnu_time()
    if program is None:
        return run_once(command, limit)
    with tempfile.NamedTemporaryFile("r") as report:
        run = run_once([program, "-f", "%M", "-o", report.name, *command], limit)
        kilobytes = report.read().split()
    return Measurement(run.seconds, int(kilobytes[-1]) / 1024 if kilobytes else None, run.output)


def measure(command: Command, limit: float) -> Measurement:
    """The best time of several whole runs, and the peak memory of the first."""
    first = run_for_memory(command, limit)
    times = [first.seconds]
    while first.output is not None and len(times) < MOST_RUNS and sum(times) < ENOUGH:
        times.append(run_once(command, limit).seconds)
    return Measurement(min(times), first.megabytes, first.output)


def added_cost(pairs: Sequence[tuple[Command, Command]], limit: float) -> tuple[float, float] | None:
    """The share of time that the second command of each pair adds to the first, and its margin at 95%.

    The two take turns, so that a slow spell of the machine hits both. None if they are too slow to repeat.
    """
    ratios: list[float] = []
    spent = 0.0
    while len(ratios) < FEWEST_PAIRS or (len(ratios) < MOST_PAIRS and spent < ENOUGH_FOR_PAIRS):
        order = (0, 1) if len(ratios) % 2 else (1, 0)
        times = {side: sum(run_once(pair[side], limit).seconds for pair in pairs) for side in order}
        ratios.append(times[1] / times[0])
        spent += times[0] + times[1]
        if spent > 3 * ENOUGH_FOR_PAIRS and len(ratios) < FEWEST_PAIRS:
            return None
    lower, median, upper = statistics.quantiles(ratios)
    return median - 1, 1.58 * (upper - lower) / len(ratios) ** 0.5
