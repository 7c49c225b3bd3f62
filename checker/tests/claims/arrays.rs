//! The axioms and the values of arrays.

use acx_check::Verified;

use crate::notation::{Problem, assert_rejected};
use crate::sat::check;

const ARRAYS: &str = "(declare-const t (Array Int U)) (declare-const t2 (Array Int U))";

#[test]
fn a_store_leaves_the_other_indices_alone() {
    let read = |index| format!("(select:U (standard store (Array Int U) t i a) {index})");
    let problem = Problem::with(ARRAYS);
    problem.yields("(axiom stored (Int U) t i a)", &[&format!("(= {} a)", read("i"))]);
    problem
        .yields("(axiom store (Int U) t i a j)", &["(= i j)", &format!("(= {} (select:U t j))", read("j"))]);
    problem.rejects("(axiom store (Int V) t i v j)", "not of its variable's sort");
}

#[test]
fn extensionality_keeps_its_quantifier() {
    let agree = "(not (forall (Int) (= (select:U t ?0:Int) (select:U t2 ?0:Int))))";
    Problem::with(ARRAYS).yields("(axiom array-extensionality (Int U) t t2)", &["(= t t2)", agree]);
}

#[test]
fn an_axiom_holds_on_sorts_and_not_on_kinds() {
    let problem = Problem::with(
        "(declare-sort Low 0) (declare-subsort Low U) (declare-const low Low) (declare-const t (Array Low Low))",
    );
    problem.accepts("(axiom stored (Low Low) t low low)");
    problem.rejects("(axiom stored (Low Low) t low a)", "not of its variable's sort");
    problem.rejects("(axiom stored (Low Low) t a low)", "not of its variable's sort");
    problem.rejects("(axiom stored (U U) t a a)", "not of its variable's sort");
}

#[test]
fn a_declared_select_gets_no_axiom() {
    let problem = Problem::with(&format!("{ARRAYS} (declare-fun select ((Array Int U) Int) U)"));
    let own = "(= (select (standard store (Array Int U) t i a) i) a)";
    problem.rejects(&format!("(axiom stored (Int U) t i a) (resolve ({own}) 0)"), "no conflict");
}

#[test]
fn only_arrays_of_bool_are_sets() {
    assert_rejected(check(&format!("{ARRAYS} (assert (subset t t2))"), ""), "`subset` is not declared");
}

#[test]
fn one_function_has_one_value() {
    let differ = |index: &str, left: &str, right: &str| {
        let commands = format!(
            "(declare-datatype C ((red) (green) (blue))) (declare-const s (Array {index} Int))
            (declare-const t (Array {index} Int)) (assert (distinct s t))"
        );
        check(&commands, &format!("(s (map {left})) (t (map {right}))"))
    };
    assert_rejected(differ("Int", "0 1 5 2 6", "0 2 6 3 0 1 5"), "is false");
    assert_rejected(differ("Int", "0 1 5 1 6", "0 1 5"), "is false");
    assert_rejected(differ("Bool", "0 true 1", "1 false 0"), "is false");
    assert_rejected(differ("Bool", "7 true 1 false 1", "1"), "is false");
    assert_rejected(differ("C", "0 (make 0) 1", "1 (make 1) 0 (make 2) 0"), "is false");
    let [two, others] = [
        "(map false) 1 (map false true true) 1",
        "(map false false true) 0 (map false true true false true) 0",
    ];
    assert_rejected(differ("(Set Bool)", &format!("0 {two}"), &format!("1 {others}")), "is false");
    assert_rejected(differ("(Array Bool Bool)", &format!("0 {two}"), &format!("1 {others}")), "is false");
    assert_eq!(differ("C", "0 (make 0) 1", "1 (make 1) 0"), Ok(Verified::Sat));
    assert_eq!(differ("U", "0 #0 1", "1 #1 0"), Ok(Verified::Sat));
}

#[test]
fn the_symbols_of_arrays_are_evaluated() {
    let holds = |formula: &str| {
        let commands = format!(
            "(declare-const s (Array Int Bool)) (declare-const t (Array Int Bool)) (assert {formula})"
        );
        check(&commands, "(s (map false 1 true 2 true)) (t (map true 2 false))")
    };
    for formula in [
        "(= (union s t) ((as const (Array Int Bool)) true))",
        "(= (intersection s t) (store s 2 false))",
        "(= (setminus s t) (complement t))",
        "(and (subset (store s 2 false) t) (not (subset s t)) (select t 7) (not (select t 2)))",
    ] {
        assert_eq!(holds(formula), Ok(Verified::Sat), "{formula}");
        assert_rejected(holds(&format!("(not {formula})")), "is false");
    }
}

/// Each array is 1 on half of its indices, so either element could be the default.
#[test]
fn an_array_on_six_records_has_one_value() {
    let commands =
        "(declare-datatype C ((red) (green) (blue))) (declare-datatype R ((mk-r (hue C) (lit Bool))))
        (declare-const s (Array R Int)) (declare-const t (Array R Int)) (assert (distinct s t))";
    let half = |lit, element| String::from_iter((0..3).map(|hue| format!("((make {hue}) {lit}) {element} ")));
    let model = format!("(s (map 0 {})) (t (map 1 {}))", half(true, 1), half(false, 0));
    assert_rejected(check(commands, &model), "is false");
}

#[test]
fn only_a_map_is_the_value_of_an_array() {
    for value in ["#0", "0", "(#0)"] {
        assert_rejected(check(ARRAYS, &format!("(t {value})")), "does not fit its sort");
    }
}

#[test]
fn a_set_or_a_constant_array_needs_no_count_of_its_indices() {
    let commands = "(declare-datatype Unit ((unit)))
        (declare-const s (Set (Array Int Unit))) (declare-const t (Array (Array Int Unit) Int))";
    assert_eq!(check(commands, "(s (map false (map (make 0)) true)) (t (map 0))"), Ok(Verified::Sat));
}
