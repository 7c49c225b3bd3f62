//! The checker verifies every model.

use std::time::Duration;

use super::grounding::GroundProblem;
use crate::deadline::Deadline;
use crate::syntax::Reader;
use crate::term::Terms;
use crate::theory::combination::Workspace;
use crate::theory::tests::is_satisfiable_after;
use crate::{Answer, Solver};

const PRELUDE: &str = "
    (declare-sort S 0) (declare-sort T 0) (declare-const a S) (declare-const b S) (declare-const e S)
    (declare-fun m (S S) S) (declare-fun inv (S) S) (declare-fun r (S S) Bool) (declare-fun to (S) T)
    (declare-fun weight (S) Int) (declare-fun at (Int) S)
    (declare-fun f (Int) Int) (declare-fun g (Int Int) Int) (declare-fun p (Int) Bool) (declare-const i Int)
    (declare-datatype Colour ((red) (green))) (declare-fun other (Colour) Colour)";

#[track_caller]
fn has_model(formulas: &str) {
    assert!(is_satisfiable_after(PRELUDE, formulas));
}

#[test]
fn finds_a_group_that_is_not_abelian() {
    has_model(
        "(forall ((x S) (y S) (z S)) (= (m x (m y z)) (m (m x y) z)))
         (forall ((x S)) (and (= (m e x) x) (= (m (inv x) x) e))) (distinct (m a b) (m b a))",
    );
}

#[test]
fn gives_each_sort_a_size_of_its_own() {
    has_model("(forall ((x T) (y T)) (= x y)) (forall ((x S)) (distinct (inv x) x))");
}

#[test]
fn evaluates_nested_and_negated_quantifiers() {
    has_model(
        "(forall ((x S)) (exists ((y S)) (and (r x y) (not (r y x))))) (not (forall ((x S) (y S)) (= (m x y) x)))",
    );
}

#[test]
fn tables_may_have_numbers() {
    has_model("(forall ((x S)) (< 0 (weight x) 3)) (distinct (weight (at i)) (weight (at 0)))");
}

#[test]
fn booleans_and_enumerations_are_finite() {
    has_model("(forall ((c Colour) (q Bool)) (or q (distinct (other c) c)))");
    has_model("(forall ((c Colour) (d Colour) (e Colour)) (= (other c) (other (other (other c)))))");
    assert!(is_satisfiable_after(
        "(declare-fun u (Bool Bool) Bool :assoc)",
        "(forall ((q Bool)) (u q true))"
    ));
}

#[test]
fn laws_on_a_finite_sort_get_a_table_without_any_other_axiom() {
    assert!(is_satisfiable_after("(declare-fun u (Bool Bool) Bool :ac) (declare-const q Bool)", "(u q q)"));
    let prelude = "(declare-datatype E ((x) (y) (z))) (declare-fun u (E E) E :ac) (declare-const i Int)";
    assert!(is_satisfiable_after(prelude, "(= (u x x) y) (= (u y x) z) (distinct (u z x) z) (< 0 i)"));
}

#[test]
fn definitions_may_use_each_other_in_any_order() {
    has_model(
        "(forall ((x Int) (y Int)) (= (+ (f y) x) (g x y))) (forall ((x Int)) (= (f x) (* 2 x)))
         (forall ((x Int)) (= (p x) (< (g x x) 10))) (p i) (< 2 i)",
    );
}

#[test]
fn a_guarded_definition_and_an_idle_variable_do_not_block_a_model() {
    has_model("(forall ((x Int)) (=> (< 0 x) (= (f x) (- x 1)))) (= (f i) 4)");
    has_model("(forall ((x Int) (y Real)) (< 3 i))");
}

#[test]
fn a_guard_is_not_dropped_where_a_table_will_do() {
    has_model("(forall ((x S) (y S)) (=> (r y x) (r x y))) (not (r a b))");
}

#[test]
fn axioms_with_only_infinite_models_stay_unknown() {
    for formulas in [
        "(forall ((x S) (y S)) (=> (= (inv x) (inv y)) (= x y))) (forall ((x S)) (distinct (inv x) e))",
        "(forall ((x Int)) (= (f x) (+ (f (+ x 1)) 1)))",
    ] {
        let mut solver = Solver::new();
        solver.set_resource_limit(Some(10_000));
        solver.read(&format!("{PRELUDE} (assert (and {formulas}))")).unwrap();
        assert!(matches!(solver.check(), Answer::Unknown { .. }), "{formulas}");
    }
}

/// A quantifier with four variables whose body applies `m` so many times, and its ground problem.
fn ground_problem(applications: usize, deadline: &Deadline) -> (Terms, Option<GroundProblem>) {
    let (mut terms, mut reader, mut offset) = (Terms::default(), Reader::default(), 0);
    while reader.read(&mut terms, PRELUDE, &mut offset).unwrap().is_some() {}
    let body = (0..applications).fold("a".into(), |inner, at| format!("(m {inner} v{})", at % 4));
    let text = format!("(forall ((v0 S) (v1 S) (v2 S) (v3 S)) (distinct e {body}))");
    let axiom = reader.read_term(&mut terms, &text).unwrap();
    let problem = GroundProblem::new(&mut Workspace { terms: &mut terms, deadline }, &[axiom]);
    (terms, problem)
}

#[test]
fn an_instance_of_a_large_body_counts_as_many() {
    let deadline = Deadline::default();
    assert!(ground_problem(4, &deadline).1.unwrap().instance_count(&[10]) < 2 * 10_000);
    let (mut terms, problem) = ground_problem(1_000, &deadline);
    let problem = problem.unwrap();
    assert!(problem.instance_count(&[10]) > super::LARGEST_GROUNDING);
    let (finite, before) = (problem.finite(&mut terms, &[10]), terms.count());
    assert_eq!(problem.ground(&mut terms, &finite, &deadline), None);
    assert!(terms.count() < before + 100);
}

#[test]
fn grounding_heeds_the_deadline() {
    assert!(ground_problem(4, &Deadline::after(Some(Duration::ZERO))).1.is_none());
}
