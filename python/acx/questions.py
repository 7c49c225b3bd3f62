"""Questions that need no solver of the caller's own. Each `timeout` is in milliseconds."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike

from .certificate import Certificate
from .errors import GaveUp
from .model import ModelRef
from .operations import Not, Operands
from .solver import Solver, unknown, unsat
from .terms import ExprRef, Operand


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `prove` has found. It is true only if the goal is proved."""

    #: For the proof or the counterexample. The checker has verified it.
    certificate: Certificate | None = None
    counterexample: ModelRef | None = None
    #: Why there is neither a proof nor a counterexample.
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.certificate is not None and self.counterexample is None

    def __repr__(self) -> str:
        if self.counterexample is not None:
            return f"counterexample {self.counterexample}"
        return "proved" if self else f"unknown: {self.reason}"


def _solver(assertions: Iterable[Operands], timeout: float | None) -> Solver:
    solver = Solver(timeout)
    solver.add(*assertions)
    return solver


def prove(goal: Operand, *hypotheses: Operands, timeout: float | None = None) -> Verdict:
    """Whether the goal follows from the hypotheses. The checker verifies the answer."""
    solver = _solver([*hypotheses, Not(goal)], timeout)
    answer = solver.check()
    if answer == unknown:
        return Verdict(reason=solver.reason_unknown())
    certificate = solver.certificate()
    is_proved = certificate.verify() == "unsat"
    return Verdict(certificate, None if is_proved else solver.model())


def solve(*constraints: Operands, timeout: float | None = None) -> ModelRef | None:
    """A model of the constraints, or `None` if there is none. Raises `GaveUp` for `unknown`."""
    solver = _solver(constraints, timeout)
    answer = solver.check()
    if answer == unknown:
        raise GaveUp(solver.reason_unknown())
    return None if answer == unsat else solver.model()


def normalize(
    term: Operand, *equations: Operands, axioms: Iterable[Operand] = (), timeout: float | None = None
) -> ExprRef:
    """The normal form of a term under ground equations, as in `Solver.normalize`."""
    rules = list(axioms)
    return _solver([*equations, *rules], timeout).normalize(term, axioms=bool(rules))


def complete(*equations: Operands, timeout: float | None = None) -> list[tuple[ExprRef, ExprRef]]:
    """The left and right side of each rule of the reduced convergent system for ground equations."""
    return _solver(equations, timeout).complete()


def parse_smt2_string(text: str | bytes) -> list[ExprRef]:
    """The assertions of a text in SMT-LIB."""
    solver = Solver()
    solver.from_string(text)
    return solver.assertions()


def parse_smt2_file(path: str | PathLike[str]) -> list[ExprRef]:
    solver = Solver()
    solver.from_file(path)
    return solver.assertions()
