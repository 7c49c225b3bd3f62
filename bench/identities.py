"""Identities that follow from rewrite rules modulo AC, for acx as axioms and for Maude as equations."""

from itertools import product
from random import Random

from problem import UNION, Problem, Term, nested, union

BINARY, UNARY = "(S S) S", "(S) S"


def expansion(factors: int) -> Problem:
    """A product of binomials in a semiring, and the sum of all its monomials."""
    problem, random = Problem("UF", {UNION: BINARY, "times": BINARY}, ac=(UNION, "times")), Random(0)
    problem.rules = [(("times", "x", union("y", "z")), union(("times", "x", "y"), ("times", "x", "z")))]
    binomials = list(zip(problem.row("a", factors), problem.row("b", factors), strict=True))
    monomials = [nested("times", random.sample(choice, factors)) for choice in product(*binomials)]
    random.shuffle(monomials)
    problem.goal = ("=", nested("times", [union(*pair) for pair in binomials]), union(*monomials))
    return problem


def reversal(length: int) -> Problem:
    """The total of a list that is reversed by appending, and the sum of its items in another order."""
    problem = Problem(
        "UF", {UNION: BINARY, "cons": BINARY, "append": BINARY, "reverse": UNARY, "total": UNARY}
    )
    zero, nil, items = problem.constant("zero"), problem.constant("nil"), problem.row("e", length)
    longer = ("cons", "x", "y")
    problem.rules = [
        (union("x", zero), "x"),
        (("append", nil, "z"), "z"),
        (("append", longer, "z"), ("cons", "x", ("append", "y", "z"))),
        (("reverse", nil), nil),
        (("reverse", longer), ("append", ("reverse", "y"), ("cons", "x", nil))),
        (("total", nil), zero),
        (("total", longer), union("x", ("total", "y"))),
    ]
    problem.goal = (
        "=",
        ("total", ("reverse", nested("cons", [*items, nil]))),
        union(*Random(0).sample(items, length)),
    )
    return problem


def group(generators: int) -> Problem:
    """A sum with nested negations in an abelian group, in which all generators but one cancel."""
    problem, random = Problem("UF", {UNION: BINARY, "minus": UNARY}), Random(0)
    zero, names = problem.constant("zero"), problem.row("e", generators)
    problem.rules = [
        (union("x", zero), "x"),
        (union("x", ("minus", "x")), zero),
        (("minus", zero), zero),
        (("minus", ("minus", "x")), "x"),
        (("minus", union("x", "y")), union(("minus", "x"), ("minus", "y"))),
    ]

    def total(signed: list[tuple[int, str]]) -> Term:
        if len(signed) == 1:
            [(sign, name)] = signed
            return name if sign > 0 else ("minus", name)
        outer, cut = random.choice([1, -1]), random.randrange(1, len(signed))
        inner = [(outer * sign, name) for sign, name in signed]
        both = union(total(inner[:cut]), total(inner[cut:]))
        return both if outer > 0 else ("minus", both)

    summands = [(1, name) for name in names] + [(-1, name) for name in names[1:]]
    problem.goal = ("=", total(random.sample(summands, len(summands))), names[0])
    return problem
