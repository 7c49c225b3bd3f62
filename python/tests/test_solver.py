"""Scopes, cores, certificates, text, and threads."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
import z3
from acx import *

x, y = Ints("x y")
S = DeclareSort("S")
a, b, c, e = Consts("a b c e", S)
u = Function("u", S, S, S, laws="ac")


def test_a_model_outlives_its_scope():
    s = Solver()
    s += x > 0
    with s:
        s.add(x < 2)
        assert s.check() == sat
        model = s.model()
    s.add(x > 5)
    assert (s.check(), model[x], s.assertions()) == (sat, 1, [x > 0, x > 5])
    with pytest.raises(AcxError, match="0 are open"):
        s.pop()


def test_all_solutions_are_found_as_in_z3py():
    s, found = Solver(), set()
    s.add(x >= 0, y >= 0, x + y == 2)
    while s.check() == sat:
        m = s.model()
        found.add((m[x], m[y]))
        s.add(Or([d() != m[d] for d in m]))
    assert found == {(0, 2), (1, 1), (2, 0)}


def test_a_function_has_values():
    f = Function("f", S, IntSort())
    m = solve(f(a) == 1, f(u(b, c)) == 2)
    assert (m[f](m[a]), m[f](u(c, b))) == (1, 2)
    assert m[f].as_list() == [[m[a], 1], [m.eval(u(c, b)), 2]]
    assert "(define-fun f " in m.sexpr()


def test_a_core_has_trackers_and_assumptions():
    s = Solver()
    s.assert_and_track(x > 0, "positive")
    with s:
        s.assert_and_track(x < 0, "negative")
        assert s.check() == unsat
    s.assert_and_track(y > 0, "idle")
    s.add(y < 9, x == x)
    assert s.check(x < 0) == unsat
    assert s.unsat_core() == [Bool("positive"), x < 0]
    assert s.used_assertions() == [Implies(Bool("positive"), x > 0)]
    with pytest.raises(AcxError, match="no model"):
        s.model()


def test_a_faulty_formula_asserts_nothing():
    s = Solver()
    with pytest.raises(SortError):
        s.add(False, x)
    assert s.check() == sat


def test_laws_are_those_stated():
    union = Function("union", S, S, S, laws=["ac", "idem"], unit=e)
    assert prove(union(a, e, b, a) == union(b, a))
    assert prove(u(a, a) == a).counterexample
    with pytest.raises(DeclarationError, match="other laws"):
        prove(u(a, b) == Function("u", S, S, S, laws="comm")(a, b))


def test_any_name_is_one_symbol():
    names = ["and", "div", "true", "", "@t1", "a|b", "a_b", "x) (assert false", "λ\n", "x"]
    constants = [*Ints(names), Real("x")]
    model = solve([constant == value for value, constant in enumerate(constants)], x / 2 == 4)
    assert [model[constant] for constant in constants] == list(range(len(constants)))
    assert solve(Const("n", DeclareSort("Int")) != Const("m", DeclareSort("Int"))) is not None


def test_a_certificate_is_saved_and_a_damaged_one_rejected(tmp_path):
    path = tmp_path / "proof.bin"
    prove(x < 2, x < 1).certificate.save(path)
    assert Certificate.load(path).verify() == "unsat"
    with pytest.raises(Rejected, match="another problem"):
        Certificate.load(path).verify("(check-sat)")
    for data in (b"", path.read_bytes()[:-1], path.read_bytes().replace(b"(< x 1)", b"(< x 3)")):
        with pytest.raises(Rejected):
            Certificate(data).verify()


def test_normal_forms_are_certified():
    s = Solver()
    s.add(u(a, b) == a)
    assert s.normalize(u(b, c, b, a)) is s.normalize(u(c, a))
    assert (s.complete(), s.certificate().verify()) == ([(u(a, b), a)], "convergent")
    with pytest.raises(AcxError, match="inconsistent"):
        complete(x == 1, x == 2)


def test_axioms_rewrite_from_left_to_right_with_a_certificate():
    f, s = Function("f", S, S), Solver()
    with s:
        s.add(False)
    s.add(ForAll([c], f(c) == u(c, c)), a != b)
    assert s.normalize(f(a), axioms=True) is u(a, a)
    assert s.certificate().verify() == "unsat"
    assert normalize(u(a, a), axioms=[ForAll([c], u(c, c) == f(c))]) is f(a)
    with pytest.raises(GaveUp, match=r"by \(forall"):
        normalize(f(a), axioms=[ForAll([c], f(c) == f(f(c)))])


def test_text_goes_from_z3_and_back():
    theirs, n, f = z3.Solver(), z3.Int("x"), z3.Function("f", z3.IntSort(), z3.IntSort())
    theirs.add(
        z3.ForAll([n], f(n) > n, patterns=[f(n)]), (n + 1) * 2 == f(n + 1) + f(n + 1), z3.BitVec("v", 4) == 3
    )
    s = Solver()
    s.add(x != 7, u(a, b) == u(b, c))
    s.from_string(theirs.to_smt2())
    assert (s.check(), s.certificate().verify()) == (unsat, "unsat")
    assert prove(False, parse_smt2_string(theirs.to_smt2()))
    back = z3.Solver()
    back.from_string(s.to_smt2())
    assert back.check() == z3.unsat


def test_a_text_and_python_share_their_symbols(tmp_path):
    path = tmp_path / "saved.smt2"
    text = "(declare-sort S 0)\r\n(declare-const a S) (declare-datatype P ((p (n Int)))) (declare-const q P)"
    path.write_text(text + "(assert (= (n q) 4))", encoding="utf-16")
    P = Datatype("P")
    P.declare("p", ("n", IntSort()))
    P = P.create()
    s = Solver()
    s.from_file(path)
    s.add(a == b)
    assert s.check() == sat
    assert s.model()[Const("q", P)] is P.p(4)
    assert "!" not in s.to_smt2()
    with pytest.raises(ParseError, match="line 2, column 9: `z` is not declared"):
        s.from_string("\n(assert z)")


def endless():
    """Twenty-one pigeons in twenty holes."""
    s, rows = Solver(), [BoolVector(f"p{pigeon}", 20) for pigeon in range(21)]
    s.add([Or(row) for row in rows])
    s.add([Not(And(pair)) for hole in zip(*rows, strict=True) for pair in combinations(hole, 2)])
    return s


def test_a_time_out_is_unknown():
    s = endless()
    s.set("timeout", 20)
    assert (s.check(), s.reason_unknown()) == (unknown, "timeout")
    s.set(timeout=None, rlimit=1000)
    assert (s.check(), "limit" in s.reason_unknown()) == (unknown, True)
    with pytest.raises(AcxError, match="cannot set"):
        s.set(timeout=-1)


def test_ctrl_c_stops_a_check_and_spares_the_solver():
    s = endless()
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        s.check()
    assert s.check(False) == unsat


def test_ctrl_c_stops_an_evaluation_and_spares_the_model():
    p, g = Bool("p"), Function("g", S, S)
    model = solve(ForAll([c], g(c) != c), p)
    variables = [Const(f"v{number}", S) for number in range(40)]
    formula = Or(p, *(g(it) == a for it in variables))
    for start in range(0, 40, 10):
        formula = ForAll(variables[start : start + 10], Not(Not(formula) == p))
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        model.eval(formula)
    assert model.eval(g(a) != a)


def test_other_threads_run_during_a_check_and_can_interrupt_it():
    s = endless()
    with ThreadPoolExecutor() as pool:
        check = pool.submit(s.check)
        assert prove(x < x + 1)
        while not check.done():
            s.interrupt()
    assert (check.result(), s.reason_unknown()) == (unknown, "interrupted")
