//! The schemas of datatypes, and their values.

use acx_check::Verified;

use crate::notation::{Problem, assert_rejected};
use crate::sat::check;

const NIL: &str = "(make L 0)";
const CONS: &str = "(make L 1 a list)";
const MISFIT: &str = "does not fit the schema";

#[test]
fn a_selector_gives_the_field_of_its_own_constructor_only() {
    let problem = Problem::with("(declare-datatype D ((one (x1 Bool)) (two (x2 Bool))))");
    let tail = format!("(select-field L 1 1 {CONS})");
    problem.yields(&format!("(datatype selector {tail})"), &[&format!("(= {tail} list)")]);
    let flag = "(select-field D 0 0 (make D 0 p))";
    problem.yields(&format!("(datatype selector {flag})"), &[&format!("(iff {flag} p)")]);
    problem.rejects("(datatype selector (select-field D 0 0 (make D 1 p)))", MISFIT);
    problem.rejects("(datatype selector (select-field L 1 0 list))", MISFIT);
    problem.rejects(&format!("(datatype selector {CONS})"), MISFIT);
}

#[test]
fn a_tester_is_decided_on_a_constructor() {
    let problem = Problem::with("");
    problem.yields(&format!("(datatype tester (test L 1 {CONS}))"), &[&format!("(test L 1 {CONS})")]);
    problem.yields(&format!("(datatype tester (test L 1 {NIL}))"), &[&format!("(not (test L 1 {NIL}))")]);
    problem.rejects("(datatype tester (test L 1 list))", MISFIT);
}

#[test]
fn the_cases_are_all_constructors_of_a_datatype() {
    let problem = Problem::with("");
    problem.yields("(datatype cases list)", &["(test L 0 list)", "(test L 1 list)"]);
    problem.rejects("(datatype cases a)", MISFIT);
    problem.rejects("(datatype cases p)", MISFIT);
}

#[test]
fn a_term_is_expanded_only_under_its_tester() {
    let (problem, whole) =
        (Problem::with(""), "(make L 1 (select-field L 1 0 list) (select-field L 1 1 list))");
    problem.yields(
        "(datatype expansion (test L 1 list))",
        &["(not (test L 1 list))", &format!("(= list {whole})")],
    );
    problem.rejects("(datatype expansion list)", MISFIT);
}

#[test]
fn only_different_constructors_clash() {
    let problem = Problem::with("");
    problem.yields(&format!("(suppose {NIL} {CONS}) (bottom 0)"), &[&format!("(not (= {NIL} {CONS}))")]);
    problem.rejects(&format!("(suppose (make L 1 b list) {CONS}) (bottom 0)"), "");
    problem.rejects(&format!("(suppose list {NIL}) (bottom 0)"), "");
}

#[test]
fn a_cycle_goes_through_constructors_and_closes() {
    let problem = Problem::with("(declare-const other L) (declare-fun same (L) L)");
    let (there, back) = ("list (make L 1 a other)", "other (make L 1 b list)");
    let (both, open) = (format!("(suppose {there}) (suppose {back})"), "does not end at a constructor");
    problem.yields(
        &format!("{both} (cycle 0 1)"),
        &[&format!("(not (= {there}))"), &format!("(not (= {back}))")],
    );
    problem.rejects(&format!("{both} (cycle 0)"), open);
    problem.rejects(&format!("{both} (cycle 1)"), &format!("step 1 {open}"));
    problem.rejects(&format!("{both} (cycle 0 ~1)"), open);
    problem.rejects("(suppose list (same list)) (cycle 0)", open);
    problem.rejects("(suppose list (select-field L 1 1 list)) (cycle 0)", open);
    problem.rejects("(cycle)", "the chain is empty");
}

#[test]
fn a_value_names_a_constructor_and_has_its_fields() {
    let is_cons = |value: &str| check("(assert ((_ is cons) list))", &format!("(list {value})"));
    assert_eq!(is_cons("(make 1 #0 (make 0))"), Ok(Verified::Sat));
    assert_rejected(is_cons("(make 0)"), "is false");
    assert_rejected(is_cons("(make 1 #0)"), "does not fit");
    assert_rejected(is_cons("(make 1 #0 #0)"), "does not fit");
    assert_rejected(is_cons("(make 2)"), "no such constructor");
}

#[test]
fn an_associative_symbol_needs_a_sort_that_is_infinite() {
    let on = |sort: &str| {
        let commands = format!(
            "(declare-datatype Option (par (T) ((none) (some (it T))))) (declare-datatype N ((z) (s (pred N))))
            (declare-datatype Unit ((unit))) (declare-datatype Tag (par (T) ((tag))))
            (declare-datatype Ghost ((ghost (of (Tag Ghost)))))
            (declare-fun join ({sort} {sort}) {sort} :ac)"
        );
        check(&commands, "(semigroup join () () ())")
    };
    for sort in ["N", "(Option N)", "(Set U)", "(Bag Bool)", "(Array Int Bool)", "(Array Bool U)"] {
        assert_eq!(on(sort), Ok(Verified::Sat), "{sort}");
    }
    let vast = "(Set (Set (Set (Set (Set (Set Bool))))))";
    for sort in ["(Option Bool)", "(Tag Int)", "Ghost", "(Array Bool Bool)", "(Option (_ BitVec 8))", vast] {
        assert_rejected(on(sort), "not infinite");
    }
    assert_rejected(on("(Array Int Unit)"), "is not known");
}
