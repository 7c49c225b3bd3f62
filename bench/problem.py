"""Benchmark problems, and their text for each solver."""

from dataclasses import dataclass, field

# A constant or numeral, or a symbol with its arguments.
Term = str | tuple["Term", ...]

UNION = "union"
LAWS = [
    "(forall ((x S) (y S) (z S)) (= (union (union x y) z) (union x (union y z))))",
    "(forall ((x S) (y S)) (= (union x y) (union y x)))",
]


def smt(term: Term) -> str:
    return term if isinstance(term, str) else f"({' '.join(map(smt, term))})"


def union(*factors: Term) -> Term:
    """A product, nested to the right."""
    return factors[0] if len(factors) == 1 else (UNION, factors[0], union(*factors[1:]))


def monomial(product: Term) -> str:
    return product if isinstance(product, str) else "*".join(map(monomial, product[1:]))


@dataclass
class Problem:
    """A goal to prove from hypotheses, or without a goal, equations to complete.

    `union` is associative and commutative on the sort S. Its laws are spelt out, for every solver alike.
    """

    logic: str
    functions: dict[str, str] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    hypotheses: list[Term] = field(default_factory=list)
    goal: Term | None = None
    answer: str = "unsat"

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
        formulas = [*(LAWS if UNION in self.functions else []), *self.hypotheses]
        formulas += [("not", self.goal)] if self.goal else []
        lines += (f"(assert {smt(formula)})" for formula in formulas)
        return "\n".join([*lines, "(check-sat)\n" if self.goal else ""])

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
