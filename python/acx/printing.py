"""Terms as the Python that would build them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from .terms import ExprRef, QuantifierRef

#: Terms share their parts, so the text of one can be exponentially long.
LONGEST = 100_000
COMPARISON, UNION, INTERSECTION, SUM, PRODUCT, NEGATION, ATOM = range(7)

INFIX = {
    "=": (" == ", COMPARISON),
    "distinct": (" != ", COMPARISON),
    **{name: (f" {name} ", COMPARISON) for name in ("<", "<=", ">", ">=")},
    **dict.fromkeys(("set.subset", "bag.subbag"), (" <= ", COMPARISON)),
    **dict.fromkeys(("set.union", "bag.union_max"), (" | ", UNION)),
    **dict.fromkeys(("set.inter", "bag.inter_min"), (" & ", INTERSECTION)),
    **dict.fromkeys(("+", "bag.union_disjoint"), (" + ", SUM)),
    **dict.fromkeys(("-", "set.minus", "bag.difference_subtract"), (" - ", SUM)),
    "*": ("*", PRODUCT),
    "/": ("/", PRODUCT),
    "div": ("/", PRODUCT),
    "mod": ("%", PRODUCT),
}
CALLS = {
    **{
        name: name.capitalize()
        for name in ("true", "false", "not", "and", "or", "xor", "distinct", "abs", "store")
    },
    "=>": "Implies",
    "ite": "If",
    "to_real": "ToReal",
    "to_int": "ToInt",
    "is_int": "IsInt",
    "set.singleton": "Singleton",
    "set.member": "IsMember",
    "bag.member": "IsMember",
    "bag": "BagOf",
}
#: The calls whose first argument is a sort.
SORTED_CALLS = {"const": "K", "set.empty": "EmptySet", "bag.empty": "EmptyBag"}

#: A text, or a term with the least precedence that it may have without parentheses.
Piece = str | tuple["ExprRef", int]


def term_text(root: ExprRef) -> str:
    texts: list[str] = []
    stack: list[Piece] = [(root, COMPARISON)]
    length = 0
    while stack:
        piece = stack.pop()
        if length > LONGEST:
            return "".join(texts) + "..."
        if isinstance(piece, str):
            texts.append(piece)
            length += len(piece)
        else:
            pieces, precedence = _pieces(piece[0])
            stack += reversed(pieces if precedence >= piece[1] else ["(", *pieces, ")"])
    return "".join(texts)


def _pieces(term: ExprRef) -> tuple[list[Piece], int]:
    decl, parts = term._decl, term._parts
    if decl._number is not None:
        return [
            decl.name()
        ], PRODUCT if decl._number.denominator > 1 else NEGATION if decl._number < 0 else ATOM
    if decl._kind == "quantifier":
        bound = cast("QuantifierRef", term)
        return [f"{decl._name}([", *_listed(bound.variables()), "], ", (bound.body(), COMPARISON), ")"], ATOM
    if term._is("-") and len(parts) == 1:
        return ["-", (parts[0], ATOM)], NEGATION
    if term._is("select", "bag.count"):
        whole, index = parts if term._is("select") else parts[::-1]
        return [(whole, ATOM), "[", (index, COMPARISON), "]"], ATOM
    if term._is(*SORTED_CALLS):
        return [
            f"{SORTED_CALLS[decl._name]}({term.sort().domain()}{', ' * len(parts)}",
            *_listed(parts),
            ")",
        ], ATOM
    if term._is(*INFIX) and (len(parts) == 2 or (len(parts) > 2 and not term._is("distinct"))):
        operator, precedence = INFIX[decl._name]
        first: Piece = (parts[0], max(precedence, UNION))
        return [first, operator, *_listed(parts[1:], operator, precedence + 1)], precedence
    name = CALLS.get(decl._name, decl._name) if decl._kind == "standard" else decl._name
    return [f"{name}(", *_listed(parts), ")"] if parts else [name], ATOM


def _listed(terms: Sequence[ExprRef], separator: str = ", ", precedence: int = COMPARISON) -> list[Piece]:
    pieces: list[Piece] = []
    for term in terms:
        pieces += [separator, (term, precedence)]
    return pieces[1:]
