"""Drives the acx on PATH through pySMT's generic SMT-LIB solver, and fails on a wrong response."""

from pysmt.logics import UFLIRA
from pysmt.shortcuts import And, Equals, ForAll, Int, Not, Plus, Solver, Symbol, get_env
from pysmt.typing import INT, FunctionType


def expect(what: str, found: object, wanted: object) -> None:
    print(f"{what}: {found}")
    if found != wanted:
        raise SystemExit(f"expected {wanted}")


def main() -> None:
    get_env().factory.add_generic_solver("acx", ["acx", "prove", "-", "--check"], [UFLIRA])

    union = Symbol("union", FunctionType(INT, [INT, INT]))
    a, b, c, d, i, j, x, y, z = (Symbol(name, INT) for name in "abcdijxyz")
    associative = ForAll([x, y, z], Equals(union(x, union(y, z)), union(union(x, y), z)))
    commutative = ForAll([x, y], Equals(union(x, y), union(y, x)))
    goal = Equals(union(b, c), union(a, d))

    with Solver(name="acx", logic=UFLIRA) as solver:
        solver.add_assertions([associative, commutative])
        solver.add_assertion(And(Equals(union(Plus(i, Int(1)), a), b), Equals(union(c, j), d), Not(goal)))

        solver.push()
        solver.add_assertion(Equals(j, Plus(i, Int(1))))
        expect("a counterexample with j = i + 1", solver.solve(), False)
        solver.pop()

        solver.add_assertion(And(Equals(i, Int(3)), Equals(j, Plus(i, Int(2)))))
        expect("a counterexample with j = i + 2", solver.solve(), True)
        expect("its j", solver.get_py_value(j), 5)


if __name__ == "__main__":
    main()
