"""Input near acx's limits, which is past Python's own, and calls that must be stopped."""

from fractions import Fraction

import pytest
from acx import *

x = Int("x")
S = DeclareSort("S")
a, b = Consts("a b", S)


def test_numbers_of_5000_digits_are_read_and_printed():
    digits, value = "9" * 5000, 10**5000 - 1
    assert IntVal(digits).as_long() == value
    assert RealVal(f"-1/{digits}").as_fraction() == Fraction(-1, value)
    assert RealVal(f"0.{digits}").as_fraction() == Fraction(value, value + 1)
    assert repr(x + value) == f"x + {digits}"
    f, numbers = Function("f", IntSort(), RealSort()), Const("numbers", SetSort(IntSort()))
    model = solve(x == value, f(x) * value == 1, numbers == {value})
    assert (model[x], model[numbers]) == (value, {value})
    assert repr(model).count(digits) == 4
    with pytest.raises(SortError, match=digits):
        Not(x + value)


def test_a_numeral_past_the_limit_is_an_error_that_names_it():
    with pytest.raises(ParseError, match="limit of 100000 digits"):
        Solver().from_string(f"(assert (< 0 {'9' * 100_001}))")


def nested(depth, innermost):
    for _ in range(depth):
        innermost = SetSort(innermost)
    return innermost


def test_a_sort_nested_999_deep_is_compared_printed_and_used():
    sort = nested(999, S)
    assert sort == nested(999, S) != nested(999, IntSort())
    assert sort in {nested(999, S)}
    assert repr(sort) == "Set(" * 999 + "S" + ")" * 999
    s = Solver()
    s.add(Not(Const("v", sort) == Const("w", sort)))
    assert parse_smt2_string(s.to_smt2()) == s.assertions()
    with pytest.raises(DeclarationError, match="limit of 1000 "):
        s.add(Const("v", nested(3, sort)) == Const("w", nested(3, sort)))


def test_sorts_over_two_datatypes_of_one_name_differ():
    first, second = Datatype("T"), Datatype("T")
    first.declare("one")
    second.declare("other")
    assert nested(2, first.create()) != nested(2, second.create())


def test_a_text_may_have_escaped_bytes_but_no_other_surrogate():
    s = Solver()
    s.from_string(b"; \xe9\n(assert false)".decode(errors="surrogateescape"))
    assert s.check() == unsat
    with pytest.raises(ParseError, match="line 2, column 3: a lone surrogate"):
        s.from_string("\n; \ud800")
    assert solve(Const("\udce9", DeclareSort("\ud800")) != Const("_", DeclareSort("\ud800")))


def test_an_alt_ergo_file_is_refused_by_name(tmp_path):
    path = tmp_path / "goal.ae"
    path.write_text("goal g: true")
    with pytest.raises(AcxError, match="acx convert"):
        parse_smt2_file(path)


def test_a_time_out_ends_completion_and_normalisation():
    m = Function("m", S, S, S, laws="assoc")
    braid = m(a, b, a) == m(b, a, b)
    with pytest.raises(GaveUp, match="timeout"):
        complete(braid, timeout=1e-6)
    with pytest.raises(GaveUp, match="timeout"):
        normalize(m(a, b), braid, timeout=1e-6)
