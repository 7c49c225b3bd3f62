"""Terms and their operators. Terms belong to no solver, and two that were built alike are one object."""

from __future__ import annotations

import math
import threading
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypeVar, cast
from weakref import WeakValueDictionary

from .errors import SortError
from .printing import term_text
from .sorts import BOOL, INT, REAL, SortRef
from .text import number_text

#: A term, or a value of Python that stands for one.
Operand: TypeAlias = "ExprRef | bool | int | float | Fraction | frozenset[Any] | set[Any] | Counter[Any]"
Item = TypeVar("Item")
Kind: TypeAlias = Literal["declared", "standard", "datatype", "number", "element", "variable", "quantifier"]


@dataclass(frozen=True, repr=False)
class FuncDeclRef:
    """A function, or whatever else stands at the top of a term. Call it to apply it."""

    _kind: Kind
    _name: str
    _domain: tuple[SortRef, ...]
    _range: SortRef
    #: Whether it is associative, commutative and idempotent.
    _laws: tuple[bool, bool, bool] = (False, False, False)
    _unit: ExprRef | None = None
    _number: Fraction | None = None
    #: For a quantifier, how many variables it has and then how many terms each pattern has.
    _counts: tuple[int, ...] = ()

    def name(self) -> str:
        return self._name if self._number is None else number_text(self._number)

    def arity(self) -> int:
        return len(self._domain)

    def domain(self, index: int) -> SortRef:
        return self._domain[index]

    def range(self) -> SortRef:
        return self._range

    def __call__(self, *arguments: Operand | Iterable[Operand]) -> ExprRef:
        given, domain = flattened(arguments), self._domain
        if self._laws[0] and len(given) > 2:
            domain = domain[:1] * len(given)
        if len(given) != len(domain):
            raise SortError(f"{self} takes {len(domain)} argument(s), not {len(given)}")
        places = enumerate(zip(given, domain, strict=True), 1)
        return make(self, [fitted(it, sort, f"argument {at} of {self}") for at, (it, sort) in places])

    def __repr__(self) -> str:
        return self.name()


class ExprRef:
    """A term. Its operators build terms; `eq` and `is` say whether two terms are the same."""

    __slots__ = ("__weakref__", "_decl", "_parts")
    _decl: FuncDeclRef
    _parts: tuple[ExprRef, ...]

    def sort(self) -> SortRef:
        return self._decl._range

    def decl(self) -> FuncDeclRef:
        return self._decl

    def children(self) -> list[ExprRef]:
        return list(self._parts)

    def num_args(self) -> int:
        return len(self.children())

    def arg(self, index: int) -> ExprRef:
        return self.children()[index]

    def eq(self, other: ExprRef) -> bool:
        return self is other

    def as_fraction(self) -> Fraction:
        if self._decl._number is None:
            raise SortError(f"{self} is no number")
        return self._decl._number

    def as_long(self) -> int:
        if self.as_fraction().denominator != 1:
            raise SortError(f"{self} is no integer")
        return self.as_fraction().numerator

    def sexpr(self) -> str:
        """The term in SMT-LIB syntax."""
        from .bridge import Bridge  # The bridge is built on terms.

        bridge = Bridge()
        return bridge.native.text(bridge.term(self))

    def _is(self, *names: str) -> bool:
        return self._decl._kind == "standard" and self._decl._name in names

    def __repr__(self) -> str:
        return term_text(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return make, (self._decl, self._parts)

    def __hash__(self) -> int:
        return id(self)

    def __bool__(self) -> bool:
        """As in z3py, `a == b` is true if they are the same term, so that `in` and `dict` work."""
        if self._is("true", "false"):
            return self._is("true")
        if self._is("=", "distinct") and len(self._parts) == 2:
            return (self._parts[0] is self._parts[1]) == self._is("=")
        raise SortError(f"{self} has no truth value in Python: use And, Or, Not and If, and do not chain `<`")

    def __eq__(self, other: object) -> BoolRef:  # type: ignore[override]
        return formula("=", alike("==", self, other)) if is_operand(other) else NotImplemented

    def __ne__(self, other: object) -> BoolRef:  # type: ignore[override]
        return formula("distinct", alike("!=", self, other)) if is_operand(other) else NotImplemented

    def __lt__(self, other: Operand) -> BoolRef:
        return formula("<", numeric("<", self, other))

    def __gt__(self, other: Operand) -> BoolRef:
        return formula(">", numeric(">", self, other))

    def __le__(self, other: Operand) -> BoolRef:
        return cast(BoolRef, binary("<=", self, other, BOOL))

    def __ge__(self, other: Operand) -> BoolRef:
        if self.sort()._is("Set", "Bag"):
            return cast(BoolRef, binary("<=", other, self, BOOL))
        return formula(">=", numeric(">=", self, other))

    def __add__(self, other: Operand) -> ExprRef:
        return binary("+", self, other)

    def __radd__(self, other: Operand) -> ExprRef:
        return binary("+", other, self)

    def __sub__(self, other: Operand) -> ExprRef:
        return binary("-", self, other)

    def __rsub__(self, other: Operand) -> ExprRef:
        return binary("-", other, self)

    def __mul__(self, other: Operand) -> ExprRef:
        return binary("*", self, other)

    def __rmul__(self, other: Operand) -> ExprRef:
        return binary("*", other, self)

    def __truediv__(self, other: Operand) -> ExprRef:
        return binary("/", self, other)

    def __rtruediv__(self, other: Operand) -> ExprRef:
        return binary("/", other, self)

    def __mod__(self, other: Operand) -> ExprRef:
        return binary("%", self, other)

    def __rmod__(self, other: Operand) -> ExprRef:
        return binary("%", other, self)

    def __and__(self, other: Operand) -> ExprRef:
        return binary("&", self, other)

    def __rand__(self, other: Operand) -> ExprRef:
        return binary("&", other, self)

    def __or__(self, other: Operand) -> ExprRef:
        return binary("|", self, other)

    def __ror__(self, other: Operand) -> ExprRef:
        return binary("|", other, self)

    def __xor__(self, other: Operand) -> ExprRef:
        return binary("^", self, other)

    def __pow__(self, exponent: int) -> ExprRef:
        if not isinstance(exponent, int) or exponent < 1:
            raise SortError(f"an exponent must be a positive int, not {exponent!r}")
        [base] = numeric("**", self)
        return base if exponent == 1 else standard("*", [base] * exponent)

    def __neg__(self) -> ExprRef:
        return standard("-", numeric("-", self))

    def __pos__(self) -> ExprRef:
        return numeric("+", self)[0]

    def __abs__(self) -> ExprRef:
        return standard("abs", numeric("abs", self))

    def __invert__(self) -> BoolRef:
        return formula("not", [fitted(self, BOOL, "the argument of ~")])

    def __getitem__(self, index: Operand) -> ExprRef:
        """The element of an array, or the count of an element in a bag."""
        key = fitted(index, self.sort().domain(), "the index")
        if self.sort()._is("Bag"):
            return standard("bag.count", [key, self], INT)
        return standard("select", [self, key], self.sort().range())

    # Without this, Python would iterate over an array for ever.
    __iter__ = None


class BoolRef(ExprRef):
    """A formula."""

    __slots__ = ()


class ArithRef(ExprRef):
    """A term of sort `Int` or `Real`."""

    __slots__ = ()


class QuantifierRef(BoolRef):
    """A `ForAll` or an `Exists`. Its body mentions the variables as constants."""

    __slots__ = ()

    def is_forall(self) -> bool:
        return self._decl._name == "ForAll"

    def is_exists(self) -> bool:
        return not self.is_forall()

    def variables(self) -> list[ExprRef]:
        return list(self._parts[: self._decl._counts[0]])

    def body(self) -> ExprRef:
        return self._parts[self._decl._counts[0]]

    def patterns(self) -> list[list[ExprRef]]:
        variables, *lengths = self._decl._counts
        return split(self._parts[variables + 1 :], lengths)

    def children(self) -> list[ExprRef]:
        return [self.body()]


_terms: WeakValueDictionary[tuple[object, ...], ExprRef] = WeakValueDictionary()
_terms_lock = threading.Lock()


def make(decl: FuncDeclRef, parts: Sequence[ExprRef] = ()) -> ExprRef:
    """The one term with this head and these parts, whose sorts the caller has checked."""
    kind = BoolRef if decl._range == BOOL else ArithRef if decl._range._is("Int", "Real") else ExprRef
    term = object.__new__(QuantifierRef if decl._kind == "quantifier" else kind)
    term._decl, term._parts = decl, tuple(parts)
    with _terms_lock:
        return _terms.setdefault((decl, *map(id, parts)), term)


def standard(name: str, arguments: Sequence[ExprRef], result: SortRef | None = None) -> ExprRef:
    """Applies a symbol of SMT-LIB. By default the result has the sort of the first argument."""
    domain = tuple(argument.sort() for argument in arguments)
    return make(FuncDeclRef("standard", name, domain, result or domain[0]), arguments)


def formula(name: str, arguments: Sequence[ExprRef]) -> BoolRef:
    return cast(BoolRef, standard(name, arguments, BOOL))


def number(value: Fraction, sort: SortRef) -> ArithRef:
    return cast(ArithRef, make(FuncDeclRef("number", "", (), sort, _number=value)))


def quantifier(
    name: str, variables: Sequence[ExprRef], body: ExprRef, patterns: Sequence[Sequence[ExprRef]]
) -> QuantifierRef:
    decl = FuncDeclRef("quantifier", name, (), BOOL, _counts=(len(variables), *map(len, patterns)))
    return cast(QuantifierRef, make(decl, [*variables, body, *(it for each in patterns for it in each)]))


def split(items: Sequence[Item], lengths: Sequence[int]) -> list[list[Item]]:
    rest = iter(items)
    return [[next(rest) for _ in range(length)] for length in lengths]


def is_operand(value: object) -> bool:
    return isinstance(value, ExprRef | int | float | Fraction | frozenset | set | Counter)


def flattened(arguments: Iterable[Any]) -> list[Any]:
    """As in z3py, a list may stand for its items."""
    items = []
    for it in arguments:
        items += (
            list(it) if isinstance(it, Iterable) and not is_operand(it) and not isinstance(it, str) else [it]
        )
    return items


def term_of(value: object, wanted: SortRef | None = None) -> ExprRef:
    """The term for a value of Python. A set or a `Counter` needs to be told its sort."""
    match value:
        case ExprRef():
            return value
        case bool():
            return formula("true" if value else "false", [])
        case int():
            return number(Fraction(value), INT)
        case Fraction():
            return number(value, REAL)
        case float() if math.isfinite(value):
            return number(Fraction(str(value)), REAL)
        case frozenset() | set() if wanted and wanted._is("Set"):
            elements = sorted((fitted(it, wanted.domain(), "an element") for it in value), key=repr)
            parts = [standard("set.singleton", [element], wanted) for element in elements]
            return folded("set.union", parts or [standard("set.empty", [], wanted)])
        case Counter() if wanted and wanted._is("Bag"):
            counts = [(fitted(it, wanted.domain(), "an element"), term_of(n)) for it, n in value.items()]
            parts = [standard("bag", count, wanted) for count in counts]
            return folded("bag.union_disjoint", parts or [standard("bag.empty", [], wanted)])
    raise SortError(f"{value!r} is no term" + (f" of sort {wanted}" if wanted else ""))


def folded(name: str, arguments: Sequence[ExprRef]) -> ExprRef:
    total = arguments[0]
    for argument in arguments[1:]:
        total = standard(name, [total, argument])
    return total


def fitted(value: object, wanted: SortRef, place: str) -> ExprRef:
    """The value as a term of the wanted sort. An `Int` may stand for a `Real`."""
    term = term_of(value, wanted)
    if term.sort() == wanted:
        return term
    if (term.sort(), wanted) != (INT, REAL):
        raise SortError(f"{place} has sort {term.sort()} instead of {wanted}: {term}")
    return (
        standard("to_real", [term], REAL) if term._decl._number is None else number(term._decl._number, REAL)
    )


def alike(name: str, *values: object) -> list[ExprRef]:
    """The values as terms of one sort."""
    given = next((it.sort() for it in values if isinstance(it, ExprRef)), None)
    terms = [term_of(it, given) for it in values]
    sort = given or terms[0].sort()
    if sort == INT and any(term.sort() == REAL for term in terms):
        sort = REAL
    return [fitted(term, sort, f"an argument of {name}") for term in terms]


def numeric(name: str, *values: object) -> list[ExprRef]:
    """The values as numbers of one sort. As in z3py, a formula counts as 1 or 0."""
    terms = [term_of(it) for it in values]
    terms = [standard("ite", [it, term_of(1), term_of(0)], INT) if it.sort() == BOOL else it for it in terms]
    if wrong := [term for term in terms if not term.sort()._is("Int", "Real")]:
        raise SortError(
            f"an argument of {name} has sort {wrong[0].sort()} instead of Int or Real: {wrong[0]}"
        )
    return alike(name, *terms)


#: For each operator of Python, the symbol that it means on each sort.
_SYMBOLS = {
    "+": {"Int": "+", "Real": "+", "Bag": "bag.union_disjoint"},
    "-": {"Int": "-", "Real": "-", "Set": "set.minus", "Bag": "bag.difference_subtract"},
    "*": {"Int": "*", "Real": "*"},
    "/": {"Int": "div", "Real": "/"},
    "%": {"Int": "mod"},
    "&": {"Bool": "and", "Set": "set.inter", "Bag": "bag.inter_min"},
    "|": {"Bool": "or", "Set": "set.union", "Bag": "bag.union_max"},
    "^": {"Bool": "xor"},
    "<=": {"Int": "<=", "Real": "<=", "Set": "set.subset", "Bag": "bag.subbag"},
}


def binary(operator: str, left: object, right: object, result: SortRef | None = None) -> ExprRef:
    symbols = _SYMBOLS[operator]
    has_collection = any(isinstance(it, ExprRef) and it.sort()._is("Set", "Bag") for it in (left, right))
    arguments = (numeric if "Int" in symbols and not has_collection else alike)(operator, left, right)
    sort = arguments[0].sort()
    if not sort._is(*symbols):
        raise SortError(f"{operator} takes terms of sort {' or '.join(symbols)}, not {sort}")
    return standard(symbols[sort.name()], arguments, result)
