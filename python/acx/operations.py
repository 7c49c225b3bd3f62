"""Connectives, quantifiers and the symbols of the theories, under z3py's names."""

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import TypeAlias

from .errors import SortError
from .sorts import BOOL, INT, REAL, ArraySort, BagSort, SetSort, SortRef
from .terms import (
    BoolRef,
    ExprRef,
    Operand,
    QuantifierRef,
    alike,
    binary,
    fitted,
    flattened,
    formula,
    numeric,
    quantifier,
    standard,
    term_of,
)

#: As in z3py, a list may stand for its items.
Operands: TypeAlias = "Operand | Iterable[Operand]"


def formulas(name: str, arguments: Iterable[Operands]) -> list[ExprRef]:
    return [fitted(it, BOOL, f"an argument of {name}") for it in flattened(arguments)]


def Not(argument: Operand) -> BoolRef:
    return formula("not", [fitted(argument, BOOL, "the argument of Not")])


def And(*arguments: Operands) -> BoolRef:
    conjuncts = formulas("And", arguments)
    return formula("and" if conjuncts else "true", conjuncts)


def Or(*arguments: Operands) -> BoolRef:
    disjuncts = formulas("Or", arguments)
    return formula("or" if disjuncts else "false", disjuncts)


def Implies(premise: Operand, conclusion: Operand) -> BoolRef:
    return formula("=>", [fitted(it, BOOL, "an argument of Implies") for it in (premise, conclusion)])


def Xor(left: Operand, right: Operand) -> BoolRef:
    return formula("xor", [fitted(it, BOOL, "an argument of Xor") for it in (left, right)])


def If(condition: Operand, then: Operand, otherwise: Operand) -> ExprRef:
    branches = alike("If", then, otherwise)
    return standard("ite", [fitted(condition, BOOL, "the condition of If"), *branches], branches[0].sort())


def Distinct(*arguments: Operands) -> BoolRef:
    sides = flattened(arguments)
    return formula("distinct", alike("Distinct", *sides)) if len(sides) > 1 else And()


def MultiPattern(*terms: ExprRef) -> list[ExprRef]:
    """A pattern all of whose terms must match."""
    return flattened(terms)


def ForAll(
    variables: ExprRef | Sequence[ExprRef],
    body: Operand,
    patterns: Iterable[ExprRef | Sequence[ExprRef]] = (),
) -> QuantifierRef:
    """Binds constants. It is instantiated where one of the patterns matches; without any, acx infers some."""
    return _bound("ForAll", variables, body, patterns)


def Exists(
    variables: ExprRef | Sequence[ExprRef],
    body: Operand,
    patterns: Iterable[ExprRef | Sequence[ExprRef]] = (),
) -> QuantifierRef:
    return _bound("Exists", variables, body, patterns)


def _bound(name: str, variables: object, body: Operand, patterns: Iterable[object]) -> QuantifierRef:
    constants = [term_of(it) for it in flattened([variables])]
    for constant in constants:
        if constant._parts or constant._decl._kind not in ("declared", "variable"):
            raise SortError(f"{name} cannot bind {constant}: it is no declared constant")
    if not constants or len(set(constants)) < len(constants):
        raise SortError(f"{name} needs at least one variable, and each only once")
    lists = [[term_of(it) for it in flattened([pattern])] for pattern in patterns]
    return quantifier(name, constants, fitted(body, BOOL, f"the body of {name}"), lists)


def Sum(*arguments: Operands) -> ExprRef:
    return _total("+", flattened(arguments) or [0])


def Product(*arguments: Operands) -> ExprRef:
    return _total("*", flattened(arguments) or [1])


def _total(name: str, arguments: list[Operand]) -> ExprRef:
    terms = numeric(name, *arguments)
    return standard(name, terms) if len(terms) > 1 else terms[0]


def Abs(argument: Operand) -> ExprRef:
    return abs(term_of(argument))


def ToReal(argument: Operand) -> ExprRef:
    return fitted(argument, REAL, "the argument of ToReal")


def ToInt(argument: Operand) -> ExprRef:
    """Rounds down."""
    return standard("to_int", [fitted(argument, REAL, "the argument of ToInt")], INT)


def IsInt(argument: Operand) -> BoolRef:
    return formula("is_int", [fitted(argument, REAL, "the argument of IsInt")])


def _sort_of(term: Operand, name: str, *families: str) -> SortRef:
    sort = term_of(term).sort()
    if not sort._is(*families):
        raise SortError(f"{name} takes a term of sort {' or '.join(families)}, not {sort}: {term}")
    return sort


def Select(array: ExprRef, index: Operand) -> ExprRef:
    _sort_of(array, "Select", "Array")
    return array[index]


def Store(array: ExprRef, index: Operand, element: Operand) -> ExprRef:
    sort = _sort_of(array, "Store", "Array")
    return standard(
        "store",
        [array, fitted(index, sort.domain(), "the index"), fitted(element, sort.range(), "the element")],
    )


def K(index: SortRef, element: Operand) -> ExprRef:
    """The array that holds `element` everywhere."""
    term = term_of(element)
    return standard("const", [term], ArraySort(index, term.sort()))


def EmptySet(element: SortRef) -> ExprRef:
    return standard("set.empty", [], SetSort(element))


def Singleton(element: Operand) -> ExprRef:
    term = term_of(element)
    return standard("set.singleton", [term], SetSort(term.sort()))


def SetAdd(whole: ExprRef, element: Operand) -> ExprRef:
    return whole | Singleton(fitted(element, _sort_of(whole, "SetAdd", "Set").domain(), "the element"))


def SetDel(whole: ExprRef, element: Operand) -> ExprRef:
    return whole - Singleton(fitted(element, _sort_of(whole, "SetDel", "Set").domain(), "the element"))


def SetUnion(*sets: Operands) -> ExprRef:
    return _combined("SetUnion", "|", flattened(sets))


def SetIntersect(*sets: Operands) -> ExprRef:
    return _combined("SetIntersect", "&", flattened(sets))


def SetDifference(left: ExprRef, right: Operand) -> ExprRef:
    return _combined("SetDifference", "-", [left, right])


def _combined(name: str, operator: str, sets: list[Operand]) -> ExprRef:
    if not sets:
        raise SortError(f"{name} needs at least one set")
    terms = alike(name, *sets)
    _sort_of(terms[0], name, "Set")
    return reduce(partial(binary, operator), terms)


def IsMember(element: Operand, whole: ExprRef) -> BoolRef:
    """Whether a set or a bag holds the element."""
    sort = _sort_of(whole, "IsMember", "Set", "Bag")
    return formula(f"{sort.name().lower()}.member", [fitted(element, sort.domain(), "the element"), whole])


def IsSubset(part: Operand, whole: Operand) -> BoolRef:
    """Whether a set or a bag is within another."""
    left, right = alike("IsSubset", part, whole)
    _sort_of(left, "IsSubset", "Set", "Bag")
    return left <= right


def EmptyBag(element: SortRef) -> ExprRef:
    return standard("bag.empty", [], BagSort(element))


def BagOf(element: Operand, count: Operand = 1) -> ExprRef:
    """The bag that holds one element so many times. Bags combine as a `Counter` does: `+`, `-`, `|`, `&`."""
    term = term_of(element)
    return standard("bag", [term, fitted(count, INT, "the count")], BagSort(term.sort()))
