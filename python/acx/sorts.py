"""Sorts. Two that were made alike are equal."""

from dataclasses import dataclass, field
from typing import Literal

from .errors import SortError


@dataclass(frozen=True, repr=False, eq=False)
class SortRef:
    """A sort. It belongs to no solver, and may be nested deeper than Python's recursion goes."""

    _kind: Literal["standard", "declared", "datatype"]
    _name: str
    _arguments: tuple["SortRef", ...] = ()
    _depth: int = field(default=0, init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_depth", max((it._depth + 1 for it in self._arguments), default=0))

    def name(self) -> str:
        return self._name

    def domain(self) -> "SortRef":
        """The index sort of an array, or the element sort of a set or bag."""
        if not self._arguments:
            raise SortError(f"{self} is no sort of arrays, sets or bags")
        return self._arguments[0]

    def range(self) -> "SortRef":
        """The element sort of an array."""
        if not self._is("Array"):
            raise SortError(f"{self} is no sort of arrays")
        return self._arguments[1]

    def _is(self, *names: str) -> bool:
        return self._kind == "standard" and self._name in names

    def __repr__(self) -> str:
        texts: list[str] = []
        stack: list[SortRef | str] = [self]
        while stack:
            piece = stack.pop()
            if isinstance(piece, SortRef) and piece._arguments:
                listed = [each for it in piece._arguments for each in (", ", it)]
                stack += reversed([f"{piece._name}(", *listed[1:], ")"])
            else:
                texts.append(piece if isinstance(piece, str) else piece._name)
        return "".join(texts)

    def __eq__(self, other: object) -> bool:
        if self is other or type(other) is not SortRef:
            return self is other
        pairs: list[tuple[SortRef, SortRef]] = [(self, other)]
        while pairs:
            left, right = pairs.pop()
            if left._outermost() != right._outermost():
                return False
            for pair in zip(left._arguments, right._arguments, strict=True):
                if pair[0]._arguments and pair[0] is not pair[1]:
                    pairs.append(pair)
                elif pair[0] != pair[1]:
                    return False
        return True

    def __hash__(self) -> int:
        return hash((self._outermost(), *(it._name for it in self._arguments)))

    def _outermost(self) -> tuple[str, str, int]:
        return self._kind, self._name, self._depth


BOOL, INT, REAL = (SortRef("standard", name) for name in ("Bool", "Int", "Real"))


def checked(*sorts: SortRef) -> tuple[SortRef, ...]:
    for sort in sorts:
        if not isinstance(sort, SortRef):
            raise SortError(f"expected a sort, such as IntSort(), but got {sort!r}")
    return sorts


def BoolSort() -> SortRef:
    return BOOL


def IntSort() -> SortRef:
    return INT


def RealSort() -> SortRef:
    return REAL


def DeclareSort(name: str) -> SortRef:
    """A sort about which nothing is known."""
    return SortRef("declared", str(name))


def ArraySort(index: SortRef, element: SortRef) -> SortRef:
    return SortRef("standard", "Array", checked(index, element))


def SetSort(element: SortRef) -> SortRef:
    """The finite sets of `element`."""
    return SortRef("standard", "Set", checked(element))


def BagSort(element: SortRef) -> SortRef:
    """The finite bags, or multisets, of `element`."""
    return SortRef("standard", "Bag", checked(element))
