//! Problems for the theories. The checker verifies every answer.

use std::fmt::Write;

use quickcheck::{Gen, QuickCheck};

use crate::{Answer, Solver, Verified};

const PRELUDE: &str = "
    (declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const l Int)
    (declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const p Bool)
    (declare-fun f (Int) Int) (declare-fun g (Real) Real)
    (declare-datatypes ((Box 0) (Pair 0) (Flag 0) (Unit 0)) (
        ((box (content Pair) (flag Flag))) ((pair (first Int) (second Real))) ((raise (up Bool))) ((unit))))
    (declare-const b Box) (declare-const c Box) (declare-const s Pair) (declare-const t Pair)
    (declare-const u Flag) (declare-const v Flag) (declare-const w Flag) (declare-const o Unit)";

#[track_caller]
pub fn is_satisfiable(formulas: &str) -> bool {
    is_satisfiable_after(PRELUDE, formulas)
}

#[track_caller]
pub fn is_satisfiable_after(prelude: &str, formulas: &str) -> bool {
    let mut solver = Solver::new();
    solver.read(&format!("{prelude} (assert (and true {formulas}))")).unwrap();
    let answer = solver.check();
    match (answer, solver.certificate().unwrap().verify()) {
        (Answer::Sat, Ok(Verified::Sat)) => true,
        (Answer::Unsat, Ok(Verified::Unsat)) => false,
        other => panic!("{other:?} for {formulas:.2000}"),
    }
}

pub fn numeral(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

#[test]
fn solved_equations_reach_congruence() {
    assert!(!is_satisfiable("(= (+ x y) 3) (= (- x y) 1) (distinct (g (/ x 2)) (g y))"));
    assert!(is_satisfiable("(= (+ x y) 3) (distinct (g (/ x 2)) (g y))"));
}

#[test]
fn only_integers_have_parity() {
    assert!(!is_satisfiable("(= (* 2 i) (+ (* 2 j) 1))"));
    assert!(is_satisfiable("(= (* 2 x) (+ (* 2 y) 1))"));
}

#[test]
fn equations_that_each_have_integer_solutions_may_have_none_together() {
    assert!(!is_satisfiable("(= (+ i j) (* 2 k)) (= (- i j) (+ (* 2 l) 1))"));
    assert!(is_satisfiable("(= (+ (* 6 i) (* 10 j) (* 15 k)) 1) (distinct i j k (f i) (f j))"));
}

#[test]
fn reals_pass_on_what_they_say_about_integers() {
    assert!(!is_satisfiable("(= x (+ (to_real i) 0.5)) (= x (to_real j))"));
    assert!(!is_satisfiable("(= x (to_real i)) (= x (to_real j)) (distinct (f i) (f j))"));
    assert!(is_satisfiable("(= (* 3 x) (+ (to_real i) 0.5)) (= (* 2 x) (to_real j))"));
}

#[test]
fn atoms_that_cancel_still_get_values() {
    assert!(is_satisfiable("(= (- (f i) (f i)) (* 0 (+ j (ite p k 1))))"));
}

#[test]
fn a_number_refutes_equations_with_other_numbers() {
    assert!(!is_satisfiable("(or (= i 1) (= i 2)) (or (= j 3) (= j 4)) (or (= i j) (= i 4))"));
}

#[test]
fn a_dense_system_has_its_one_solution() {
    // A Vandermonde matrix is regular, and eliminating in it takes numbers far past a machine word.
    let unknown = |column: u32| format!("(g {column})");
    let mut equations = String::new();
    for row in 1..=16i64 {
        let entries = (0..16).map(|column| ((row * row + 1) as u128).pow(column));
        let summands: Vec<_> =
            (0..).zip(entries.clone()).map(|(at, entry)| format!("(* {entry} {})", unknown(at))).collect();
        write!(equations, "(= (+ {}) {})", summands.join(" "), entries.sum::<u128>()).unwrap();
    }
    assert!(is_satisfiable(&equations));
    assert!(!is_satisfiable(&format!(
        "{equations} (or (distinct {} 1) (distinct {} 1))",
        unknown(3),
        unknown(15)
    )));
}

#[test]
fn records_are_equal_exactly_when_their_fields_are() {
    assert!(!is_satisfiable("(= (pair i x) (pair (+ j 1) y)) (= i j)"));
    assert!(!is_satisfiable("(= (content b) (content c)) (= (up (flag b)) (up (flag c))) (distinct b c)"));
    assert!(is_satisfiable("(= (first s) (first t)) (distinct s t) (= b (box s u)) (= c (box t u))"));
}

#[test]
fn finite_records_have_only_so_many_values() {
    assert!(is_satisfiable("(distinct u v)"));
    assert!(!is_satisfiable("(distinct u v w)"));
    assert!(!is_satisfiable("(distinct o unit)"));
}

#[test]
fn a_record_with_exponentially_many_fields_is_refused_by_name() {
    let mut solver = Solver::new();
    solver.read("(declare-datatype R0 ((make0 (value Int))))").unwrap();
    for (inner, outer) in (0..40).zip(1..) {
        let fields = format!("(left{outer} R{inner}) (right{outer} R{inner})");
        solver.read(&format!("(declare-datatype R{outer} ((make{outer} {fields})))")).unwrap();
    }
    solver.read("(declare-const a R40) (declare-const b R40) (assert (distinct a b))").unwrap();
    assert!(format!("{:?}", solver.check()).contains("the record R40 is past the limit"));
}

#[test]
fn both_powers_are_functions() {
    assert!(!is_satisfiable(
        "(= i j) (= x y) (or (distinct (f (^ i j)) (f (^ j i))) (distinct (^ x i) (^ y j)))"
    ));
}

/// Clauses of two equations, each given by small coefficients. Their proofs and models must verify.
#[test]
fn random_systems_get_verified_answers() {
    fn verifies(clauses: Vec<([i8; 4], [i8; 4])>) -> bool {
        let equation = |coefficients: [i8; 4]| {
            let atoms = ["i", "j", "k", "l", "(f i)", "(f j)", "(first s)", "x", "1", "1"];
            let summands = coefficients.map(|number| {
                let atom = atoms[usize::from(number.unsigned_abs()) % atoms.len()];
                format!("(* {} {atom})", numeral(i64::from(number) / 20))
            });
            format!("(= (+ {}) 1)", summands.join(" "))
        };
        let clauses: String =
            clauses.iter().map(|&(a, b)| format!("(or {} {})", equation(a), equation(b))).collect();
        let is_whole_satisfiable = is_satisfiable(&format!("{clauses} (distinct (f i) (f j))"));
        is_satisfiable(&clauses) || !is_whole_satisfiable
    }
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(14, 1)).tests(200);
    check.quickcheck(verifies as fn(_) -> bool);
}
