"""Building, printing and inspecting terms."""

import copy
import doctest
import pickle
from fractions import Fraction

import acx
import pytest
from acx import *

x, y = Ints("x y")
r = Real("r")
p, q = Bools("p q")
a = Array("a", IntSort(), IntSort())
A, B = Consts("A B", SetSort(IntSort()))
M = Const("M", BagSort(IntSort()))
S = DeclareSort("S")
s = Const("s", S)
f = Function("f", IntSort(), IntSort())


def test_the_package_has_an_example_that_runs():
    assert doctest.testmod(acx) == (0, 4)


@pytest.mark.parametrize(
    "text",
    [
        "x - (y - 1)*-2 <= x%3",
        "(x == y) == p",
        "-(x + y)/2 != Abs(x)",
        "If(p, ToReal(x), r) > r",
        "Implies(And(p, Not(q)), Or(Xor(p, q), Distinct(x, y, 1)))",
        "Store(K(IntSort(), 0), x, a[y])[1]",
        "(A | B) & A - Singleton(x) <= EmptySet(IntSort())",
        "(M + BagOf(x, 2))[y]",
        "ForAll([x, y], Exists([r], ToInt(r) == f(x)))",
    ],
)
def test_a_term_prints_as_it_is_written(text):
    assert repr(eval(text)) == text.replace("IntSort()", "Int")


def test_terms_built_alike_are_one_object():
    assert f(x + 1) is f(Int("x") + 1) is copy.deepcopy(f(x + 1)) is pickle.loads(pickle.dumps(f(x + 1)))
    assert Int("x") is not Real("x")
    assert {x + 1: "found"}[x + 1] == "found"
    assert x in [y, x] and x not in [y, None]


def test_a_term_can_be_taken_apart():
    term = Implies(p, f(x) > 2)
    assert is_implies(term) and isinstance(term, BoolRef) and term.sort() == BoolSort()
    application, two = term.arg(1).children()
    assert (application.decl(), application.decl().name(), two.as_long()) == (f, "f", 2)
    assert term.sexpr() == "(or (not p) (> (f x) 2))"
    bound = ForAll([x, y], term, patterns=[MultiPattern(f(x), f(y)), f(x + y)])
    assert (bound.variables(), bound.body(), bound.patterns()) == ([x, y], term, [[f(x), f(y)], [f(x + y)]])


def test_numbers_are_exact():
    assert (r + 0.1).arg(1).as_fraction() == Fraction(1, 10)
    assert (x + Fraction(1, 2)).sort() == RealSort()
    assert solve(x == 10**50 + 1, 3 * r == x)[r] == Fraction(10**50 + 1, 3)
    assert solve(x == -7).eval(x / 2) == -4
    assert solve(Sum(p, q) == 2)[q] is True


def test_substitution_spares_bound_variables_and_captures_none():
    assert substitute(x + y, (x, y), (y, 1)) is y + 1
    assert substitute(Exists([x], x == 1), (x, 2)).body().arg(0).decl().name().startswith("x!")
    body = substitute(ForAll([x], f(x) == y), (y, x)).body()
    assert body.arg(1) is x and body.arg(0).arg(0) is not x


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: x + s, "has sort S instead of Int or Real"),
        (lambda: x == s, "has sort S instead of Int"),
        (lambda: f(r), "argument 1 of f has sort Real instead of Int"),
        (lambda: f(x, y), "takes 1 argument"),
        (lambda: And(p, x), "an argument of And has sort Int"),
        (lambda: r % 2, "takes terms of sort Int, not Real"),
        (lambda: A * B, "not Set"),
        (lambda: x[0], "no sort of arrays"),
        (lambda: x + "1", "is no term"),
        (lambda: r + float("nan"), "is no term"),
        (lambda: 0 < x < 2, "no truth value"),
        (lambda: bool(unsat), "no truth value"),
        (lambda: ForAll([x + 1], p), "cannot bind"),
        (lambda: Const("c", int), "expected a sort"),
        (lambda: Function("u", S, S, laws="ac"), "two arguments"),
        (lambda: Function("u", S, S, S, laws="distributive"), "no law"),
        (lambda: Datatype("Empty").create(), "needs a constructor"),
    ],
)
def test_misuse_names_its_cause(build, cause):
    with pytest.raises(AcxError, match=cause):
        build()


def test_a_deep_term_is_built_proved_printed_and_dropped():
    deep = x
    for _ in range(20_000):
        deep = f(deep)
    assert repr(deep).startswith("f(f(") and substitute(deep, (x, y)) is not deep
    assert prove(deep == x, f(x) == x)


def test_a_shared_term_costs_its_size_as_a_graph():
    g, tower = Function("g", IntSort(), IntSort(), IntSort()), x
    for _ in range(100):
        tower = g(tower, tower)
    assert repr(tower).endswith("...")
    assert prove(f(tower) == 0, ForAll([y], f(y) == 0 * tower))
    assert prove(tower == x, g(x, x) == x)
