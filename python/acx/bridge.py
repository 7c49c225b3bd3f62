"""Carries terms to one native solver and back."""

from . import _native
from .inspection import bottom_up
from .symbols import Symbols
from .terms import ExprRef, FuncDeclRef, make, number, quantifier, split, standard

#: A native term, with the number of variables bound around it.
Placed = tuple[_native.Term, int]


class Bridge:
    def __init__(self) -> None:
        self.native = _native.Solver()
        self.symbols = Symbols(self.native, self.term)
        self._exported: dict[ExprRef, _native.Term] = {}
        self._imported: dict[Placed, ExprRef] = {}

    def term(self, term: ExprRef) -> _native.Term:
        return bottom_up(term, self._exported, lambda it: it._parts, self._export)

    def our_term(self, term: _native.Term) -> ExprRef:
        return bottom_up((term, 0), self._imported, self._parts, self._import)

    def read(self, text: bytes) -> None:
        try:
            self.native.merge(text)
        finally:
            self.symbols.note_declarations()

    def _export(self, term: ExprRef, parts: list[_native.Term]) -> _native.Term:
        decl = term._decl
        if decl._kind == "standard":
            return self.native.build(decl._name, self.symbols.sort(decl._range), parts)
        if decl._number is not None:
            return self.native.number(decl._number, self.symbols.sort(decl._range))
        if decl._kind == "quantifier":
            variables, *lengths = decl._counts
            patterns = split(parts[variables + 1 :], lengths)
            return self.native.quantify(decl._name == "ForAll", parts[:variables], parts[variables], patterns)
        return self.native.apply(self.symbols.function(decl), parts)

    def _parts(self, placed: Placed) -> list[Placed]:
        term, depth = placed
        (kind, head), parts = self.native.head(term), self.native.arguments(term)
        if kind == "forall":
            parts += [it for pattern in self.native.patterns(term) for it in pattern]
            depth += len(head)
        elif kind == "function" and self.symbols.our_function(head)._laws[0]:
            # A product nests to the left, and is written flat.
            last_factors = []
            while self.native.head(parts[0]) == (kind, head):
                last_factors.append(parts[1])
                parts = self.native.arguments(parts[0])
            parts += reversed(last_factors)
        return [(part, depth) for part in parts]

    def _import(self, placed: Placed, parts: list[ExprRef]) -> ExprRef:
        term, depth = placed
        (kind, head), sort = self.native.head(term), self.symbols.our_sort(self.native.sort(term))
        match kind:
            case "standard":
                return standard(head, parts, sort)
            case "number":
                return number(head, sort)
            case "function":
                return make(self.symbols.our_function(head), parts)
            case "element":
                return make(self.symbols.our_function(self.native.functions_in([term])[0]))
            case "variable":
                return make(FuncDeclRef("variable", f"?x{depth - 1 - head}", (), sort))
            case "forall":
                sorts = enumerate(map(self.symbols.our_sort, head), depth)
                variables = [make(FuncDeclRef("variable", f"?x{level}", (), it)) for level, it in sorts]
                patterns = split(parts[1:], [len(it) for it in self.native.patterns(term)])
                return quantifier("ForAll", variables, parts[0], patterns)
