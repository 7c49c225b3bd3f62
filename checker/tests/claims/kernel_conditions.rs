//! Attempts to get round the side conditions of the kernel's rules, and round those of subsorts.

use crate::notation::{NOT_EMPTY, Problem, SIGNATURE, assert_rejected};

const NO_CONFLICT: &str = "no conflict";
const OUTSIDE: &str = "not of its variable's sort";
const NO_SORT: &str = "no least sort";
const MISFIT: &str = "the arguments do not fit";
const CHANGED: &str = "changes the assertions";

#[test]
fn a_quantifier_that_is_put_under_another_keeps_its_own_variable() {
    let all = "(forall (Bool) (not (forall (U) ?1:Bool)))";
    Problem::with("").yields(
        &format!("(instantiate {all} (forall (U) (is ?0:U)))"),
        &[&format!("(not {all})"), "(not (forall (U U) (is ?0:U)))"],
    );
}

/// Each value differs from some value, but no one value differs from all.
#[test]
fn a_witness_serves_only_the_instance_that_it_is_made_for() {
    let all = "(forall (U) (not (forall (U) (= ?1:U ?0:U))))";
    let inner = |value: &str| format!("(forall (U) (= {value} ?0:U))");
    let witness = format!("(witness 0 {})", inner("a"));
    let steps = format!(
        "(assert {all}) (instantiate {all} {witness}) (skolemize {})
         (canonize identity {witness} {witness}) (conclude 3) (resolve () 0 1 2 4)",
        inner(&witness)
    );
    Problem::with("(assert (forall ((s U)) (exists ((t U)) (distinct s t))))").rejects(&steps, NO_CONFLICT);
}

#[test]
fn quantifiers_that_differ_only_in_their_binders_have_different_witnesses() {
    let problem = Problem::with("(declare-subsort V U)");
    for binder in ["V", "U U", "V U"] {
        let sides = format!("(witness 0 (forall (U) (is ?0:U))) (witness 0 (forall ({binder}) (is ?0:U)))");
        problem.rejects(&format!("(canonize identity {sides})"), "does not make the sides equal");
    }
}

#[test]
fn skolemize_takes_a_closed_quantifier_whose_variables_have_their_sorts() {
    let problem = Problem::with("");
    problem.rejects("(skolemize (forall (U) (= ?0:U ?1:U)))", "not bound");
    problem.rejects("(skolemize (forall (Real) (= ?0:Int i)))", "a variable has two sorts");
    problem.rejects("(skolemize (forall (U) (not (forall (Int) (= ?1:Int ?0:Int)))))", "two sorts");
}

#[test]
fn no_rule_takes_a_loose_variable_for_a_term() {
    for step in [
        "assert (is ?0:U)",
        "branch (ite p ?0:U a) true",
        "resolve ((is ?0:U) (not (is ?0:U)))",
        "canonize identity ?0:U ?0:U",
        "congruence (f ?0:U) (f ?0:U) _",
        "symmetry ?0:U a b",
        "axiom trichotomy (Int) ?0:Int i",
        "datatype cases ?0:L",
        "farkas (((<=:Bool ?0:Int ?0:Int) 1))",
        "polynomial ?0:Int ?0:Int",
        "operator (@operator|0|1:U ?0:U a) true a",
    ] {
        Problem::with("").rejects(&format!("({step})"), "not bound");
    }
}

#[test]
fn a_pattern_a_name_and_a_definition_capture_no_variable() {
    for (commands, term) in [
        (
            "(assert (forall ((s P)) (match s (((mk t z) (exists ((s U)) (= s t)))))))",
            "(forall (P) (not (forall (U) (not (= ?0:U (select-field P 0 0 ?1:P))))))",
        ),
        ("(assert (let ((a b)) (! (is a) :named n))) (assert (let ((b c)) (not n)))", "(not (is b))"),
        ("(define-const k U a) (assert (forall ((a U)) (= k a)))", "(forall (U) (= a ?0:U))"),
        (
            "(define-fun k ((s U) (t U)) Bool (exists ((z U)) (= (g s z) t))) (define-fun n ((z U)) Bool (k (f z) z))
             (assert (forall ((s U) (t U)) (n s)))",
            "(forall (U U) (not (forall (U) (not (= (g (f ?2:U) ?0:U) ?2:U)))))",
        ),
        ("(assert (forall ((true Bool)) true))", "(forall (Bool) ?0:Bool)"),
    ] {
        Problem::with(commands).accepts(&format!("(assert {term})"));
    }
}

/// Each derivation would end in the empty clause if a rule lost the hypothesis of step 0.
#[test]
fn every_rule_hands_on_the_hypotheses_of_every_premise() {
    for steps in [
        "(suppose 0 1) (canonize identity 1 1) (transitivity 0 1) (bottom 2)",
        "(suppose 0 1) (canonize identity 0 0) (transitivity 1 0) (bottom 2)",
        "(suppose 0 1) (congruence (+ i 0) (+ i 1) _ 0) (bottom 1)",
        "(suppose 0 1) (canonize arithmetic 1 2 0) (bottom 1)",
        "(suppose 0 1) (polynomial 0 2 (0 2)) (bottom 1)",
        "(suppose 0 1) (canonize identity 0 0) (ac-match n 1 () (0)) (canonize n 0 1 2) (bottom 3)",
        "(suppose 0 1) (ac-match n 0 () ()) (canonize n 0 1 1) (bottom 2)",
        "(suppose 0 1) (canonize identity 0 0) (critical-pair n 0 1 0) (canonize n 1 0 2) (bottom 3)",
        "(suppose 0 1) (canonize identity 0 0) (critical-pair n 1 0 0) (canonize n 0 1 2) (bottom 3)",
        "(suppose list (make L 1 a list)) (cycle 0)",
        "(suppose (make L 0) (make L 1 a list)) (bottom 0)",
    ] {
        Problem::with("(declare-fun n (Int Int) Int :ac)").accepts(steps);
    }
}

#[test]
fn a_hypothesis_that_is_discharged_once_stays_with_its_equation() {
    let steps = "(suppose a b) (suppose b c) (suppose c d) (transitivity 0 1) (transitivity 3 2)
                 (conclude 4) (conclude 3) (transitivity 4 ~2) (conclude 7) (conclude 7)";
    Problem::with("").yields(steps, &["(not (= a b))", "(not (= b c))", "(not (= c d))", "(= a c)"]);
    Problem::with("")
        .rejects("(suppose 0 1) (conclude 0) (given 0 1 1)", "not a clause of just this equation");
}

#[test]
fn a_hint_that_is_satisfied_makes_no_other_literal_true() {
    let problem = Problem::with("(assert (or p q)) (assert (not p)) (assert q)");
    for hints in ["0 3 1 2", "0 3 2 1", "0 2 1 3"] {
        let start = "(assert (or p q)) (clausify (or p q) 0) (assert (not p)) (assert q)";
        problem.rejects(&format!("{start} (resolve () {hints})"), NO_CONFLICT);
    }
}

#[test]
fn only_a_commutative_head_lets_congruence_reorder() {
    for sides in [
        "(ite p q r) (ite q p r) _ _ _",
        "(- i j) (- j i) _ _",
        "(/ x y) (/ y x) _ _",
        "(<:Bool i j) (<:Bool j i) _ _",
        "(make P 0 a b) (make P 0 b a) _ _",
        "(+ i j) (+ i j j) _ _",
        "(distinct a b c) (distinct a b c c) _ _ _",
    ] {
        Problem::with("").rejects(&format!("(congruence {sides})"), "not those of the right side");
    }
}

#[test]
fn symmetry_reorders_and_flattens_only_where_that_keeps_the_meaning() {
    for formula in [
        "(ite p (is a) (is b))",
        "(=> (is a) (is b))",
        "(and (is a) (or (is b)))",
        "(or (is a) (not (or (is b))))",
        "(= (is a) (= (is b) (is b)))",
        "(or (distinct a a c d) (distinct b c d))",
        "(= pair (mk a b))",
        "(forall ((s U)) (exists ((t U)) (or (= s a) (= t b))))",
    ] {
        Problem::with(&format!("(assert {formula})")).rejects("(symmetry e a b)", CHANGED);
    }
    Problem::with("(assert (< i j))").rejects("(symmetry 0 i j)", CHANGED);
}

#[test]
fn symmetry_swaps_no_value_of_a_theory_and_no_witness() {
    let problem = Problem::with("(declare-datatype E ((one) (two))) (declare-const n E)");
    for step in [
        "n (make E 0) (make E 1)",
        "d a (witness 0 (forall (U) (is ?0:U)))",
        "d a (name @k b)",
        "\"\":String \"a\":String \"b\":String",
    ] {
        problem.rejects(&format!("(symmetry {step})"), "no declared constant");
    }
}

/// Two terms that differ cannot both be taken for the first constant.
#[test]
fn a_symmetry_is_spent_once_it_is_broken() {
    let problem = Problem::with("(assert (distinct c d))");
    problem.rejects("(symmetry c a b) (symmetry d a b)", "an earlier Symmetry");
    problem.rejects("(symmetry a c d) (symmetry c a b)", "an earlier Symmetry");
}

#[test]
fn symmetry_compares_the_least_sorts_of_overloaded_constants() {
    Problem(format!("{SIGNATURE} (declare-const a V) (declare-subsort V U)"))
        .rejects("(symmetry d a b)", "differ in sort");
}

/// All of `Low` satisfies `is`, and `a` does not. So no term of the sort `Low` may be proved equal to `a`.
fn with_a_subsort() -> Problem {
    Problem::with(
        "(declare-sort Low 0) (declare-subsort Low U) (declare-const low Low)
         (declare-datatype Box ((box (in Low)) (empty))) (declare-datatype One (par (T) ((one (only T)))))
         (declare-const lows (Array Low Low)) (declare-const boxes (Array Low Box)) (declare-fun open (Box) Low)
         (assert (forall ((z Low)) (is z))) (assert (not (is a)))",
    )
}

#[test]
fn an_array_of_a_subsort_gives_back_no_other_element() {
    let problem = with_a_subsort();
    problem
        .accepts("(axiom stored (Low Low) lows low low) (axiom stored (Low Box) boxes low (make Box 0 low))");
    for step in [
        "stored (Low Low) lows low a",
        "stored (Low U) lows low a",
        "stored (U U) lows low a",
        "store (Low Low) lows low low a",
        "array-extensionality (U Low) lows lows",
    ] {
        problem.rejects(&format!("(axiom {step})"), OUTSIDE);
    }
    problem.rejects("(axiom stored (Low Box) boxes low (make Box 0 a))", NO_SORT);
    problem.rejects("(axiom const (Low Box) (ite p (make Box 1) (make Box 0 a)) low)", NO_SORT);
}

#[test]
fn a_sort_on_a_subsort_is_no_subsort() {
    for term in [
        "(= lows (standard const (Array Low U) a))",
        "(is (select:U lows low))",
        "(is (select:Low (standard const (Array Low U) a) low))",
        "(is (select-field (One Low) 0 0 (make (One U) 0 a)))",
        "(= (make (One Low) 0 low) (make (One U) 0 low))",
    ] {
        assert_rejected(with_a_subsort().replay(&format!("(assert {term})")), MISFIT);
    }
}

#[test]
fn a_constructor_on_another_element_of_the_kind_is_no_value_of_its_datatype() {
    let problem = with_a_subsort();
    for term in [
        "(open (make Box 0 a))",
        "(select-field (One Low) 0 0 (make (One Low) 0 a))",
        "(select-field Box 0 0 (name @k (make Box 0 a)))",
        "(select-field Box 0 0 (select-field (One Box) 0 0 (make (One Box) 0 (make Box 0 a))))",
    ] {
        problem.rejects(&format!("(instantiate (forall (Low) (is ?0:Low)) {term})"), NO_SORT);
    }
}

#[test]
fn a_law_ends_when_a_later_typing_outgrows_it() {
    let commands = "(declare-fun k (V V) V :comm) (check-sat) (declare-subsort V U) (check-sat)";
    let swap = "(congruence (k a b) (k b a) _ _)";
    assert_eq!(Problem::with(commands).replay(swap), Err(NOT_EMPTY.into()));
    Problem::with(&format!("{commands} (declare-fun k (U U) U) (check-sat)"))
        .rejects(swap, "not those of the right side");
}

#[test]
fn a_subsort_and_a_typing_end_with_their_scope() {
    let instance = "(instantiate (forall (V) (= ?0:V v)) (f v))";
    let (commands, narrow) = ("(declare-subsort V U) (push)", "(declare-fun f (V) V) (check-sat)");
    Problem::with(&format!("{commands} {narrow}")).accepts(instance);
    Problem::with(&format!("{commands} {narrow} (pop) (check-sat)")).rejects(instance, OUTSIDE);
    Problem::with("(push) (declare-subsort V U) (check-sat) (pop) (check-sat)")
        .rejects("(instantiate (forall (U) (is ?0:U)) v)", OUTSIDE);
}
