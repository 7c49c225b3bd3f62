//! The axioms and the values of finite sets and bags.

use acx_check::Verified;

use crate::notation::{Problem, assert_rejected};
use crate::sat::check;

const SETS: &str = "(declare-const s (Set Int)) (declare-const t (Set Int))
    (declare-const left (Bag Int)) (declare-const right (Bag Int))";

#[test]
fn an_axiom_is_for_sets_or_for_bags() {
    let problem = Problem::with(SETS);
    problem.yields("(axiom bag.count (Int) i left)", &["(<=:Bool 0 (bag.count:Int i left))"]);
    problem.rejects("(axiom bag.count (Int) i s)", "not of its variable's sort");
    assert_rejected(check(&format!("{SETS} (assert (set.subset left right))"), ""), "is not declared");
}

#[test]
fn each_operation_has_only_its_own_laws() {
    let (problem, bags) =
        (Problem::with(SETS), |name: &str| format!("(standard bag.{name} (Bag Int) left left)"));
    let head = |name: &str| format!("(standard bag.{name} (Bag Int))");
    let absorbs = |name| format!("(canonize {} {} left)", head(name), bags(name));
    problem.accepts(&absorbs("union_max"));
    problem.rejects(&absorbs("union_disjoint"), "");
    problem.rejects(&absorbs("difference_subtract"), "");
}

#[test]
fn a_set_is_finite_and_a_count_is_positive() {
    for entry in
        ["(s (map true))", "(left (map 1))", "(left (map 0 5 -1))", "(left (map 0 5 0))", "(s (map 0))"]
    {
        assert_rejected(check(SETS, entry), "does not fit");
    }
}

#[test]
fn the_symbols_of_sets_and_bags_are_evaluated() {
    let holds = |formula: &str| {
        let model = "(s (map false 1 true 2 true)) (t (map false 2 true 3 true))
            (left (map 0 1 2 2 5)) (right (map 0 2 3))";
        check(&format!("{SETS} (assert {formula})"), model)
    };
    for formula in [
        "(= (set.union s t) (set.insert 3 1 2 (as set.empty (Set Int))))",
        "(= (set.inter s t) (set.minus s (set.singleton 1)))",
        "(and (set.member 1 s) (not (set.subset s t)) (set.subset (set.singleton 3) t))",
        "(= (bag.union_disjoint left right) (bag.union_max (bag 2 8) left))",
        "(= (bag.inter_min left right) right (bag 2 3))",
        "(= (bag.difference_subtract right left) (bag 7 (- 1)) (as bag.empty (Bag Int)))",
        "(= (bag.count 2 (bag.difference_subtract left right)) 2)",
        "(and (bag.subbag right left) (not (bag.subbag left right)) (bag.member 1 left) (not (bag.member 1 right)))",
    ] {
        assert_eq!(holds(formula), Ok(Verified::Sat), "{formula}");
        assert_rejected(holds(&format!("(not {formula})")), "is false");
    }
    assert_rejected(holds("(= (set.card s) 2)"), "has no value");
}
