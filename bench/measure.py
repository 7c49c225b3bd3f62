"""Runs one program on one problem, and measures it."""

import os
import shutil
import signal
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
ENOUGH = 1.5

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
