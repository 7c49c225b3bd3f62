//! Instantiation, seen through its answers and its counts.

use std::fmt::Write;

use quickcheck::{Gen, QuickCheck};

use crate::deadline::Deadline;
use crate::script::{Commands, Response, Session};
use crate::{Answer, Solver, Verified};

const PRELUDE: &str = "
    (declare-sort S 0) (declare-const a S) (declare-const b S) (declare-const c S)
    (declare-fun f (S) S) (declare-fun g (S) S) (declare-fun h (S S) S)
    (declare-fun p (S) Bool) (declare-fun q (S) Bool) (declare-fun r (S S) Bool)
    (declare-const i Int) (declare-const j Int) (declare-fun at (Int) Int) (declare-const on Bool)";

/// No finite model, and no end of instances.
const LOOP: &str = "(declare-fun next (Int) Int) (assert (= i (next 0)))
    (assert (forall ((n Int)) (! (< (next n) (next (next n))) :pattern ((next n)))))";

fn solver(script: &str) -> Solver {
    let mut solver = Solver::new();
    solver.read(&format!("{PRELUDE} {script}")).unwrap();
    solver.set_resource_limit(Some(30_000));
    solver
}

#[track_caller]
fn assert_refuted(script: &str) {
    let mut solver = solver(script);
    assert_eq!(solver.check(), Answer::Unsat, "{script}");
    assert_eq!(solver.certificate().unwrap().verify().unwrap(), Verified::Unsat);
}

/// The answer to a script's one check, and the instances of each axiom in the order of the text.
fn run(script: &str) -> (&'static str, Vec<u64>) {
    let text = format!("(set-option :rlimit 10000) {PRELUDE} {script} (check-sat)");
    let (mut session, mut commands, mut answer) =
        (Session::new(&Deadline::default(), false), Commands::default(), "");
    while let Some((command, span)) = session.next(&mut commands, &text).unwrap() {
        if let Response::Checked(checked) = session.run(&command, span, &text) {
            answer = checked.outcome.word();
        }
    }
    let mut instances = session.statistics().instances;
    instances.sort_unstable();
    (answer, instances.into_iter().map(|(_, count)| count).collect())
}

#[test]
fn a_looping_axiom_starves_no_other() {
    let chain = format!("(assert (p a)) (assert (not (p {}a{})))", "(f ".repeat(12), ")".repeat(12));
    assert_refuted(&format!("{LOOP} (assert (forall ((x S)) (=> (p x) (p (f x))))) {chain}"));
}

#[test]
fn a_round_makes_few_instances_of_a_large_body() {
    let facts: String = (0..100).map(|number| format!("(assert (= (at {number}) 0))")).collect();
    let axiom = format!("(forall ((n Int)) (! (wide {}) :pattern ((at n))))", "n ".repeat(20_000));
    let declaration = format!("(declare-fun wide ({}) Bool)", "Int ".repeat(20_000));
    let script = format!("{declaration} {facts} (assert {axiom}) {LOOP} (set-option :rlimit 200)");
    let (answer, counts) = run(&script);
    assert!(answer == "unknown" && (1..=21).contains(&counts[0]), "{answer} {counts:?}");
}

#[test]
fn a_looping_axiom_does_not_starve_enumeration() {
    assert_refuted(&format!(
        "{LOOP} (assert (forall ((x S) (y S)) (or (= x y) (= x a) (= y a)))) (assert (distinct a b c))"
    ));
}

#[test]
fn a_looping_axiom_does_not_starve_the_cases_of_a_list() {
    let goal = "(declare-fun sign (List) Int) (declare-const l List) (assert (= (sign nil) 0)) (assert (< 1 (sign l)))
        (assert (forall ((n Int) (t List)) (! (= (sign (cons n t)) 1) :pattern ((sign (cons n t))))))";
    assert_refuted(&format!("{LOOP} (declare-datatype List ((nil) (cons (head Int) (tail List)))) {goal}"));
    assert_refuted(&format!(
        "{LOOP} (declare-sort List 0) (declare-const nil List) (declare-fun cons (Int List) List)
         (declare-fun head (List) Int) (declare-fun tail (List) List)
         (assert (forall ((x List)) (or (= x nil) (= x (cons (head x) (tail x)))))) {goal}"
    ));
}

#[test]
fn a_pattern_that_matches_nothing_gets_no_instance_while_others_match() {
    let idle = "(assert (forall ((x S)) (! (=> (p x) (p (f x))) :pattern ((g x))))) (assert (p a))";
    let (answer, counts) = run(&format!("{LOOP} {idle}"));
    assert!(answer == "unknown" && counts[0] > 10 && counts[1] == 0, "{answer} {counts:?}");
}

#[test]
fn exhausted_patterns_give_way_to_inferred_triggers_unless_that_is_forbidden() {
    let script = "(assert (forall ((n Int)) (! (< 0 (at n)) :pattern ((at (at n)))))) (assert (< (at i) 0))";
    assert_refuted(script);
    assert_eq!(run(&format!("(set-option :patterns-only true) {script}")), ("unknown", vec![0]));
}

#[test]
fn a_conflicting_instance_keeps_the_others_out() {
    let busy = "(assert (forall ((x S)) (=> (q x) (q (f x))))) (assert (q b))";
    let script =
        format!("{busy} (assert (forall ((x S)) (=> (p x) (r x x)))) (assert (p a)) (assert (not (r a a)))");
    assert_eq!(run(&script), ("unsat", vec![0, 1]));
}

#[test]
fn a_unit_axiom_shows_a_conflict_among_atoms_that_do_not_exist() {
    let script =
        "(assert (forall ((x S)) (=> (q x) (q (f x))))) (assert (q b)) (assert (forall ((x S)) (r x x)))
        (assert (forall ((x S) (y S)) (=> (r x y) (p (h x y))))) (assert (not (p (h a a))))";
    assert_eq!(run(script), ("unsat", vec![0, 1, 1]));
}

#[test]
fn the_terms_of_a_branch_that_is_not_taken_trigger_nothing() {
    let axioms = "(assert (forall ((x S)) (! (q (g x)) :pattern ((g x)))))
        (assert (forall ((x S)) (! (q (f x)) :pattern ((f x))))) (assert (forall ((x S)) (! (=> (q x) (p x)) :pattern ((q x)))))";
    let script = format!("{axioms} (assert on) (assert (not (p (ite on (f a) (g a)))))");
    assert_eq!(run(&script), ("unsat", vec![0, 1, 1]));
}

#[test]
fn a_heavy_axiom_waits_for_a_light_one() {
    let facts: String = (0..600).map(|k| format!("(declare-const c{k} S) (assert (p c{k}))")).collect();
    let counts = |weight: u32| {
        let axiom =
            |head, weight| format!("(assert (forall ((x S)) (! (=> (p x) ({head} x)) :weight {weight})))");
        let goal = "(assert (forall ((x S)) (! (not (q x)) :pattern ((q x)))))";
        run(&format!("(declare-fun s (S) Bool) {} {} {goal} {facts}", axiom("s", weight), axiom("q", 1))).1
    };
    assert!(counts(1)[0] > 1);
    assert_eq!(counts(20)[0], 1);
}

#[test]
fn a_variable_takes_the_value_of_its_equation_or_of_a_bound() {
    assert_refuted("(assert (forall ((n Int)) (=> (= (+ n 3) i) (< n j)))) (assert (< (+ j 5) i))");
    assert_refuted(
        "(assert (forall ((n Int)) (=> (and (< i n) (< n j)) on))) (assert (not on)) (assert (< (+ i 1) j))",
    );
    assert_refuted("(assert (forall ((x S) (y S)) (=> (= y (f x)) (= y x)))) (assert (distinct a (f a)))");
}

#[test]
fn a_trigger_may_lie_in_an_inner_quantifier_or_in_one_conjunct() {
    let nested = "(assert (forall ((x S)) (or on (forall ((y S)) (r (f y) x))))) (assert (not on))";
    assert_eq!(
        run(&format!("{nested} (assert (not (r (f a) b))) (assert (distinct a b c))")),
        ("unsat", vec![2])
    );
    assert_refuted("(assert (forall ((x S) (y S)) (and (p x) (r x y)))) (assert (not (p a)))");
}

#[test]
fn a_trigger_with_a_constructor_has_its_subject_split() {
    let (answer, _) = run(
        "(declare-datatype List ((nil) (cons (head Int) (tail List)))) (declare-fun sign (List) Int) (declare-const l List)
         (assert (= (sign nil) 0)) (assert (< 1 (sign l)))
         (assert (forall ((n Int) (t List)) (! (= (sign (cons n t)) 1) :pattern ((sign (cons n t))))))
         (set-option :patterns-only true)",
    );
    assert_eq!(answer, "unsat");
}

#[test]
fn a_sum_is_matched_summand_by_summand() {
    assert_refuted(
        "(assert (forall ((m Int) (n Int)) (! (= (at (+ m n)) (+ (at m) (at n))) :pattern ((at (+ m n))))))
         (assert (distinct (at (+ i j)) (+ (at j) (at i))))",
    );
}

/// Each link of the chain becomes a match only through a merge that the instance before it causes: at the top of
/// the pattern, deep in it, at a closed term, or between its two parts.
#[test]
fn incremental_matching_misses_no_match_that_a_merge_makes() {
    fn is_refuted(kinds: Vec<u8>) -> bool {
        let mut script = String::new();
        for link in 0..=kinds.len() {
            write!(
                script,
                "(declare-const u{link} S) (declare-const v{link} S) (declare-fun k{link} (S S) S)"
            )
            .unwrap();
        }
        for (link, kind) in kinds.iter().enumerate() {
            let (u, v, k, next) = (format!("u{link}"), format!("v{link}"), format!("k{link}"), link + 1);
            let (pattern, ground) = match kind % 5 {
                0 => (format!("({k} x x)"), format!("(p ({k} {u} {v}))")),
                1 => (format!("({k} a (f x))"), format!("(p ({k} a {u})) (= {v} (f ({k} b b)))")),
                2 => (format!("({k} a (g (f x)))"), format!("(p ({k} a (g {u}))) (= {v} (f ({k} b b)))")),
                3 => (format!("({k} {v} x)"), format!("(p ({k} {u} a))")),
                _ => (format!("({k} a x) ({k} x b)"), format!("(p ({k} a {u})) (p ({k} {v} b))")),
            };
            write!(
                script,
                "(assert (and {ground} (distinct a b)))
                 (assert (forall ((x S)) (! (and (q x) (= u{next} v{next})) :pattern ({pattern}))))"
            )
            .unwrap();
        }
        let goal = format!("(assert (= u0 v0)) (assert (distinct u{0} v{0}))", kinds.len());
        let mut solver = solver(&format!("{script} {goal} {LOOP}"));
        // The loop keeps narrow rounds going, so no exhaustive one makes up for a match that they miss.
        solver.set_patterns_only(true);
        solver.check() == Answer::Unsat
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(7, 1))
        .tests(30)
        .quickcheck(is_refuted as fn(Vec<u8>) -> bool);
}
