//! Linear inequalities, the axioms of arithmetic, and the values of its symbols.

use acx_check::Verified;

use crate::notation::{Problem, assert_rejected};
use crate::sat::check;

#[test]
fn farkas_adds_the_opposites_of_its_literals() {
    let problem = Problem::with("");
    problem.yields("(farkas (((<=:Bool x y) 1) ((<:Bool y x) 1)))", &["(<=:Bool x y)", "(<:Bool y x)"]);
    let opposites = ["(not (>=:Bool x 1.0))", "(not (>:Bool 2.0 (* 2.0 x)))"];
    problem.yields(&format!("(farkas (({} 1) ({} 1/2)))", opposites[0], opposites[1]), &opposites);
    problem.yields("(farkas (((<=:Bool i i) 3)))", &["(<=:Bool i i)"]);
    problem.rejects("(farkas (((<=:Bool x y) 1) ((<:Bool y x) 2)))", "do not cancel");
    problem.rejects("(farkas ((p 1)))", "not an inequality");
    problem.rejects("(farkas (((not (= i j)) 1)))", "not an inequality");
}

#[test]
fn farkas_discharges_the_hypotheses_of_its_equations() {
    let problem = Problem::with("");
    problem.yields("(suppose x y) (farkas (((<=:Bool x y) 1)) (0 1))", &["(not (= x y))", "(<=:Bool x y)"]);
    problem.yields("(suppose x y) (farkas (((<=:Bool x y) 1)) (~0 -1))", &["(not (= x y))", "(<=:Bool x y)"]);
    problem.rejects("(suppose x y) (farkas (((<=:Bool x y) 1)) (0 -1))", "do not cancel");
}

#[test]
fn rejects_farkas_without_premises() {
    Problem::with("").rejects("(farkas ())", "true inequality");
}

#[test]
fn rejects_a_multiple_of_an_inequality_that_is_not_positive() {
    let problem = Problem::with("");
    problem.rejects("(farkas (((<:Bool 1 0) -1)))", "not positive");
    problem.rejects("(farkas (((<=:Bool 1 0) 0)))", "not positive");
}

#[test]
fn rejects_a_strict_bound_made_of_weak_ones() {
    Problem::with("").rejects("(farkas (((<:Bool x y) 1) ((<:Bool y x) 1)))", "true inequality");
}

#[test]
fn rounds_bounds_on_integers_and_on_nothing_else() {
    let problem = Problem::with("");
    problem.accepts("(farkas (((<=:Bool i 0) 1) ((>=:Bool i 1) 1)))");
    problem.accepts("(farkas (((>:Bool (* 2 i) 1) 1) ((<:Bool (* 2 i) 1) 1)))");
    problem.accepts("(farkas (((>:Bool (to_real i) -1/2) 1) ((<:Bool (to_real i) -1/2) 1)))");
    problem.rejects("(farkas (((<=:Bool i 0) 1) ((>=:Bool i 2) 1)))", "true inequality");
    problem.rejects("(farkas (((>:Bool (* 2 i) -2) 1) ((<:Bool (* 2 i) -2) 1)))", "true inequality");
    problem.rejects("(farkas (((<=:Bool x 0.0) 1) ((>=:Bool x 1.0) 1)))", "true inequality");
    let mixed = "(+ x (to_real i))";
    problem.rejects(
        &format!("(farkas (((<=:Bool {mixed} 0.0) 1) ((>=:Bool {mixed} 1.0) 1)))"),
        "true inequality",
    );
}

#[test]
fn an_axiom_yields_the_disjuncts_of_its_instance() {
    let problem = Problem::with("");
    problem.yields("(axiom trichotomy (Int) i j)", &["(= i j)", "(<:Bool i j)", "(<:Bool j i)"]);
    problem.yields("(axiom abs (Real) x)", &["(= (abs:Real x) (ite (<:Bool x 0.0) (- x) x))"]);
    problem.yields("(axiom division () i j)", &["(= j 0)", "(= i (+ (* j (div:Int i j)) (mod:Int i j)))"]);
    problem.yields("(axiom remainder-lower () i 0)", &["(= 0 0)", "(<=:Bool 0 (mod:Int i 0))"]);
    problem.yields("(axiom remainder-positive () i -2)", &["(<=:Bool -2 0)", "(<:Bool (mod:Int i -2) -2)"]);
    problem.yields("(axiom remainder-negative () i -2)", &["(>=:Bool -2 0)", "(<:Bool (mod:Int i -2) 2)"]);
    problem.yields("(axiom floor-lower () x)", &["(<=:Bool (to_real (to_int:Int x)) x)"]);
    problem.yields("(axiom floor-upper () x)", &["(<:Bool x (+ (to_real (to_int:Int x)) 1.0))"]);
    problem.yields("(axiom is_int () x)", &["(iff (is_int:Bool x) (= x (to_real (to_int:Int x))))"]);
}

#[test]
fn rejects_an_axiom_at_other_sorts_or_terms() {
    let problem = Problem::with("");
    problem.rejects("(axiom choice ())", "no axiom `choice`");
    problem.rejects("(axiom trichotomy () i j)", "one sort for each parameter");
    problem.rejects("(axiom trichotomy (U) a b)", "does not fit these sorts");
    problem.rejects("(axiom trichotomy (Int) x y)", "not of its variable's sort");
    problem.rejects("(axiom trichotomy (Int) i)", "one term for each variable");
}

#[test]
fn a_symbol_of_the_problem_does_not_capture_that_of_an_axiom() {
    for own in ["(declare-fun mod (Int Int) Int)", "(define-fun mod ((s Int) (t Int)) Int (- 1))"] {
        Problem::with(own)
            .yields("(axiom remainder-lower () i j)", &["(= j 0)", "(<=:Bool 0 (mod:Int i j))"]);
    }
}

#[test]
fn rejects_a_standard_symbol_at_other_sorts_than_its_own() {
    for term in
        ["(<:Bool a b)", "(<:Bool i x)", "(is (div:U i j))", "(= i (abs:Int x))", "(unheard-of:Bool i)"]
    {
        assert_rejected(Problem::with("").replay(&format!("(assert {term})")), "do not fit");
    }
}

#[test]
fn evaluates_each_symbol_as_the_standard_says() {
    for formula in [
        "(and (< 1 2) (<= 2 2) (> 2 1.5) (>= 2 2) (not (< 2 2)) (not (<= 2 1)) (not (> 2 2)) (not (>= 1 2)))",
        "(and (= (div 7 2) 3) (= (div (- 7) 2) (- 4)) (= (div 7 (- 2)) (- 3)) (= (div (- 7) (- 2)) 4))",
        "(= 1 (mod 7 2) (mod (- 7) 2) (mod 7 (- 2)) (mod (- 7) (- 2)))",
        "(and (= (abs (- i)) 3) (= (abs x) 0.5) (= (to_int x) 0) (= (to_int (- x)) (- 1)))",
        "(and (is_int (* x 2)) (not (is_int x)) ((_ divisible 3) i) (not ((_ divisible 2) i)))",
        "(and (= (* i i) 9) (= (/ i x) 6))",
    ] {
        assert_eq!(check(&format!("(assert {formula})"), "(i 3) (x 1/2)"), Ok(Verified::Sat), "{formula}");
        assert_rejected(check(&format!("(assert (not {formula}))"), "(i 3) (x 1/2)"), "is false");
    }
}

#[test]
fn only_division_by_zero_is_looked_up_in_a_table() {
    let zero = "(assert (and (= (div 1 0) 5) (= (mod 1 0) (- 6)) (= (/ 1 0) 0.5)))";
    assert_eq!(check(zero, "(div:Int 1 0 5) (mod:Int 1 0 -6) (/ 1 0 1/2)"), Ok(Verified::Sat));
    assert_rejected(check(zero, "(div:Int 1 0 5) (/ 1 0 1/2)"), "no value");
    assert_rejected(check("(assert (= (div 1 1) 5))", "(div:Int 1 1 5)"), "is false");
    assert_rejected(check("", "(div:Int 1 0 5 1 0 6)"), "different results");
    assert_rejected(check("", "(div:Int 1 0 1/2)"), "not an Int");
    assert_rejected(check("", "(abs:Int 1 2)"), "not a declared symbol or a partial one");
}
