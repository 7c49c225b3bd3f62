"""Families of problems of any size. `python3 bench/families.py c1 12 12` prints one.

c1, c2 and c3 are the categories of section 7 of Conchon, Contejean and Iguernelala, "Canonized Rewriting
and Ground AC Completion Modulo Shostak Theories".
"""

import argparse
import inspect
from collections.abc import Callable
from itertools import combinations, pairwise
from random import Random

from identities import expansion, group, reversal
from problem import UNION, Problem, Term, nested, union

PRODUCT = {UNION: "(S S) S"}
SETS = {**PRODUCT, "single": "(Int) S"}
SUBSET_AXIOMS = [
    "(forall ((x S) (y S) (z S)) (=> (and (within x y) (within y z)) (within x z)))",
    "(forall ((x S) (y S) (z S)) (=> (within x y) (within x (union y z))))",
    "(forall ((x S) (y S) (z S)) (=> (within x y) (within (union x z) (union y z))))",
    "(forall ((x S)) (within x x))",
]


def exchange(
    problem: Problem, shared: list[Term], depth: int, symbol: str = UNION, sort: str = "S"
) -> Problem:
    """Products that share one factor, so that any two can exchange their other parts."""

    def product(*factors: Term) -> Term:
        return nested(symbol, factors)

    sets = []
    for index, factor in enumerate(shared):
        parts, whole = problem.row(f"a{index}_", depth, sort), problem.constant(f"b{index}", sort)
        problem.equate(product(factor, *parts), whole)
        sets.append((parts[::-1], whole))
    pairs = combinations(sets, 2)
    problem.goal = (
        "and",
        *(("=", product(*these, that), product(*those, this)) for (these, this), (those, that) in pairs),
    )
    return problem


def c1(hypotheses: int, depth: int) -> Problem:
    """Products alone."""
    problem = Problem("UFLIA", SETS)
    return exchange(problem, [("single", problem.constant("e", "Int"))] * hypotheses, depth)


def offsets(problem: Problem, hypotheses: int, depth: int) -> list[str]:
    """Products that share a factor if the counters that this gives are consecutive."""
    counters = problem.row("t", hypotheses, "Int")
    exchange(problem, [("single", ("-", it, str(offset))) for offset, it in enumerate(counters, 1)], depth)
    return counters


def c2(hypotheses: int, depth: int) -> Problem:
    """Products that overlap only by arithmetic."""
    problem = Problem("UFLIA", SETS)
    for counter, successor in pairwise(offsets(problem, hypotheses, depth)):
        problem.equate(("+", counter, "1"), successor)
    return problem


def ranges(hypotheses: int, depth: int) -> Problem:
    """Products that overlap only by a cycle of inequalities."""
    problem = Problem("UFLIA", SETS)
    counters = offsets(problem, hypotheses, depth)
    problem.hypotheses += [
        ("<", *pair) for pair in pairwise([*counters, ("+", counters[0], str(hypotheses))])
    ]
    return problem


def monomials(hypotheses: int, depth: int) -> Problem:
    """c1 on the multiplication of integers."""
    problem = Problem("QF_NIA")
    return exchange(problem, [problem.constant("e", "Int")] * hypotheses, depth, "*", "Int")


def unions(hypotheses: int, depth: int) -> Problem:
    """c1 on the union of finite sets."""
    problem = Problem("ALL")
    shared = ("set.singleton", problem.constant("e", "Int"))
    return exchange(problem, [shared] * hypotheses, depth, "set.union", "(Set Int)")


def queries(equations: int, checks: int) -> Problem:
    """Small goals, each in a scope of its own, over many equations."""
    problem, random = Problem("QF_UF", {"f": "(S) S", "g": "(S S) S"}), Random(0)
    orbit, others = problem.row("a", equations + 1), problem.row("b", equations)
    for point, image in pairwise(orbit):
        problem.equate(("f", point), image)
    for index in random.choices(range(equations), k=checks):
        point, image, other = orbit[index], orbit[index + 1], others[index]
        problem.queries.append(
            ("=>", ("=", other, point), ("=", ("g", ("f", other), point), ("g", image, other)))
        )
    return problem


def c3(hypotheses: int, depth: int) -> Problem:
    """Products, arithmetic and the axioms of subsets."""
    problem = Problem("UFLIA", {**SETS, "within": "(S S) Bool"}, hypotheses=[*SUBSET_AXIOMS])
    shift = problem.constant("e", "Int")
    inclusions: list[Term] = []
    for index in range(hypotheses):
        elements = problem.row(f"e{index}_", depth, "Int")
        plain, shifted = problem.constant(f"b{index}"), problem.constant(f"c{index}")
        problem.equate(union(*(("single", element) for element in elements)), plain)
        problem.equate(union(*(("single", ("+", shift, element)) for element in elements)), shifted)
        inclusions.append(
            ("within", shifted, union(union(plain, ("single", elements[-1])), ("single", shift)))
        )
    problem.equate(shift, "0")
    problem.goal = ("and", *inclusions)
    return problem


def splits(cases: int) -> Problem:
    """Case splits in which each branch needs a critical pair."""
    problem = Problem("UF", PRODUCT)
    goals: list[Term] = []
    for index in range(cases):
        a, b, c, d, *shared = problem.row(f"k{index}_", 6)
        branches = (("and", ("=", union(factor, a), b), ("=", union(c, factor), d)) for factor in shared)
        problem.hypotheses.append(("or", *branches))
        goals.append(("=", union(b, c), union(a, d)))
    problem.goal = ("and", *goals)
    return problem


def closure(equations: int) -> Problem:
    """Random equations of depth 3 over four constants and a binary symbol, from which little follows."""
    problem, random = Problem("QF_UF", {"g": "(S S) S"}, answer="sat"), Random(0)
    constants = problem.row("a", 4)

    def argument(depth: int) -> Term:
        return random.choice(constants) if depth == 0 or random.random() < 0.1 else application(depth)

    def application(depth: int) -> Term:
        return ("g", argument(depth - 1), argument(depth - 1))

    for _ in range(equations):
        problem.equate(application(3), application(3))
    problem.goal = ("=", *constants[:2])
    return problem


def cycles(length: int) -> Problem:
    """Two cycles of one function whose lengths differ by one, so that every point is fixed."""
    problem = Problem("QF_UF", {"f": "(S) S"})
    orbit = problem.row("a", length + 2)
    for point, image in pairwise(orbit):
        problem.equate(("f", point), image)
    for point in orbit[-2:]:
        problem.equate(point, orbit[0])
    problem.goal = ("=", orbit[length // 2], orbit[0])
    return problem


def linear(equations: int) -> Problem:
    """One recurrence under a free symbol, written in two ways."""
    problem = Problem("QF_UFLRA", {"f": "(Real) Real"})
    xs, ys = (problem.row(name, equations // 2 + 1, "Real") for name in "xy")
    for (x, next_x), (y, next_y) in zip(pairwise(xs), pairwise(ys), strict=True):
        problem.equate(next_x, ("+", ("f", x), x, "1"))
        problem.equate(("-", next_y, "1"), ("+", y, ("f", y)))
    problem.equate(xs[0], ys[0])
    problem.goal = ("=", xs[-1], ys[-1])
    return problem


def semigroup(generators: int, degree: int, seed: int) -> Problem:
    """Random relations of a commutative semigroup, to complete."""
    problem, random = Problem("UF", PRODUCT, answer="convergent"), Random(seed)
    constants = problem.row("g", generators)
    for _ in range(generators - 2):
        size = random.randint(2, degree)
        problem.equate(union(*random.choices(constants, k=size)), union(*random.choices(constants, k=size)))
    return problem


Family = Callable[..., Problem]
FAMILIES: list[Family] = [
    c1,
    c2,
    c3,
    ranges,
    monomials,
    unions,
    queries,
    splits,
    closure,
    cycles,
    linear,
    semigroup,
]
FAMILIES += [expansion, reversal, group]


def main() -> None:
    parser = argparse.ArgumentParser(description="Prints a benchmark problem as SMT-LIB.")
    commands = parser.add_subparsers(required=True, metavar="FAMILY")
    for family in FAMILIES:
        command = commands.add_parser(family.__name__, help=family.__doc__)
        command.set_defaults(family=family)
        for size in inspect.signature(family).parameters:
            command.add_argument(size, type=int)
    sizes = vars(parser.parse_args())
    print(sizes.pop("family")(**sizes).smtlib(), end="")


if __name__ == "__main__":
    main()
