//! Attempts at a false verdict where two features meet.

use acx_check::Verified;

use crate::notation::{Problem, assert_rejected};
use crate::sat::{accepts, check, rejects};

const LOW: &str = "(declare-sort Low 0) (declare-subsort Low U) (declare-const low Low)
    (declare-datatype Box ((box (in Low)))) (assert (forall ((z Low)) (is z))) (assert (not (is a)))";
const ALL_LOW: &str = "(forall (Low) (is ?0:Low))";
const UNEQUAL: &str = "does not make the sides equal";
const FALSE: &str = "is false in the model";
const NO_VALUE: &str = "has no value in the model";

/// The operator would have the sort `Low`, and be `a` by idempotence.
#[test]
fn an_operator_cannot_carry_a_term_into_a_subsort() {
    let (operator, twice) = ("@operator|0|2:Low", "(@operator|0|2:Low a a)");
    let steps = format!(
        "(assert {ALL_LOW}) (assert (not (is a))) (instantiate {ALL_LOW} {twice})
        (canonize {operator} {twice} a) (congruence (is {twice}) (is a) 3)
        (resolve ((is {twice})) 0 2) (given (is {twice}) true 5) (transitivity ~4 6) (conclude 7)
        (resolve () 1 8)"
    );
    assert_rejected(Problem::with(LOW).replay(&steps), "after a subsort");
}

#[test]
fn nothing_else_carries_a_term_into_a_subsort() {
    let problem = Problem::with(LOW);
    problem.accepts(&format!("(instantiate {ALL_LOW} (select-field Box 0 0 (make Box 0 low)))"));
    for (term, reason) in [
        ("(select-field Box 0 0 (make Box 0 a))", "no least sort"),
        ("(ite p low a)", "not of its variable's sort"),
        ("(name @k a)", "not of its variable's sort"),
        ("(witness 0 (forall (U) (is ?0:Low)))", "not of its variable's sort"),
    ] {
        problem.rejects(&format!("(instantiate {ALL_LOW} {term})"), reason);
    }
}

#[test]
fn a_collection_of_a_subsort_says_nothing_of_other_elements() {
    let problem = Problem::with(LOW);
    problem.accepts("(axiom const (Low Low) low low)");
    for step in ["const (Low Low) a low", "set.singleton (Low) a low", "bag (Low) a 1 low"] {
        problem.rejects(&format!("(axiom {step})"), "not of its variable's sort");
    }
}

#[test]
fn a_declared_symbol_has_neither_the_laws_nor_the_values_of_its_namesake() {
    let problem = Problem::with(
        "(declare-const s (Set U)) (declare-const t (Set U)) (declare-fun set.union ((Set U) (Set U)) (Set U))
        (declare-fun @max (Int Int) Int) (declare-fun * (Int Int) Int) (declare-fun < (Int Int) Bool)
        (assert (distinct (* i j) (* j i))) (assert (< i i))",
    );
    problem.rejects("(canonize set.union (set.union s t) (set.union t s))", UNEQUAL);
    problem.rejects("(canonize @max (@max i j) (@max j i))", UNEQUAL);
    problem.rejects("(assert (not (= (* i j) (* j i))))", "not an assertion");
    problem.rejects("(farkas (((not (< i i)) 1)))", "not an inequality");
    rejects("(define-fun abs ((n Int)) Int n) (assert (= (abs (- 1)) 1))", "", FALSE);
    rejects("(declare-fun div (Int Int) Int) (assert (= (div 4 2) 2))", "", NO_VALUE);
}

#[test]
fn a_declared_sort_has_no_axiom_of_its_namesake() {
    let problem = Problem::with("(declare-sort Set 1) (declare-const s (Set U)) (declare-const t (Set U))");
    problem.rejects("(axiom set-extensionality (U) s t)", "not of its variable's sort");
}

#[test]
fn an_assertion_gives_a_standard_symbol_no_law() {
    let law = "(assert (forall ((m Int) (n Int)) (= (div m n) (div n m))))";
    Problem::with(law).rejects("(canonize div:Int (div:Int i j) (div:Int j i))", UNEQUAL);
    rejects(law, "", NO_VALUE);
}

#[test]
fn a_defined_symbol_must_earn_its_laws() {
    let commutative = "(declare-fun k (Int Int) Int :comm)";
    rejects(commutative, "(define k ?1:Int)", NO_VALUE);
    rejects("(declare-fun k (U U) U :comm)", "(finite U 2) (define k ?1:U)", FALSE);
    rejects(
        "(declare-fun k (Int Int) Int :assoc)",
        "(define k (- ?1:Int ?0:Int)) (semigroup k () () ())",
        NO_VALUE,
    );
    accepts(commutative, "(define k 0)");
}

#[test]
fn a_definition_captures_no_variable() {
    let (problem, body) = ("(assert (forall ((z U)) (is z)))", "(define is (forall (U) (= ?0:U ?1:U)))");
    accepts(problem, &format!("(finite U 1) {body}"));
    rejects(problem, &format!("(finite U 2) {body}"), FALSE);
}

#[test]
fn a_witness_in_a_definition_is_one_constant() {
    let witness = "(define i (witness 0 (forall (Int) (= ?0:Int i))))";
    rejects("(assert (forall ((n Int)) (= n i)))", witness, NO_VALUE);
}

#[test]
fn a_sort_whose_values_are_not_known_is_not_taken_for_a_small_one() {
    for sort in ["(_ BitVec 2)", "String", "RoundingMode", "(Seq Bool)", "(Array (_ BitVec 2) Bool)"] {
        let pigeons = format!("(assert (forall ((k {sort}) (l {sort}) (m {sort})) (not (distinct k l m))))");
        rejects(&pigeons, "(finite)", NO_VALUE);
    }
}

/// Such a datatype would have more values than it has.
#[test]
fn no_datatype_is_recursive_through_an_index() {
    let before = "(declare-datatype Table (par (K V) ((table (rows (Array K V))))))
        (declare-datatype Flip (par (V K) ((flip (back (Table K V))))))";
    for declaration in [
        "(declare-datatype D ((end) (more (m (Array D Bool)))))",
        "(declare-datatype D ((end) (more (m (Array Int D Bool)))))",
        "(declare-datatype D ((end) (more (m (Set (Array (Set D) Int))))))",
        "(declare-datatype D ((end) (more (m (Flip Bool D)))))",
        "(declare-datatypes () ((D end (more (m (Array E Bool)))) (E (other (n D)))))",
        "(declare-datatypes () ((Unit unit) (D (loop (keys (Array E Unit)))) (E top (inner (up D)))))",
        "(declare-datatypes ((D 0) (E 1)) (((end) (more (m (E D)))) (par (T) ((other (n (Array T Bool)))))))",
        "(declare-datatype D (par (T) ((end) (keys (m (Array T Bool))) (more (n (D (D T)))))))",
    ] {
        assert_rejected(check(&format!("{before} {declaration}"), ""), "through the index of an array");
    }
    for declaration in [
        "(declare-datatype D ((end) (more (m (Array Int D)) (n (Set D)) (o (Bag D)))))",
        "(declare-datatype D ((end) (more (m (Flip D Bool)))))",
        "(declare-datatypes () ((D end (more (m (Array E D)))) (E stop (other (n E)))))",
    ] {
        assert_eq!(check(&format!("{before} {declaration}"), ""), Ok(Verified::Sat), "{declaration}");
    }
}
