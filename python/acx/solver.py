"""A stack of assertions, and the questions about them."""

import enum
from os import PathLike
from pathlib import Path
from typing import Any, Self

from . import _native
from .bridge import Bridge
from .certificate import Certificate
from .declarations import Bool
from .errors import AcxError, SortError
from .model import ModelRef
from .operations import Implies, Operands, formulas
from .terms import ExprRef, Operand, term_of
from .text import encoded

#: Options of Z3 that ask for what acx always does.
_ALWAYS_ON = ("model", "proof", "unsat_core")


class CheckSatResult(enum.Enum):
    sat = "sat"
    unsat = "unsat"
    unknown = "unknown"

    def __repr__(self) -> str:
        return self.value

    __str__ = __repr__

    def __bool__(self) -> bool:
        raise SortError(f"{self} has no truth value: compare it with sat or unsat")


sat, unsat, unknown = CheckSatResult


class Solver:
    """Decides whether its assertions have a model. Use one in one thread at a time, but for `interrupt`."""

    def __init__(self, timeout: float | None = None) -> None:
        """`timeout` is in milliseconds, as in z3py, and is for each question."""
        self._limits: dict[str, float | None] = dict.fromkeys(("timeout", "rlimit", "patterns_only"))
        self.reset()
        self.set(timeout=timeout)

    def reset(self) -> None:
        """Forgets all assertions and scopes."""
        self._bridge = Bridge()
        self._native = self._bridge.native
        self.set()
        #: Each formula as the caller has written it.
        self._written: dict[_native.Term, ExprRef] = {}
        self._trackers: list[ExprRef] = []
        #: The number of trackers at each `push`.
        self._scopes: list[int] = []
        self._assumptions: dict[_native.Term, ExprRef] = {}
        self._reason = ""

    def set(self, *pairs: Any, **options: Any) -> None:
        """Sets `timeout` in milliseconds, `rlimit` in units of work, or `patterns_only`. 0 is no limit."""
        limits = dict(self._limits)
        for name, value in [*zip(pairs[::2], pairs[1::2], strict=True), *options.items()]:
            if name in limits and (value is None or (isinstance(value, int | float) and 0 <= value < 2**64)):
                limits[name] = value
            elif name not in _ALWAYS_ON:
                raise AcxError(
                    f"cannot set {name} to {value!r}: there are {', '.join(limits)}, none negative"
                )
        timeout, work, is_confined = limits.values()
        self._native.set_limits(
            timeout / 1000 if timeout else None, int(work) if work else None, bool(is_confined)
        )
        self._limits = limits

    def add(self, *assertions: Operands) -> None:
        """Asserts formulas. If one is faulty, none is asserted."""
        for native, written in [(self._bridge.term(it), it) for it in formulas("add", assertions)]:
            self._native.add(native)
            self._written[native] = written

    append = add

    def __iadd__(self, assertions: Operands) -> Self:
        self.add(assertions)
        return self

    def assert_and_track(self, assertion: Operand, tracker: ExprRef | str) -> None:
        """Asserts a formula, for which `unsat_core` will give the Boolean constant `tracker`."""
        constant = Bool(tracker) if isinstance(tracker, str) else tracker
        self.add(Implies(constant, assertion))
        self._trackers.append(constant)

    def from_string(self, text: str | bytes) -> None:
        """Takes the declarations and assertions of a text in SMT-LIB, and passes over its checks.

        A sort or function of Python is that of the text if it has the same name and sorts.
        """
        self._bridge.read(encoded(text))

    def from_file(self, path: str | PathLike[str]) -> None:
        if Path(path).suffix.lower() == ".ae":
            raise AcxError(f"{path} is an Alt-Ergo file: `acx convert` gives its SMT-LIB")
        self.from_string(Path(path).read_bytes())

    def to_smt2(self) -> str:
        """The assertions as a script for any solver, with the laws as axioms."""
        return self._native.to_smtlib()

    sexpr = to_smt2

    def assertions(self) -> list[ExprRef]:
        """The assertions in force, with the axioms that laws stand for."""
        return [self._as_written(it) for it in self._native.assertions()]

    def push(self) -> None:
        self._native.push()
        self._scopes.append(len(self._trackers))

    def pop(self, num: int = 1) -> None:
        if not 0 <= num <= len(self._scopes):
            raise AcxError(f"cannot end {num} scope(s): {len(self._scopes)} are open")
        for _ in range(num):
            self._native.pop()
            del self._trackers[self._scopes.pop() :]

    def num_scopes(self) -> int:
        return len(self._scopes)

    def __enter__(self) -> Self:
        self.push()
        return self

    def __exit__(self, *_: object) -> None:
        self.pop()

    def check(self, *assumptions: Operands) -> CheckSatResult:
        """Whether the assertions and these formulas have a model. Ctrl-C stops it, and other threads run."""
        assumed = {self._bridge.term(it): it for it in [*self._trackers, *formulas("check", assumptions)]}
        answer, self._reason = self._native.check(list(assumed))
        self._assumptions = assumed
        return CheckSatResult(answer)

    def interrupt(self) -> None:
        """From another thread, makes the question in progress give up."""
        self._native.interrupt()

    def reason_unknown(self) -> str:
        return self._reason

    def model(self) -> ModelRef:
        """After `sat`, the model."""
        return ModelRef(self._bridge, self._native.model())

    def unsat_core(self) -> list[ExprRef]:
        """After `unsat`, the assumptions and trackers that the proof uses."""
        core = frozenset(self._native.unsat_core())
        return [written for native, written in self._assumptions.items() if native in core]

    def used_assertions(self) -> list[ExprRef]:
        """After `unsat`, the assertions that the proof uses."""
        asserted = frozenset(self._native.assertions())
        return [self._as_written(it) for it in self._native.unsat_core() if it in asserted]

    def normalize(self, term: Operand, axioms: bool = False) -> ExprRef:
        """The normal form under the asserted ground equations, which equal terms share.

        With `axioms`, every equation is instead a rule from left to right, also one under `ForAll`. Then
        equal terms may have different forms.
        """
        [form] = self._native.normal_forms([self._bridge.term(term_of(term))], axioms)
        return self._bridge.our_term(form)

    def complete(self) -> list[tuple[ExprRef, ExprRef]]:
        """The rules of the reduced convergent system for the asserted equations, modulo laws and theories."""
        return [
            (self._bridge.our_term(left), self._bridge.our_term(right))
            for left, right in self._native.rules()
        ]

    def certificate(self) -> Certificate:
        """The evidence for the last `check`, `normalize` or `complete`."""
        return Certificate(self._native.certificate())

    def statistics(self) -> dict[str, int]:
        return dict(self._native.statistics())

    def __repr__(self) -> str:
        return repr(self.assertions())

    def _as_written(self, formula: _native.Term) -> ExprRef:
        return self._written[formula] if formula in self._written else self._bridge.our_term(formula)
