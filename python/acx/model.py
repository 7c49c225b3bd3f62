"""Models, and their values as Python's own."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from . import _native
from .bridge import Bridge
from .inspection import subterms
from .sorts import INT
from .terms import ExprRef, FuncDeclRef, Operand, QuantifierRef, term_of


class ModelRef:
    """The model of one check. It keeps its values when the solver goes on.

    A value is a `bool`, an `int`, a `Fraction`, a `frozenset`, or a `Counter` for a bag. That of an array, a
    datatype or a declared sort is a term. Iterating gives the functions and constants of the assertions.
    """

    def __init__(self, bridge: Bridge, native: _native.Model) -> None:
        self._bridge, self._native = bridge, native

    def eval(self, term: Operand, model_completion: bool = True) -> Any:
        """The value of any term. A constant that no assertion mentions has some value too."""
        return _python_value(self.eval_term(term))

    evaluate = eval

    def eval_term(self, term: Operand) -> ExprRef:
        """The value as a term, whatever its sort."""
        bridge = self._bridge
        return bridge.our_term(bridge.native.evaluate(self._native, bridge.term(term_of(term))))

    def decls(self) -> list[FuncDeclRef]:
        functions = self._bridge.native.functions_in(self._native.formulas())
        return [self._bridge.symbols.our_function(it) for it in functions]

    def sexpr(self) -> str:
        """The model as `get-model` prints it."""
        return self._bridge.native.model_text(self._native)

    def __getitem__(self, key: ExprRef | FuncDeclRef | int) -> Any:
        if isinstance(key, int):
            return self.decls()[key]
        if isinstance(key, FuncDeclRef):
            return FuncInterp(self, key) if key.arity() else self.eval(key())
        return self.eval(key)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __len__(self) -> int:
        return len(self.decls())

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        values = ((it, self[it] if it.arity() else _value_text(self.eval_term(it()))) for it in self)
        return f"[{', '.join(f'{decl} = {value}' for decl, value in values)}]"

    def _applications(self, decl: FuncDeclRef) -> list[ExprRef]:
        symbols, formulas = self._bridge.symbols, map(self._bridge.our_term, self._native.formulas())
        known = symbols.our_function(symbols.function(decl))
        ground = subterms(formulas, lambda it: () if isinstance(it, QuantifierRef) else it._parts)
        return [term for term in ground if term._decl == known]


class FuncInterp:
    """A function in a model. Call it on values or terms."""

    def __init__(self, model: ModelRef, decl: FuncDeclRef) -> None:
        self._model, self._decl = model, decl

    def __call__(self, *arguments: Operand) -> Any:
        return self._model.eval(self._decl(*arguments))

    def as_list(self) -> list[list[Any]]:
        """The arguments and then the result, for each application in the assertions outside quantifiers."""
        return [list(map(_python_value, row)) for row in self._rows()]

    def _rows(self) -> Iterable[tuple[ExprRef, ...]]:
        applications = self._model._applications(self._decl)
        return dict.fromkeys(tuple(map(self._model.eval_term, [*it._parts, it])) for it in applications)

    def __repr__(self) -> str:
        rows = (
            f"({', '.join(map(_value_text, row[:-1]))}) -> {_value_text(row[-1])}" for row in self._rows()
        )
        return f"[{', '.join([*rows, '...'])}]"


def _python_value(value: ExprRef) -> Any:
    sort = value.sort()
    if sort._is("Bool"):
        return bool(value)
    if sort._is("Int", "Real"):
        return value.as_long() if sort == INT else value.as_fraction()
    if not sort._is("Set", "Bag"):
        return value
    parts = subterms([value], lambda it: [part for part in it._parts if part.sort() == sort])
    if sort._is("Set"):
        return frozenset(_element(it) for part in parts for it in part._parts if it.sort() != sort)
    return Counter({_element(it.arg(0)): it.arg(1).as_long() for it in parts if it._is("bag")})


def _value_text(value: ExprRef) -> str:
    try:
        return str(_python_value(value))
    except ValueError:  # Python does not print so long a number.
        return repr(value)


def _element(value: ExprRef) -> Any:
    """A `Counter` cannot be an element."""
    return value if value.sort()._is("Bag") else _python_value(value)
