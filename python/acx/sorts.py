"""Sorts. Two that were made alike are equal."""

from dataclasses import dataclass
from typing import Literal

from .errors import SortError


@dataclass(frozen=True, repr=False)
class SortRef:
    """A sort. It belongs to no solver."""

    _kind: Literal["standard", "declared", "datatype"]
    _name: str
    _arguments: tuple["SortRef", ...] = ()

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
        return f"{self._name}({', '.join(map(repr, self._arguments))})" if self._arguments else self._name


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
