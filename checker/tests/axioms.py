"""Has Z3 or cvc5 prove each axiom in checker/src/theories, at several sorts.

Run it as `python3 checker/tests/axioms.py`. It needs the packages z3-solver and cvc5.
"""

import itertools
import re
import sys
from pathlib import Path

import cvc5
import z3

THEORIES = Path(__file__).parent.parent / "src" / "theories"

# The sorts that are tried for a parameter of this name. U is a declared sort.
SORTS = {"N": ["Int", "Real"], "B": ["(_ BitVec 1)", "(_ BitVec 5)"], "Q": ["(Seq U)", "(Seq Int)"]}
OTHER_SORTS = ["U", "Int", "Bool"]

# What the checker's own symbols mean.
EXTREMA = """(define-fun @max ((a N) (b N)) N (ite (< a b) b a))
             (define-fun @min ((a N) (b N)) N (ite (< a b) a b))"""
BITS = {"bv0": "(_ bv0 {})", "bv1": "(_ bv1 {})", "@ones": "(bvnot (_ bv0 {}))"}

# A prover that proved these would show nothing.
FALSE_AXIOMS = """
    (axiom overwritten (I E) (forall ((a (Array I E)) (i I) (v E)) (= (store a i v) a)))
    (axiom doubled (E) (forall ((a (Bag E))) (= (bag.union_disjoint a a) a)))"""


def parse(text):
    stack = [[]]
    for token in re.findall(r'[()]|"[^"]*"|[^\s()]+', re.sub(r";.*", "", text)):
        if token == "(":
            stack.append([])
        else:
            item = stack.pop() if token == ")" else token
            stack[-1].append(item)
    return stack[0]


def spell(tree, sorts):
    if isinstance(tree, str):
        return sorts.get(tree, tree.replace("@", "own-"))
    if tree[0] == "as" and tree[1] in BITS:
        return BITS[tree[1]].format(parse(sorts[tree[2]])[0][2])
    return "(" + " ".join(spell(part, sorts) for part in tree) + ")"


def is_refuted_by_z3(script):
    solver = z3.Solver()
    solver.set("timeout", 60_000)
    solver.from_string(script)
    return solver.check() == z3.unsat


def is_refuted_by_cvc5(script):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", "60000")
    solver.setOption("enum-inst", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, "(set-logic ALL)" + script, "axiom")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, parser.getSymbolManager())
    return solver.checkSat().isUnsat()


def is_proved(formula, sorts):
    _, variables, body = formula
    declarations = [["declare-const", *variable] for variable in variables]
    prelude = [["declare-sort", "U", "0"], *(parse(EXTREMA) if "N" in sorts else []), *declarations]
    for conjunct in body[1:] if body[0] == "and" else [body]:
        script = "".join(spell(command, sorts) for command in [*prelude, ["assert", ["not", conjunct]]])
        is_refuted = is_refuted_by_cvc5 if re.search(r"\((Set|Bag) |set\.|bag", script) else is_refuted_by_z3
        if not is_refuted(script):
            return False
    return True


def instances(text):
    for _, name, parameters, formula in parse(text):
        for choice in itertools.product(*(SORTS.get(parameter, OTHER_SORTS) for parameter in parameters)):
            yield f"{name} at ({' '.join(choice)})", formula, dict(zip(parameters, choice, strict=True))


def main():
    assert not any(is_proved(formula, sorts) for _, formula, sorts in instances(FALSE_AXIOMS))
    axioms = [axiom for path in sorted(THEORIES.glob("*.smt2")) for axiom in instances(path.read_text())]
    failures = [name for name, formula, sorts in axioms if not is_proved(formula, sorts)]
    for name in failures:
        print(f"not proved: {name}")
    print(f"{len(axioms) - len(failures)} of {len(axioms)} instances of axioms proved")
    return 1 if failures or not axioms else 0


if __name__ == "__main__":
    sys.exit(main())
