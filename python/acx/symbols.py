"""The sorts and functions of one native solver, and those of Python that they stand for."""

import re
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from . import _native
from .datatypes import DatatypeSortRef, outlined
from .errors import DeclarationError, ParseError
from .inspection import bottom_up
from .sorts import SortRef
from .terms import ExprRef, FuncDeclRef

Ours = TypeVar("Ours")
Native = TypeVar("Native")

_UNSPELLABLE = re.compile(r"^@|^$|[|\\\x00-\x1f\x7f-\x9f\ud800-\udfff]")


class Pairs(Generic[Ours, Native]):
    """A map in both directions."""

    def __init__(self) -> None:
        self.native: dict[Ours, Native] = {}
        self.ours: dict[Native, Ours] = {}

    def add(self, ours: Ours, native: Native) -> None:
        self.native[ours] = native
        self.ours.setdefault(native, ours)


class Symbols:
    """Declares each sort and function when it is first used. Those of a text are found by name."""

    def __init__(self, native: _native.Solver, export: Callable[[ExprRef], _native.Term]) -> None:
        self._native, self._export = native, export
        self._sorts: Pairs[SortRef, _native.Sort] = Pairs()
        self._functions: Pairs[FuncDeclRef, _native.Function] = Pairs()
        #: Each declared function, by its name and sorts alone.
        self._declared: dict[tuple[str, tuple[SortRef, ...], SortRef], FuncDeclRef] = {}
        self._names = {"true", "false"}

    def note_declarations(self) -> None:
        """Learns what a text has declared."""
        for function in self._native.functions():
            self.our_function(function)

    def sort(self, sort: SortRef) -> _native.Sort:
        return bottom_up(sort, self._sorts.native, lambda it: it._arguments, self._export_sort)

    def _export_sort(self, sort: SortRef, parts: list[_native.Sort]) -> _native.Sort:
        if sort._kind == "standard":
            arguments = " ".join(map(self._native.sort_text, parts))
            try:
                self._sorts.add(
                    sort, self._native.parse_sort(f"({sort._name} {arguments})" if arguments else sort._name)
                )
            except ParseError as error:
                raise DeclarationError(f"the sort {sort} cannot be used: {error.cause}") from None
        elif not self._is_declared(sort):
            if isinstance(sort, DatatypeSortRef):
                self._declare_datatypes(sort)
            else:
                self._sorts.add(sort, self._native.declare_sort(self._sort_name(sort)))
        return self._sorts.native[sort]

    def function(self, decl: FuncDeclRef) -> _native.Function:
        if decl not in self._functions.native:
            domain, result = [self.sort(it) for it in decl._domain], self.sort(decl._range)
            if decl._kind != "datatype":
                self._functions.add(decl, self._declare(decl, domain, result))
        return self._functions.native[decl]

    def our_sort(self, sort: _native.Sort) -> SortRef:
        return bottom_up(sort, self._sorts.ours, self._sort_arguments, self._import_sort)

    def _sort_arguments(self, sort: _native.Sort) -> list[_native.Sort]:
        return self._native.shape(sort)[2]

    def _import_sort(self, sort: _native.Sort, arguments: list[SortRef]) -> SortRef:
        kind, name, _ = self._native.shape(sort)
        if kind == "datatype":
            self._learn_datatype(sort)
        else:
            self._sorts.add(SortRef(kind, name, tuple(arguments)), sort)
        return self._sorts.ours[sort]

    def our_function(self, function: _native.Function) -> FuncDeclRef:
        if function not in self._functions.ours:
            name, arguments, result = self._native.declaration(function)
            key = name, tuple(map(self.our_sort, arguments)), self.our_sort(result)
            # If it is a symbol of a datatype, its sorts have brought it along.
            if function not in self._functions.ours:
                decl = FuncDeclRef("element" if name.startswith("@") else "declared", *key)
                self._functions.add(decl, function)
                self._declared[key] = decl
                self._names.add(name)
        return self._functions.ours[function]

    def _declare(
        self, decl: FuncDeclRef, domain: list[_native.Sort], result: _native.Sort
    ) -> _native.Function:
        key = decl._name, decl._domain, decl._range
        if decl._kind == "declared" and key in self._declared:
            if any(decl._laws) or decl._unit is not None:
                raise DeclarationError(f"this solver already has {decl} with other laws, or without any")
            return self._functions.native[self._declared[key]]
        unit = None if decl._unit is None else self._export(decl._unit)
        function = self._native.declare_function(self._function_name(decl), domain, result, decl._laws, unit)
        if decl._kind == "declared":
            self._declared[key] = decl
        return function

    def _function_name(self, decl: FuncDeclRef) -> str:
        name = _unused(decl._name, lambda it: it in self._names or _native.is_operator(it))
        self._names.add(name)
        return name

    def _sort_name(self, sort: SortRef, others: Iterable[str] = ()) -> str:
        return _unused(sort._name, lambda it: it in others or self._sort_named(it) is not None)

    def _sort_named(self, name: str) -> _native.Sort | None:
        try:
            return self._native.parse_sort(f"|{name}|")
        except (ParseError, UnicodeEncodeError):
            return None

    def _is_declared(self, sort: SortRef) -> bool:
        if sort not in self._sorts.native and (namesake := self._sort_named(sort._name)) is not None:
            self.our_sort(namesake)
        return sort in self._sorts.native

    def _declare_datatypes(self, first: DatatypeSortRef) -> None:
        """Declares it together with the datatypes in its fields, which may refer back to it."""
        group = [first]
        for datatype in group:
            for sort in (it for each in datatype._constructors for it in each.function._domain):
                if not isinstance(sort, DatatypeSortRef):
                    self.sort(sort)
                elif sort not in group and not self._is_declared(sort):
                    group.append(sort)
        group = [it for it in group if it not in self._sorts.native]

        def field(selector: FuncDeclRef) -> tuple[str, _native.Sort | int]:
            places = (at for at, it in enumerate(group) if it == selector._range)
            return self._function_name(selector), self._sorts.native.get(selector._range) or next(places)

        definitions: dict[str, list[tuple[str, list[tuple[str, _native.Sort | int]]]]] = {}
        for datatype in group:
            definitions[self._sort_name(datatype, definitions)] = [
                (self._function_name(it.function), list(map(field, it.selectors)))
                for it in datatype._constructors
            ]
        for datatype, handle in zip(
            group, self._native.declare_datatypes(list(definitions.items())), strict=True
        ):
            self._sorts.add(datatype, handle)
            self._pair_constructors(datatype, handle)

    def _learn_datatype(self, sort: _native.Sort) -> None:
        native = self._native
        constructors = [
            (native.declaration(function)[0], [native.declaration(it)[::2] for it in selectors])
            for function, _, selectors in native.constructors(sort)
        ]
        named = [
            (it, [(name, self._sort_repr(field)) for name, field in fields]) for it, fields in constructors
        ]
        datatype = outlined(self._sort_repr(sort), named)
        self._sorts.add(datatype, sort)
        for constructor, fields in constructors:
            datatype._define(constructor, [(name, self.our_sort(field)) for name, field in fields])
            self._names.update([constructor], (name for name, _ in fields))
        self._pair_constructors(datatype, sort)

    def _sort_repr(self, sort: _native.Sort) -> str:
        """What `repr` gives for our sort, which may not exist yet."""
        return bottom_up(sort, {}, self._sort_arguments, self._applied_sort_repr)

    def _applied_sort_repr(self, sort: _native.Sort, arguments: list[str]) -> str:
        kind, name, _ = self._native.shape(sort)
        if kind == "datatype" and (text := self._native.sort_text(sort)).startswith("("):
            return text
        return f"{name}({', '.join(arguments)})" if arguments else name

    def _pair_constructors(self, datatype: DatatypeSortRef, sort: _native.Sort) -> None:
        for ours, (function, tester, selectors) in zip(
            datatype._constructors, self._native.constructors(sort), strict=True
        ):
            for pair in zip(
                [ours.function, ours.tester, *ours.selectors], [function, tester, *selectors], strict=True
            ):
                self._functions.add(*pair)


def _unused(wanted: str, is_taken: Callable[[str], bool]) -> str:
    """Python allows any name, and one name for several things. SMT-LIB does not."""
    name = base = _UNSPELLABLE.sub("_", wanted)
    count = 0
    while is_taken(name):
        count += 1
        name = f"{base}!{count}"
    return name
