"""Datatypes, declared as in z3py."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .errors import DeclarationError
from .sorts import BOOL, SortRef, checked
from .terms import ExprRef, FuncDeclRef


class Constructor(NamedTuple):
    function: FuncDeclRef
    tester: FuncDeclRef
    selectors: list[FuncDeclRef]


@dataclass(frozen=True, repr=False)
class DatatypeSortRef(SortRef):
    """A datatype. Each constructor `c`, its tester `is_c` and each selector is an attribute."""

    #: The names in the definition, which tell it from another datatype of its name.
    _outline: tuple[tuple[str, ...], ...] = ()
    _constructors: list[Constructor] = field(default_factory=list, compare=False)

    def num_constructors(self) -> int:
        return len(self._constructors)

    def constructor(self, index: int) -> FuncDeclRef:
        return self._constructors[index].function

    def recognizer(self, index: int) -> FuncDeclRef:
        return self._constructors[index].tester

    def accessor(self, constructor: int, index: int) -> FuncDeclRef:
        return self._constructors[constructor].selectors[index]

    def _define(self, name: str, fields: Sequence[tuple[str, SortRef]]) -> None:
        function = FuncDeclRef("datatype", name, tuple(sort for _, sort in fields), self)
        tester = FuncDeclRef("datatype", f"is_{name}", (self,), BOOL)
        selectors = [FuncDeclRef("datatype", selector, (self,), sort) for selector, sort in fields]
        self._constructors.append(Constructor(function, tester, selectors))
        # As in z3py, a selector called `name` hides the method.
        vars(self).update(
            {it._name: it for it in (tester, *selectors)}, **{name: function if fields else function()}
        )

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"the datatype has no constructor, tester or selector {name!r}")


def outlined(name: str, constructors: Iterable[tuple[str, Sequence[tuple[str, str]]]]) -> DatatypeSortRef:
    """A datatype that is yet to be given its constructors. Each field comes with the name of its sort."""
    outline = tuple((it, *(word for field in fields for word in field)) for it, fields in constructors)
    return DatatypeSortRef("datatype", name, (), outline)


class Datatype:
    """A datatype in the making. It may be the sort of a field, its own or another's."""

    def __init__(self, name: str) -> None:
        self.name = str(name)
        self.constructors: list[tuple[str, Sequence[tuple[str, SortRef | Datatype]]]] = []

    def declare(self, name: str, *fields: tuple[str, SortRef | Datatype]) -> None:
        """Adds a constructor, with the name of the selector and the sort for each field."""
        if not all(isinstance(it, tuple) and len(it) == 2 for it in fields):
            raise DeclarationError(f"each field of {name} must be a pair of a name and a sort")
        checked(*(sort for _, sort in fields if not isinstance(sort, Datatype)))
        self.constructors.append((name, fields))

    def create(self) -> DatatypeSortRef:
        return CreateDatatypes(self)[0]

    def __repr__(self) -> str:
        return self.name


def CreateDatatypes(*datatypes: Datatype) -> tuple[DatatypeSortRef, ...]:
    """The sorts of datatypes that refer to each other."""
    sorts: dict[SortRef | Datatype, DatatypeSortRef] = {}
    for datatype in datatypes:
        names = [
            name
            for it, fields in datatype.constructors
            for name in (it, f"is_{it}", *(each[0] for each in fields))
        ]
        if not names or len(set(names)) < len(names):
            raise DeclarationError(f"{datatype} needs a constructor, and each name only once")
        named = [(it, [(name, repr(sort)) for name, sort in fields]) for it, fields in datatype.constructors]
        sorts[datatype] = outlined(datatype.name, named)

    def created(sort: SortRef | Datatype) -> SortRef:
        if isinstance(sort, Datatype) and sort not in sorts:
            raise DeclarationError(f"{sort} is the sort of a field, so create it in the same CreateDatatypes")
        return sort if isinstance(sort, SortRef) else sorts[sort]

    for datatype in datatypes:
        for name, fields in datatype.constructors:
            sorts[datatype]._define(name, [(selector, created(sort)) for selector, sort in fields])
    return tuple(sorts.values())


def EnumSort(name: str, values: Iterable[str]) -> tuple[DatatypeSortRef, list[ExprRef]]:
    """A sort with just these values, and the values."""
    datatype = Datatype(name)
    for value in values:
        datatype.declare(value)
    sort = datatype.create()
    return sort, [it.function() for it in sort._constructors]


def TupleSort(name: str, sorts: Iterable[SortRef]) -> tuple[DatatypeSortRef, FuncDeclRef, list[FuncDeclRef]]:
    """A sort of tuples, its constructor and its selectors."""
    datatype = Datatype(name)
    datatype.declare(name, *((f"project{index}", sort) for index, sort in enumerate(sorts)))
    sort = datatype.create()
    return sort, sort.constructor(0), sort._constructors[0].selectors
