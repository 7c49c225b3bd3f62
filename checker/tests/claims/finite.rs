//! Models with finite sorts and with definitions.

use crate::sat::{accepts, rejects};

const FALSE: &str = "is false in the model";
const NO_VALUE: &str = "has no value in the model";
const INVOLUTION: &str = "(assert (forall ((z U)) (and (distinct (f z) z) (= (f (f z)) z))))";

#[test]
fn a_forall_is_evaluated_at_every_element() {
    accepts(INVOLUTION, "(finite U 2) (f #0 #1 #1 #0)");
    rejects(INVOLUTION, "(finite U 3) (f #0 #1 #1 #0 #2 #2)", FALSE);
    rejects(INVOLUTION, "(finite U 3) (f #0 #1 #1 #0)", NO_VALUE);
}

#[test]
fn an_infinite_sort_is_not_taken_for_a_finite_one() {
    rejects(INVOLUTION, "(f #0 #1 #1 #0)", NO_VALUE);
    rejects(INVOLUTION, "(finite V 2) (f #0 #1 #1 #0)", NO_VALUE);
    rejects("(assert (forall ((n Int)) (= n 0)))", "(finite Int 1)", "is not a declared one");
    rejects("(assert (forall ((z P)) (= z pair)))", "(finite P 1) (pair (#0 #0))", "is not a declared one");
    rejects("(assert (forall ((z L)) (= z nil)))", "(finite U 1)", NO_VALUE);
}

#[test]
fn a_finite_sort_is_not_taken_for_an_infinite_one() {
    rejects("(assert (distinct a b))", "(finite U 1) (a #0) (b #1)", "does not fit its sort");
    rejects("(declare-fun u (U U) U :ac)", "(finite U 2) (semigroup u (1) () ())", "is not infinite");
}

#[test]
fn no_sort_is_empty() {
    rejects("(assert (forall ((z U)) false))", "(finite U 0)", "a sort has no element");
    rejects("(assert (forall ((z U) (n Int)) false))", "(finite U 1)", FALSE);
}

#[test]
fn the_laws_of_a_table_are_evaluated() {
    let (or, nor) = ("(u #0 #0 #0 #0 #1 #1 #1 #0 #1 #1 #1 #1)", "(u #0 #0 #1 #0 #1 #0 #1 #0 #0 #1 #1 #0)");
    let sum = "(u #0 #0 #0 #0 #1 #1 #1 #1 #0)";
    accepts("(declare-fun u (U U) U :ac :idem :unit e)", &format!("(finite U 2) (e #0) {or}"));
    rejects("(declare-fun u (U U) U :ac)", &format!("(finite U 2) {nor}"), FALSE);
    rejects("(declare-fun u (U U) U :ac :idem)", &format!("(finite U 2) {sum}"), FALSE);
    rejects("(declare-fun u (U U) U :ac :unit e)", &format!("(finite U 2) (e #1) {or}"), FALSE);
    rejects("(declare-fun u (U U) U :ac)", "(finite U 2) (u #0 #1 #0 #1 #0 #1)", "two rows give different");
}

#[test]
fn an_idle_variable_does_not_excuse_a_law() {
    let law = "(declare-fun u (U U) U)
        (assert (forall ((n Int) (k U) (l U) (m U)) (= (u k (u l m)) (u (u k l) m))))";
    rejects(law, "(finite U 2) (u #0 #0 #1 #0 #1 #0 #1 #0 #0 #1 #1 #0)", FALSE);
}

#[test]
fn a_law_on_booleans_is_evaluated_too() {
    let table =
        |both| format!("(finite) (u false false true false true false true false false true true {both})");
    accepts("(declare-fun u (Bool Bool) Bool :assoc)", &table(true));
    rejects("(declare-fun u (Bool Bool) Bool :assoc)", &table(false), FALSE);
}

#[test]
fn a_law_on_an_infinite_sort_still_needs_a_semigroup() {
    rejects("(declare-fun u (U U) U :ac)", "(finite V 1)", "has no semigroup");
    rejects("(declare-fun u (U U) U :ac)", "(finite V 1) (u #0 #0 #0)", "the symbol is associative");
}

#[test]
fn records_and_arrays_over_a_finite_sort_are_finite() {
    let diagonal = "(assert (forall ((z P)) (= (fst z) (snd z))))";
    accepts(diagonal, "(finite U 1)");
    rejects(diagonal, "(finite U 2)", FALSE);
    let constant = "(assert (forall ((z (Array U U))) (= (select z a) (select z b))))";
    accepts(constant, "(finite U 2) (a #0) (b #0)");
    rejects(constant, "(finite U 2) (a #0) (b #1)", FALSE);
}

#[test]
fn a_subsort_has_the_elements_of_its_kind() {
    let problem =
        "(declare-sort W 0) (declare-subsort W U) (assert (forall ((z W)) (is z))) (assert (not (is a)))";
    rejects(problem, "(finite U 2 W 1) (a #1) (is #0 true #1 false)", "does not fit its sort");
    rejects(problem, "(finite W 1 U 2) (a #1) (is #0 true #1 false)", FALSE);
}

#[test]
fn a_variable_that_does_not_matter_needs_no_values() {
    accepts("(assert (forall ((n Int)) p))", "(finite) (p true)");
    accepts("(assert (forall ((n Int)) (or p (< n 0))))", "(finite) (p true)");
    rejects("(assert (forall ((n Int)) (or p (< n 0))))", "(finite) (p false)", NO_VALUE);
    rejects("(assert (forall ((n Int) (m Int)) (= n m)))", "(finite)", NO_VALUE);
}

#[test]
fn one_good_witness_does_not_make_a_forall_true() {
    let witness = "(finite) (witness-of (witness 0 (forall (Int) (= ?0:Int 0))) 0)";
    rejects("(assert (forall ((n Int)) (= n 0)))", witness, NO_VALUE);
}

#[test]
fn a_definition_is_unfolded_everywhere() {
    let shift = "(assert (forall ((n Int)) (= (h n) (+ n 1))))";
    accepts(&format!("{shift} (assert (= (h (h i)) 5))"), "(define h (+ ?0:Int 1)) (i 3)");
    rejects(&format!("{shift} (assert (= (h 0) 0))"), "(define h (+ ?0:Int 1)) (h 0 0)", FALSE);
    rejects(shift, "(define h (+ ?0:Int 2))", NO_VALUE);
}

#[test]
fn a_recursive_definition_proves_nothing() {
    rejects("(assert (forall ((n Int)) (= (h n) (+ (h n) 1))))", "(define h (+ (h ?0:Int) 1))", NO_VALUE);
}

#[test]
fn a_definition_must_fit_a_declared_symbol() {
    rejects("(assert (= (+ i 1) i))", "(define + ?1:Int) (i 0)", "is not a declared one");
    rejects("(assert (distinct (f a) (f b)))", "(finite U 1) (define f v)", "is not of its symbol's kind");
    rejects("(assert (forall ((n Int)) (= i n)))", "(define i ?0:Int)", "a variable is not bound");
}

#[test]
fn idempotence_on_booleans_is_evaluated_whichever_side_applies_the_symbol() {
    let xor = "(finite) (u false false false false true true true true false)";
    accepts("(declare-fun u (Bool Bool) Bool :ac)", xor);
    for law in ["(= (u z z) z)", "(= z (u z z))"] {
        rejects(
            &format!("(declare-fun u (Bool Bool) Bool :ac) (assert (forall ((z Bool)) {law}))"),
            xor,
            FALSE,
        );
    }
}

#[test]
fn only_a_model_with_a_finite_part_lists_the_values_of_a_variable() {
    let excluded_middle = "(assert (forall ((z Bool)) (or z (not z))))";
    accepts(excluded_middle, "(finite)");
    rejects(excluded_middle, "", NO_VALUE);
}
