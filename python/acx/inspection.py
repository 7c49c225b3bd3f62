"""Questions about a term, and substitution."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeGuard, TypeVar

from .declarations import FreshConst
from .terms import ArithRef, BoolRef, ExprRef, Operand, QuantifierRef, fitted, make

Node = TypeVar("Node", bound=Hashable)
Image = TypeVar("Image")


def bottom_up(
    root: Node,
    images: dict[Node, Image],
    parts: Callable[[Node], Sequence[Node]],
    combine: Callable[[Node, list[Image]], Image],
) -> Image:
    """Maps a term from its leaves up, however deep it is. `images` has what is known, and gains the rest."""
    stack: list[tuple[Node, Sequence[Node] | None]] = [(root, None)]
    while stack:
        node, below = stack.pop()
        if below is not None:
            images[node] = combine(node, [images[part] for part in below])
        elif node not in images:
            below = parts(node)
            stack += [(node, below), *((part, None) for part in reversed(below))]
    return images[root]


def subterms(roots: Iterable[ExprRef], parts: Callable[[ExprRef], Sequence[ExprRef]]) -> list[ExprRef]:
    """Each subterm once, after its parts."""
    seen: dict[ExprRef, None] = {}
    for root in roots:
        bottom_up(root, seen, parts, lambda _term, _parts: None)
    return list(seen)


def substitute(term: ExprRef, *pairs: tuple[ExprRef, Operand] | list[tuple[ExprRef, Operand]]) -> ExprRef:
    """Replaces each first term by the second, all at once. Bound variables are not replaced or captured."""
    listed = [pair for it in pairs for pair in (it if isinstance(it, list) else [it])]
    images = {old: fitted(new, old.sort(), f"the replacement of {old}") for old, new in listed}
    involved = set(subterms([*images, *images.values()], lambda it: it._parts))

    def parts(term: ExprRef) -> Sequence[ExprRef]:
        if not isinstance(term, QuantifierRef):
            return term._parts
        renaming = [
            (it, FreshConst(it.sort(), it.decl().name())) for it in term.variables() if it in involved
        ]
        return [substitute(part, [*renaming]) for part in term._parts] if renaming else term._parts

    return bottom_up(term, images, parts, lambda it, parts: make(it._decl, parts))


def is_expr(value: object) -> TypeGuard[ExprRef]:
    return isinstance(value, ExprRef)


def is_bool(value: object) -> TypeGuard[BoolRef]:
    return isinstance(value, BoolRef)


def is_arith(value: object) -> TypeGuard[ArithRef]:
    return isinstance(value, ArithRef)


def is_quantifier(value: object) -> TypeGuard[QuantifierRef]:
    return isinstance(value, QuantifierRef)


def is_app(value: object) -> bool:
    return is_expr(value) and not is_quantifier(value)


def is_const(value: object) -> bool:
    """Whether it is a term without arguments, a number included."""
    return is_expr(value) and not value._parts


def is_true(value: object) -> bool:
    """Whether it is the term `True`, or Python's."""
    return value is True or (is_expr(value) and value._is("true"))


def is_false(value: object) -> bool:
    return value is False or (is_expr(value) and value._is("false"))


def _has_head(name: str) -> Callable[[object], bool]:
    return lambda value: is_expr(value) and value._is(name)


is_not, is_and, is_or, is_implies, is_eq = map(_has_head, ("not", "and", "or", "=>", "="))
