//! Problems that only the search's own techniques make feasible, and those that must not fool them.

use acx::{Answer, Solver, Verified};

fn join(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(" ")
}

fn constants(prefix: &str, count: usize) -> String {
    join((0..count).map(|index| format!("(declare-const {prefix}{index} S)")))
}

fn names(prefix: &str, count: usize) -> String {
    join((0..count).map(|index| format!("{prefix}{index}")))
}

fn solver(script: &str) -> Solver {
    let mut solver = Solver::new();
    solver.read(&format!("(declare-sort S 0) {script}")).unwrap();
    solver
}

#[track_caller]
fn assert_verified(solver: &mut Solver, expected: Verified) {
    let answer = solver.check();
    assert_eq!(solver.certificate().unwrap().verify(), Ok(expected), "{answer:?}");
}

/// Bounds the work so far. Without the technique under test, it would be many times as much.
#[track_caller]
fn assert_at_most(solver: &Solver, most: u64, counter: &str) {
    let (_, count) =
        solver.statistics().into_iter().find(|(name, _)| *name == counter).expect("it is counted");
    println!("{count} {counter}");
    assert!(count <= most, "{count} {counter}, and not at most {most}");
}

/// Each pigeon is in one of the holes, and no two are in the same.
fn pigeons(pigeons: usize, holes: usize) -> String {
    let is_in_a_hole =
        |pigeon| format!("(assert (or {}))", join((0..holes).map(|hole| format!("(= p{pigeon} h{hole})"))));
    let (declared, placed) =
        (constants("p", pigeons) + &constants("h", holes), join((0..pigeons).map(is_in_a_hole)));
    format!(
        "{declared} {placed} (assert (distinct {})) (assert (distinct {}))",
        names("p", pigeons),
        names("h", holes)
    )
}

#[test]
fn a_chain_of_diamonds_is_not_exponential() {
    let diamond = |i| {
        format!("(assert (or (and (= x{i} y{i}) (= y{i} x{0})) (and (= x{i} z{i}) (= z{i} x{0}))))", i + 1)
    };
    let declared = constants("x", 201) + &constants("y", 200) + &constants("z", 200);
    let diamonds = format!("{declared} {}", join((0..200).map(diamond)));
    for (end, expected) in [("x200", Verified::Unsat), ("y199", Verified::Sat)] {
        let mut solver = solver(&format!("{diamonds} (assert (distinct x0 {end}))"));
        assert_verified(&mut solver, expected);
        assert_at_most(&solver, 1000, "conflicts");
    }
}

#[test]
fn diamonds_under_conditions_are_not_exponential() {
    let diamond = |i| {
        format!(
            "(declare-const c{i} Bool) (assert (=> on (ite c{i} (and (= x{i} y{i}) (= y{i} x{0})) (and (= x{i} z{i}) (= z{i} x{0})))))",
            i + 1
        )
    };
    let declared = constants("x", 41) + &constants("y", 40) + &constants("z", 40);
    let goal = "(assert (distinct x0 x40)) (assert (or on (= x0 x40 y0)))";
    let script = format!("(declare-const on Bool) {declared} {} {goal}", join((0..40).map(diamond)));
    let mut solver = solver(&script);
    assert_verified(&mut solver, Verified::Unsat);
    assert_at_most(&solver, 1000, "conflicts");
}

#[test]
fn interchangeable_holes_are_tried_in_one_order() {
    let mut solver = solver(&pigeons(17, 16));
    assert_verified(&mut solver, Verified::Unsat);
    assert_at_most(&solver, 5000, "conflicts");
}

#[test]
fn a_broken_symmetry_does_not_outlive_its_check() {
    // The search tries `calm` as false first, and needs many conflicts to see that no hole is left.
    let is_in_a_hole = join((0..9).map(|hole| format!("(= extra h{hole})")));
    let mut solver = solver(&format!(
        "{} (declare-const calm Bool) (declare-const extra S) (assert (distinct extra {})) (assert (or calm {is_in_a_hole}))",
        pigeons(9, 9),
        names("p", 9)
    ));
    assert_verified(&mut solver, Verified::Sat);
    solver.read("(assert (= p0 h8)) (assert (= p1 h7)) (assert (= p8 h6))").unwrap();
    assert_verified(&mut solver, Verified::Sat);
}

#[test]
fn a_long_distinct_is_enforced_lazily() {
    let script =
        format!("{} (declare-fun f (S) S) (assert (distinct {}))", constants("a", 3000), names("a", 3000));
    let mut solver = solver(&format!("{script} (assert (or (= a7 a2999) (= (f a1) a5)))"));
    assert_verified(&mut solver, Verified::Sat);
    solver.read("(assert (= (f a1) a6))").unwrap();
    assert_verified(&mut solver, Verified::Unsat);
    // There are 4.5 million pairs.
    assert_at_most(&solver, 10_000, "terms");
    assert_at_most(&solver, 10_000, "propagations");
}

#[test]
fn nested_conditionals_have_a_certificate_of_linear_size() {
    let conditions = join((0..3000).map(|depth| format!("(declare-const p{depth} Bool)")));
    let nested = join((0..3000).map(|depth| format!("(ite p{depth} a"))) + " a" + &")".repeat(3000);
    let mut solver = solver(&format!("(declare-const a S) {conditions} (assert (distinct a {nested}))"));
    assert_verified(&mut solver, Verified::Unsat);
    assert!(solver.certificate().unwrap().as_bytes().len() < 3000 * 400);
}

#[test]
fn the_sums_in_given_equations_are_no_terms_of_the_closure() {
    let step =
        |i: usize| format!("(declare-const x{0} Int) (assert (= (- x{0} 1) (+ x{i} (f x{i}))))", i + 1);
    let mut solver =
        solver(&format!("(declare-fun f (Int) Int) (declare-const x0 Int) {}", join((0..100).map(step))));
    assert_verified(&mut solver, Verified::Sat);
    assert_at_most(&solver, 210, "terms");
    // The simplex starts only now, and must still learn of them.
    solver.read("(assert (>= (f x99) 0)) (assert (<= x100 x99))").unwrap();
    assert_verified(&mut solver, Verified::Unsat);
}

#[test]
fn a_formula_may_be_an_argument() {
    let declared = format!("{} (declare-fun g (Bool) S) (declare-const p Bool)", constants("a", 2));
    let three = "(assert (distinct (g (= a0 a1)) (g (not (= a0 a1))) (g p)))";
    assert_verified(&mut solver(&format!("{declared} {three}")), Verified::Unsat);
    let two = "(assert (distinct (g (= a0 a1)) (g (not p)))) (assert p)";
    assert_verified(&mut solver(&format!("{declared} {two}")), Verified::Sat);
}

#[test]
fn a_matching_loop_ends_in_unknown() {
    let mut solver = solver(
        "(declare-fun f (Int) Int) (declare-fun p (Int) Bool) (declare-const a Int)
         (assert (p a)) (assert (not (p 0)))
         (assert (forall ((x Int)) (! (=> (p x) (p (f x))) :pattern ((p x)))))",
    );
    assert!(matches!(solver.check(), Answer::Unknown(reason) if reason.contains("budget")));
    assert_at_most(&solver, 50_000, "terms");
}

#[test]
fn a_variable_takes_no_term_outside_its_sort() {
    let even =
        "(declare-fun even (Int) Bool) (declare-const i Int) (assert (forall ((n Int)) (even (* 2 n))))
                (assert (not (even (+ i i 1))))";
    let small = "(declare-sort T 0) (declare-subsort T S) (declare-fun p (S) Bool) (declare-const a S)
                 (assert (forall ((x T)) (p x))) (assert (not (p a)))";
    for script in [even, small] {
        assert!(matches!(solver(script).check(), Answer::Unknown(_)), "{script}");
    }
}

#[test]
fn a_quantifier_that_is_not_in_force_allows_sat() {
    let script = "(declare-fun p (S) Bool) (declare-const q Bool) (assert (or q (forall ((x S)) (p x))))
                  (assert (exists ((x S)) (not (p x))))";
    assert_verified(&mut solver(script), Verified::Sat);
}
