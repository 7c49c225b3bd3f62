"""Benchmark problems, and their text for each solver."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

# A constant or numeral, or a symbol with its arguments.
Term = str | tuple["Term", ...]

UNION = "union"
# The variables of laws and rules.
VARIABLES = ("x", "y", "z")

# Terms are nested as deep as a product is long.
sys.setrecursionlimit(20_000)


def smt(term: Term) -> str:
    return term if isinstance(term, str) else f"({' '.join([smt(part) for part in term])})"


def maude(term: Term) -> str:
    return term if isinstance(term, str) else f"{term[0]}({', '.join([maude(part) for part in term[1:]])})"


def nested(symbol: str, arguments: Sequence[Term]) -> Term:
    """A binary symbol on many arguments, nested to the right."""
    term = arguments[-1]
    for argument in reversed(arguments[:-1]):
        term = (symbol, argument, term)
    return term


def union(*factors: Term) -> Term:
    return nested(UNION, factors)


def axiom(left: Term, right: Term) -> str:
    equation = smt(("=", left, right))
    bound = " ".join(f"({name} S)" for name in VARIABLES if re.search(rf"\b{name}\b", equation))
    return f"(forall ({bound}) {equation})" if bound else equation


def laws(f: str) -> list[str]:
    return [axiom((f, (f, "x", "y"), "z"), (f, "x", (f, "y", "z"))), axiom((f, "x", "y"), (f, "y", "x"))]


def monomial(product: Term) -> str:
    return product if isinstance(product, str) else "*".join(map(monomial, product[1:]))


@dataclass
class Problem:
    """A goal to prove from hypotheses, or without a goal, equations to complete.

    The symbols `ac` are associative and commutative on the sort S. Their laws are spelt out for all.
    """

    logic: str
    functions: dict[str, str] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    hypotheses: list[Term] = field(default_factory=list)
    goal: Term | None = None
    answer: str = "unsat"
    ac: tuple[str, ...] = (UNION,)
    # Equations over VARIABLES.
    rules: list[tuple[Term, Term]] = field(default_factory=list)
    # Goals that are checked one by one, each in a scope of its own.
    queries: list[Term] = field(default_factory=list)

    def constant(self, name: str, sort: str = "S") -> str:
        self.constants[name] = sort
        return name

    def row(self, prefix: str, length: int, sort: str = "S") -> list[str]:
        return [self.constant(f"{prefix}{index}", sort) for index in range(length)]

    def equate(self, left: Term, right: Term) -> None:
        self.hypotheses.append(("=", left, right))

    def smtlib(self) -> str:
        lines = [f"(set-logic {self.logic})", "(declare-sort S 0)"]
        lines += (f"(declare-fun {name} {typing})" for name, typing in self.functions.items())
        lines += (f"(declare-fun {name} () {sort})" for name, sort in self.constants.items())
        formulas: list[Term] = [law for symbol in self.ac if symbol in self.functions for law in laws(symbol)]
        formulas += [*(axiom(*rule) for rule in self.rules), *self.hypotheses]
        formulas += [("not", self.goal)] if self.goal else []
        lines += (f"(assert {smt(formula)})" for formula in formulas)
        lines += (f"(push 1) (assert (not {smt(query)})) (check-sat) (pop 1)" for query in self.queries)
        return "\n".join([*lines, "(check-sat)\n" if self.goal else ""])

    def maude(self) -> str:
        """Reduces both sides of the goal by the rules, and compares them."""
        lines = ["set show command off .", "fmod RULES is sort S .", f"vars {' '.join(VARIABLES)} : S ."]
        lines += (f"op {name} : -> S ." for name in self.constants)
        for name, typing in self.functions.items():
            domain = typing[1 : typing.index(")")]
            lines.append(f"op {name} : {domain} -> S {'[assoc comm]' if name in self.ac else ''} .")
        lines += (f"eq {maude(left)} = {maude(right)} ." for left, right in self.rules)
        sides = " == ".join(maude(side) for side in (self.goal or ())[1:])
        return "\n".join([*lines, "endfm", f"reduce {sides} .", "quit\n"])

    def singular(self) -> str:
        """Prints the size of the reduced Groebner basis, in the order that `acx complete` uses."""
        binomials = (" - ".join(map(monomial, equation[1:])) for equation in self.hypotheses)
        return "\n".join(
            [
                f"ring semigroup = 32003, ({', '.join(reversed(self.constants))}), Dp;",
                f"ideal relations = {', '.join(binomials)};",
                "option(redSB);",
                "size(std(relations));",
                "exit;\n",
            ]
        )
