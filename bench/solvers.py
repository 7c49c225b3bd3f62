"""acx and its peers, each run on a case with its answer compared."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from measure import Command, Measurement, locate, measure
from problem import Problem

OWN_LIMIT = 15.0


@dataclass(frozen=True)
class Peer:
    name: str
    command: tuple[str, ...]
    # The name of the case's file that it gets.
    file: str = "problem.smt2"

    def version(self) -> str | None:
        """None if the peer is not installed."""
        program = locate(self.command[0])
        if program is None:
            return None
        banner = subprocess.run(
            [program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
        number = re.search(r"\d+(\.\d+)+", banner.stdout)
        return number[0] if number else "of unknown version"


Z3 = Peer("Z3", ("z3",))
Z3_READING = Peer("Z3, only reading", ("z3",), "unchecked.smt2")
CVC5 = Peer("cvc5", ("cvc5",))
YICES = Peer("Yices", ("yices-smt2",))
SINGULAR = Peer("Singular", ("Singular", "-q"), "problem.sing")
MAUDE = Peer("Maude", ("maude", "-no-banner"), "problem.maude")
PEERS = [Z3, CVC5, YICES, SINGULAR, MAUDE]


@dataclass(frozen=True)
class OwnRun:
    """acx with its certificate written, and the checker on that certificate."""

    solving: Measurement
    checking: Measurement | None


class Case:
    """One problem in a folder of its own. Each measurement is made once."""

    def __init__(self, name: str, source: Problem | Path | str, folder: Path, programs: Path) -> None:
        self.name, self.folder, self.programs = name, folder, programs
        self.problem, self.certificate = folder / "problem.smt2", folder / "proof.bin"
        self.own: OwnRun | None = None
        self.peers: dict[Peer, Measurement] = {}
        folder.mkdir()
        if not isinstance(source, Problem):
            content = source.read_bytes() if isinstance(source, Path) else source.encode()
            self.problem.write_bytes(content)
            status = re.search(rb":status\s+(sat|unsat)\b", content)
            self.answer = status[1].decode() if status else None
            return
        self.answer = source.answer
        text = source.smtlib()
        self.problem.write_text(text)
        (folder / Z3_READING.file).write_text(text.removesuffix("(check-sat)\n"))
        if self.answer == "convergent":
            (folder / SINGULAR.file).write_text(source.singular())
        if source.rules:
            (folder / MAUDE.file).write_text(source.maude())

    def commands(self) -> tuple[Command, Command]:
        """acx without its certificate, and with it."""
        bare: Command = [
            self.programs / "acx",
            "complete" if self.answer == "convergent" else "prove",
            self.problem,
        ]
        return bare, [*bare, f"--emit-proof={self.certificate}"]

    def run_own(self) -> OwnRun:
        if self.own is None:
            solving = measure(self.commands()[1], OWN_LIMIT)
            if solving.output is None or "unknown" in solving.output.splitlines():
                self.own = OwnRun(Measurement(solving.seconds, solving.megabytes, None), None)
            else:
                self.own = OwnRun(solving, self.check(solving.output))
        return self.own

    def check(self, said: str) -> Measurement:
        checking = measure(
            [self.programs / "acx-check", self.certificate, "--problem", self.problem], OWN_LIMIT
        )
        verdicts = set(re.findall(r"^(?:verified: )?(\w+)", checking.output or "", re.MULTILINE)) - {"note"}
        if verdicts not in [{it} for it in ("sat", "unsat", "convergent") if self.answer in (None, it)]:
            raise SystemExit(f"{self.name}: acx said {said[:200]!r}, and acx-check {checking.output!r}")
        self.answer = verdicts.pop()
        return checking

    def run_peer(self, peer: Peer, limit: float) -> Measurement | None:
        """None if the peer is missing. A peer that gives up has no output, like one that runs out of time."""
        program = locate(peer.command[0])
        if program is None:
            return None
        if peer not in self.peers:
            run = measure([program, *peer.command[1:], self.folder / peer.file], limit)
            if run.output is not None and not self.is_answer(peer, run.output):
                run = Measurement(run.seconds, run.megabytes, None)
            self.peers[peer] = run
        return self.peers[peer]

    def is_answer(self, peer: Peer, output: str) -> bool:
        """False if the peer gave up or crashed. An answer against that of acx ends the benchmark."""
        if peer == SINGULAR:
            return output.strip().isdigit()
        if peer == MAUDE:
            return "result Bool: true" in output
        if peer == Z3_READING:
            return output == ""
        answers = {"sat", "unsat"}.intersection(output.splitlines())
        if self.answer and answers - {self.answer}:
            raise SystemExit(f"{self.name}: {peer.name} said {output[:200]!r}, not {self.answer}")
        return bool(answers)
