//! Non-linear products, wrapped laws and long chains: generated problems whose answers are known and verified.

use quickcheck::{Arbitrary, Gen};

use crate::harness::Folder;

/// Solves each problem, verifies its certificate, and compares the answer with the one beside it.
#[track_caller]
fn assert_answers(problems: impl IntoIterator<Item = (String, &'static str)>) {
    let (folder, mut count) = (Folder::new(), 0);
    for (text, status) in problems {
        folder.write(&format!("{count}.smt2"), format!("(set-info :status {status}) {text} (check-sat)"));
        count += 1;
    }
    let run = folder.acx("suite --refresh .");
    assert!(count > 0 && run.status == Some(0), "{run:?}");
    assert_eq!(folder.files().len(), 2 * count);
}

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect::<Vec<_>>().join(" ")
}

fn below(random: &mut Gen, bound: usize) -> usize {
    u32::arbitrary(random) as usize % bound
}

/// The values of three variables, each from -2 to 2.
fn points() -> impl Iterator<Item = [i64; 3]> {
    (0..125).map(|code| [code % 5 - 2, code / 5 % 5 - 2, code / 25 - 2])
}

/// A term, with its value at each point.
fn polynomial(random: &mut Gen, depth: usize) -> (String, Vec<i64>) {
    if depth == 0 {
        return match below(random, 4) {
            3 => ("2".into(), vec![2; 125]),
            place => (format!("x{place}"), points().map(|point| point[place]).collect()),
        };
    }
    let depths = [depth - 1, below(random, depth)];
    let [(left, a), (right, b)] = depths.map(|depth| polynomial(random, depth));
    let pairs = a.into_iter().zip(b);
    match below(random, 5) {
        0 => (format!("(+ {left} {right})"), pairs.map(|(a, b)| a + b).collect()),
        1 => (format!("(- {left} {right})"), pairs.map(|(a, b)| a - b).collect()),
        2 => (format!("(ite (< {left} {right}) {right} {left})"), pairs.map(|(a, b)| a.max(b)).collect()),
        _ => (format!("(* {left} {right})"), pairs.map(|(a, b)| a * b).collect()),
    }
}

#[test]
fn bounded_polynomials_have_the_answers_of_enumeration() {
    let random = &mut Gen::from_size_and_seed(10, 15);
    let problem = |_| {
        let mut text = each(3, |i| format!("(declare-const x{i} Int) (assert (<= (- 2) x{i} 2))"));
        let mut holds = [true; 125];
        for (name, order) in [
            ("=", std::cmp::Ordering::Equal),
            ("<", std::cmp::Ordering::Less),
            (">", std::cmp::Ordering::Greater),
        ] {
            let [(left, a), (right, b)] = [2, 2].map(|depth| polynomial(random, depth));
            text += &format!("(assert ({name} {left} {right}))");
            (0..125).for_each(|point| holds[point] &= a[point].cmp(&b[point]) == order);
        }
        (text, if holds.contains(&true) { "sat" } else { "unsat" })
    };
    let problems: Vec<_> = (0..60).map(problem).collect();
    assert!((10..50).contains(&problems.iter().filter(|problem| problem.1 == "sat").count()));
    assert_answers(problems);
}

#[test]
fn a_product_of_sums_commutes_though_it_is_too_large_to_multiply_out() {
    let declarations = each(40, |i| format!("(declare-const x{i} Real)"));
    let [forward, backward] =
        [each(40, |i| format!("(+ x{i} 1.0)")), each(40, |i| format!("(+ x{} 1.0)", 39 - i))];
    assert_answers([(format!("{declarations} (assert (distinct (* {forward}) (* {backward})))"), "unsat")]);
}

/// `b0` with the `a`s added one at a time, and `c0` with them in the opposite order.
fn two_chains(laws: &str, steps: usize) -> String {
    let constants =
        each(steps + 1, |i| format!("(declare-const a{i} S) (declare-const b{i} S) (declare-const c{i} S)"));
    let step =
        |i| format!("(assert (= b{0} (u b{i} a{i}))) (assert (= c{0} (u c{i} a{1})))", i + 1, steps - 1 - i);
    format!(
        "(declare-sort S 0) (declare-const e S) (declare-fun u (S S) S {laws}) {constants} {}",
        each(steps, step)
    )
}

#[test]
fn long_chains_of_definitions_are_compared_under_decisions() {
    let goals = [
        ("(assert (= b0 c0)) (assert (distinct b300 c300))", "unsat"),
        (
            "(assert (or (= b0 c0) (= (u b150 c150) e))) (assert (distinct b300 c300)) (assert (distinct (u c0 b300) e))",
            "unsat",
        ),
        (
            "(assert (or (= b0 c0) (= b0 a0))) (assert (distinct b300 c300)) (assert (distinct b200 b201))",
            "sat",
        ),
    ];
    let all = [":ac", ":ac :idem"]
        .into_iter()
        .flat_map(|laws| goals.map(|(goal, status)| (two_chains(laws, 300) + goal, status)));
    assert_answers(all);
}

#[test]
fn the_certificate_of_a_filled_bag_grows_in_proportion() {
    let size = |steps: usize| {
        let constants = each(steps + 1, |i| format!("(declare-const a{i} S) (declare-const b{i} S)"));
        let chain = each(steps, |i| format!("(assert (= b{} (u b{i} a{i})))", i + 1));
        let folder =
            Folder::with(&format!("{constants} {chain} (assert (distinct b0 b{steps})) (check-sat)"));
        assert_eq!(folder.acx("suite --refresh .").status, Some(0));
        folder.read("p.cert").len()
    };
    assert!(size(2400) < 5 * size(600));
}

#[test]
fn laws_behind_a_switch_hold_only_while_it_is_on() {
    let problem = |switch| {
        format!(
            "(declare-sort S 0) (declare-const on Bool) (declare-fun f (S S) S) {}
             (assert (=> on (forall ((x S) (y S) (z S)) (and (= (f x y) (f y x)) (= (f x (f y z)) (f (f x y) z))))))
             (assert {switch}) (assert (distinct {} a0 {} {} a0 {}))",
            each(16, |i| format!("(declare-const a{i} S)")),
            each(15, |i| format!("(f a{}", i + 1)),
            ")".repeat(15),
            each(15, |i| format!("(f a{}", 15 - i)),
            ")".repeat(15),
        )
    };
    assert_answers([(problem("on"), "unsat"), (problem("(not on)"), "sat")]);
}
