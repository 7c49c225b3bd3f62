//! The checker verifies every model.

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
