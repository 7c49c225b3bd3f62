//! Long chains, as verifiers make of loops. Four times the steps may take about four times the work and the proof.

use acx::{Solver, Verified};

/// The template for each `#` below the size, with `#'` one more and `#~` counting down.
fn steps(size: usize, template: &str) -> String {
    let step = |now: usize| {
        let text = template.replace("#'", &(now + 1).to_string());
        text.replace("#~", &(size - 1 - now).to_string()).replace('#', &now.to_string())
    };
    (0..size).map(step).collect::<Vec<_>>().join(" ")
}

/// A constant for each step and one more, under each of these letters.
fn rows(size: usize, letters: &str, sort: &str) -> String {
    letters.chars().map(|letter| steps(size + 1, &format!("(declare-const {letter}# {sort})"))).collect()
}

#[track_caller]
fn solved(script: &str, expected: Verified) -> Solver {
    let mut solver = Solver::new();
    solver.read(script).unwrap();
    let answer = solver.check();
    assert_eq!(solver.certificate().unwrap().verify(), Ok(expected), "{answer:?}");
    solver
}

fn count(solver: &Solver, counter: &str) -> u64 {
    solver.statistics().into_iter().find(|(name, _)| *name == counter).expect("it is counted").1
}

#[track_caller]
fn assert_in_proportion(size: usize, expected: Verified, script: impl Fn(usize) -> String) {
    let [small, large] = [size, 4 * size].map(|size| {
        let mut solver = solved(&script(size), expected.clone());
        let bytes = solver.certificate().unwrap().as_bytes().len() as u64;
        [bytes, count(&solver, "decisions"), count(&solver, "propagations")]
    });
    let is_in_proportion = small.iter().zip(large).all(|(small, large)| large <= 6 * small + 100);
    assert!(is_in_proportion, "bytes, decisions and propagations grow from {small:?} to {large:?}");
}

fn stores(size: usize, index: &str) -> String {
    let declared = rows(size, "m", "(Array Int Int)") + &rows(size, "v", "Int") + "(declare-const k Int)";
    declared + &steps(size, &format!("(assert (= m#' (store m# {index} v#)))"))
}

#[test]
fn a_read_passes_stores_at_other_offsets() {
    let script = |size| stores(size, "(+ k #)") + &format!("(assert (distinct (select m{size} k) v0))");
    assert_in_proportion(100, Verified::Unsat, script);
}

#[test]
fn a_read_passes_stores_beyond_its_bound() {
    let goal = |size| format!("(assert (< k 0)) (assert (distinct (select m{size} k) (select m0 k)))");
    assert_in_proportion(100, Verified::Unsat, |size| stores(size, "#") + &goal(size));
}

#[test]
fn a_counter_that_may_go_up_in_each_step_never_goes_down() {
    let counter = |size| {
        rows(size, "n", "Int")
            + &rows(size, "p", "Bool")
            + &steps(size, "(assert (= n#' (ite p# (+ n# 1) n#)))")
    };
    assert_in_proportion(100, Verified::Unsat, |size| counter(size) + &format!("(assert (< n{size} n0))"));
    assert_in_proportion(100, Verified::Sat, |size| {
        counter(size) + &format!("(assert (< n{size} (+ n0 1)))")
    });
}

#[test]
fn completion_does_not_dwell_on_a_running_maximum() {
    let maxima = steps(60, "(assert (= m#' (ite (< m# a#) a# m#)))");
    let solver = solved(&(rows(60, "am", "Int") + &maxima + "(assert (distinct m0 m60))"), Verified::Sat);
    assert!(count(&solver, "rules on products") < 1500, "{:?}", solver.statistics());
}

#[test]
fn counts_in_a_chain_of_unions_are_not_negative() {
    let unions = steps(20, "(assert (= b#' (bag.union_disjoint b# a#)))");
    let bags = rows(20, "ab", "(Bag Int)") + &unions;
    solved(&format!("{bags} (assert (< (bag.count 1 b20) (bag.count 1 a3)))"), Verified::Unsat);
    solved(&format!("{bags} (assert (= b0 b20)) (assert (< (bag.count 1 b9) 0))"), Verified::Unsat);
}

/// `b` and `c` take the same factors, in opposite orders.
fn two_chains(size: usize, laws: &str) -> String {
    format!(
        "(declare-sort S 0) (declare-const e S) (declare-fun u (S S) S {laws}) {} {}",
        rows(size, "abc", "S"),
        steps(size, "(assert (= b#' (u b# a#))) (assert (= c#' (u a#~ c#)))")
    )
}

#[test]
fn long_chains_have_short_models() {
    for laws in [":ac", ":ac :idem", ":ac :idem :unit e"] {
        let goal = |size: usize| format!("(assert (distinct b0 b{} b{size} c{size} e))", size - 1);
        assert_in_proportion(400, Verified::Sat, |size| two_chains(size, laws) + &goal(size));
    }
}

#[test]
fn a_short_model_keeps_apart_whatever_is_observed() {
    let observers = [
        "(declare-fun p (S) Bool) (assert (p b500)) (assert (not (p b501)))".to_string(),
        format!("(assert (distinct {} b500 b501))", steps(300, "a#")),
        "(declare-fun v (S S) S :ac) (assert (distinct (v b500 c0) (v b501 c0)))".into(),
        "(assert (= (u a1 a2) (u a3 a4 a5))) (assert (distinct b600 (u b599 a1)))".into(),
        "(declare-const m (Array Int S)) (declare-const n (Array Int S)) (declare-fun p ((Array Int S)) Bool)
         (assert (= (select m 0) b500)) (assert (= (select n 0) b501)) (assert (p m)) (assert (not (p n)))"
            .into(),
    ];
    for observer in observers {
        solved(&(two_chains(600, ":ac :idem :unit e") + &observer), Verified::Sat);
    }
}

#[test]
fn a_short_model_does_not_outlive_its_check() {
    let mut solver = solved(&two_chains(600, ":ac :idem"), Verified::Sat);
    for (assertion, expected) in [("b500 b501", Verified::Sat), ("b500 (u b500 a7)", Verified::Unsat)] {
        solver.read(&format!("(assert (distinct {assertion}))")).unwrap();
        solver.check();
        assert_eq!(solver.certificate().unwrap().verify(), Ok(expected));
    }
}
