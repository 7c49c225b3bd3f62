"""Constants, functions with their laws, and literal values."""

import itertools
from collections.abc import Iterable
from fractions import Fraction
from typing import cast

from .errors import DeclarationError, SortError
from .sorts import BOOL, INT, REAL, ArraySort, SortRef, checked
from .terms import ArithRef, BoolRef, ExprRef, FuncDeclRef, Operand, fitted, formula, make, number
from .text import exact, number_text

_LAWS = {
    "assoc": {"assoc"},
    "associative": {"assoc"},
    "comm": {"comm"},
    "commutative": {"comm"},
    "ac": {"assoc", "comm"},
    "idem": {"idem"},
    "idempotent": {"idem"},
}
_fresh_numbers = itertools.count()


def Function(
    name: str, *signature: SortRef, laws: str | Iterable[str] = (), unit: "Operand | None" = None
) -> FuncDeclRef:
    """A function from all sorts but the last to the last.

    `laws` are any of "assoc", "comm", "ac" and "idem", as a list or in one string. `unit` is a term that
    changes nothing on either side. An associative function takes two arguments or more.
    """
    if not signature:
        raise DeclarationError(f"{name} needs at least the sort of its result")
    *domain, result = checked(*signature)
    stated: set[str] = set()
    for word in _words(laws):
        if word not in _LAWS:
            raise DeclarationError(
                f"{word!r} is no law: there are 'assoc', 'comm', 'ac' and 'idem', and unit="
            )
        stated |= _LAWS[word]
    if (stated - {"comm"} or unit is not None) and domain != [result, result]:
        raise SortError(f"for these laws {name} must take two arguments of the sort of its result")
    if "comm" in stated and (len(domain) < 2 or len(set(domain)) > 1):
        raise SortError(f"to be commutative {name} must take two or more arguments of one sort")
    neutral = None if unit is None else fitted(unit, result, f"the unit of {name}")
    flags = ("assoc" in stated, "comm" in stated, "idem" in stated)
    return FuncDeclRef("declared", str(name), tuple(domain), result, flags, neutral)


def _words(names: str | Iterable[str]) -> list[str]:
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)


def Const(name: str, sort: SortRef) -> ExprRef:
    return make(Function(name, sort))


def Consts(names: str | Iterable[str], sort: SortRef) -> list[ExprRef]:
    return [Const(name, sort) for name in _words(names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> ExprRef:
    """A constant that differs from every other."""
    return make(FuncDeclRef("variable", f"{prefix}!{next(_fresh_numbers)}", (), checked(sort)[0]))


def Bool(name: str) -> BoolRef:
    return cast(BoolRef, Const(name, BOOL))


def Int(name: str) -> ArithRef:
    return cast(ArithRef, Const(name, INT))


def Real(name: str) -> ArithRef:
    return cast(ArithRef, Const(name, REAL))


def Array(name: str, index: SortRef, element: SortRef) -> ExprRef:
    return Const(name, ArraySort(index, element))


def Bools(names: str | Iterable[str]) -> list[BoolRef]:
    return [Bool(name) for name in _words(names)]


def Ints(names: str | Iterable[str]) -> list[ArithRef]:
    return [Int(name) for name in _words(names)]


def Reals(names: str | Iterable[str]) -> list[ArithRef]:
    return [Real(name) for name in _words(names)]


def BoolVector(prefix: str, length: int) -> list[BoolRef]:
    return Bools(f"{prefix}__{index}" for index in range(length))


def IntVector(prefix: str, length: int) -> list[ArithRef]:
    return Ints(f"{prefix}__{index}" for index in range(length))


def RealVector(prefix: str, length: int) -> list[ArithRef]:
    return Reals(f"{prefix}__{index}" for index in range(length))


def BoolVal(truth: bool) -> BoolRef:
    return formula("true" if truth else "false", [])


def IntVal(value: int | str) -> ArithRef:
    whole = exact(value)
    if whole.denominator != 1:
        raise SortError(f"{number_text(whole)} is no integer")
    return number(whole, INT)


def RealVal(value: int | float | str | Fraction) -> ArithRef:
    """A float counts as the decimal that Python prints for it, so 0.1 is 1/10."""
    return number(exact(str(value) if isinstance(value, float) else value), REAL)


def Q(numerator: int, denominator: int) -> ArithRef:
    return number(Fraction(numerator, denominator), REAL)
