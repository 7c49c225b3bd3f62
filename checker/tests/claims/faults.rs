//! Faults that other proof checkers have shipped. Each test forges a whole claim that is false, and that
//! would be verified but for one side condition.

use acx_check::format::{Claim, Derivation, Step};

use crate::notation::{NOT_EMPTY, Problem, assert_rejected, outcome};
use crate::sat::check;

#[track_caller]
fn is_no_refutation(commands: &str, steps: &str, reason: &str) {
    assert_rejected(Problem::with(commands).replay(steps), reason);
}

#[test]
fn rejects_an_empty_clause_under_an_assumption() {
    is_no_refutation("", "(suppose 0 1) (bottom 0)", NOT_EMPTY);
    is_no_refutation("", "(suppose 1 0) (farkas () (0 1))", NOT_EMPTY);
    is_no_refutation(
        "",
        "(suppose i 1) (suppose i 2) (solve (0 1) (1 -1)) (bottom 2) (resolve () 3)",
        "two literals",
    );
}

#[test]
fn rejects_a_rule_without_premises() {
    is_no_refutation("", "(resolve ())", "no conflict");
    is_no_refutation("", "(farkas ())", "true inequality");
    is_no_refutation("", "(transitivity) (bottom 0)", "the chain is empty");
    is_no_refutation("", "(solve) (bottom 0)", "the combination is empty");
    is_no_refutation("", "", NOT_EMPTY);
    let cycle = Derivation { steps: vec![Step::Cycle { chain: vec![] }], ..Derivation::default() };
    assert_rejected(outcome("", Claim::Unsat(cycle)), "the chain is empty");
}

#[test]
fn rejects_a_step_that_cites_itself() {
    is_no_refutation("", "(resolve () 0)", "no earlier step 0");
}

#[test]
fn rejects_a_popped_assertion() {
    let steps = "(assert p) (assert (not p)) (resolve () 0 1)";
    Problem::with("(push) (assert p) (assert (not p))").is_refuted_by(steps);
    is_no_refutation("(push) (assert p) (pop) (assert (not p))", steps, "not an assertion in force");
    is_no_refutation(
        "(check-sat-assuming (p)) (assert (not p)) (check-sat)",
        steps,
        "not an assertion in force",
    );
}

#[test]
fn rejects_the_rounding_of_a_real() {
    let steps = |v, zero, one| {
        let (lower, upper) = (format!("(<:Bool {zero} {v})"), format!("(<:Bool {v} {one})"));
        format!(
            "(assert {lower}) (assert {upper}) (farkas (((not {lower}) 1) ((not {upper}) 1))) (resolve () 0 1 2)"
        )
    };
    Problem::with("(assert (< 0 i)) (assert (< i 1))").is_refuted_by(&steps("i", "0", "1"));
    is_no_refutation("(assert (< 0 x)) (assert (< x 1))", &steps("x", "0.0", "1.0"), "true inequality");
    let half = "(assert (= (* 2.0 x) 1.0)) (given (* 2.0 x) 1.0 0) (bottom 1)";
    is_no_refutation("(assert (= (* 2 x) 1))", half, "has a solution");
}

#[test]
fn rejects_a_negative_multiple_of_an_inequality() {
    let steps = "(assert (<:Bool x 1.0)) (assert (<:Bool x 0.0))
                 (farkas (((not (<:Bool x 1.0)) -1) ((not (<:Bool x 0.0)) 1))) (resolve () 0 1 2)";
    is_no_refutation("(assert (< x 1)) (assert (< x 0))", steps, "not positive");
}

#[test]
fn rejects_a_strict_bound_made_of_weak_ones() {
    let steps = |extra| {
        format!(
            "(farkas (((not (<=:Bool x y)) 1) ((not (<=:Bool y x)) 1) {extra}))
                 (assert (<=:Bool x y)) (assert (<=:Bool y x)) (assert (<:Bool x 0.0)) (resolve () 1 2 3 0)"
        )
    };
    let commands = "(assert (<= x y)) (assert (<= y x)) (assert (< x 0))";
    is_no_refutation(commands, &steps(""), "true inequality");
    is_no_refutation(commands, &steps("((not (<:Bool x 0.0)) 0)"), "not positive");
}

#[test]
fn rejects_a_remainder_that_ignores_a_negative_or_zero_divisor() {
    let negative =
        "(assert (not (<:Bool (mod:Int i -2) -2))) (axiom remainder-positive () i -2) (resolve () 0 1)";
    is_no_refutation("(assert (not (< (mod i (- 2)) (- 2))))", negative, "no conflict");
    let zero = "(assert (not (<=:Bool 0 (mod:Int i 0)))) (axiom remainder-lower () i 0) (resolve () 0 1)";
    is_no_refutation("(assert (not (<= 0 (mod i 0))))", zero, "no conflict");
    assert_rejected(check("(assert (= (div 7 (- 2)) (- 4)))", ""), "is false");
    assert_rejected(check("(assert (= (mod (- 7) 2) (- 1)))", ""), "is false");
    assert_rejected(check("(assert (distinct (div i 0) (div 1 0)))", "(i 1) (div:Int 1 0 5)"), "is false");
}

#[test]
fn rejects_a_name_that_is_not_fresh() {
    let quantifier = "(forall (U) (is ?0:U))";
    let steps =
        format!("(assert (not {quantifier})) (assert (is a)) (skolemize {quantifier}) (resolve () 0 1 2)");
    is_no_refutation("(assert (not (forall ((s U)) (is s)))) (assert (is a))", &steps, "no conflict");
    let twice = "(extension (name @k 0)) (extension (name @k 1)) (transitivity ~0 1) (bottom 2)";
    is_no_refutation("", twice, "does not begin at");
}

#[test]
fn rejects_a_count_that_wraps() {
    // Once a count has wrapped to 0, `a` would be gone from the bag, and `(u b a)` would be `b`.
    let steps = format!(
        "(assert (= (u a a) a)) (given a (u a a) 0) (canonize identity (u b a) (u b a))
         (ac-match u 2 () ((1 0 {}))) (canonize u (u b a) b 3) (conclude 4)
         (assert (not (= (u b a) b))) (resolve () 5 6)",
        u64::MAX
    );
    is_no_refutation("(assert (= (u a a) a)) (assert (distinct (u b a) b))", &steps, "limit of 64 bits");
}

#[test]
fn rejects_a_finite_sort_taken_for_an_infinite_one() {
    // Over `Bool`, two entries leave no room for the defaults to differ.
    let arrays = "(assert (distinct (store (store ((as const (Array Bool Int)) 0) true 2) false 3)
                                    (store (store ((as const (Array Bool Int)) 1) true 2) false 3)))";
    assert_rejected(check(arrays, ""), "is false");
    let flags = "(declare-datatype F ((flag (on Bool)))) (declare-fun u (F F) F :ac)";
    assert_rejected(check(flags, "(semigroup u (1) () ())"), "not infinite");
}

#[test]
fn rejects_an_infinite_sort_taken_for_a_finite_one() {
    let arrays = "(assert (= (store (store ((as const (Array Int Int)) 0) 0 2) 1 3)
                             (store (store ((as const (Array Int Int)) 1) 0 2) 1 3)))";
    assert_rejected(check(arrays, ""), "is false");
    assert_rejected(check("(assert (forall ((s U)) (= s a)))", "(a #0)"), "no value");
}
