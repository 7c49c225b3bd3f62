//! The parts on small terms, and then whole problems, whose answers the checker verifies.

use quickcheck::{Arbitrary, Gen, QuickCheck};

use super::completion::unify::{UnificationProblem, unifiers};
use super::flat::{Flat, Flats};
use super::matching::RuleMatcher;
use super::order::PathOrder;
use super::precedence::{FreeSymbols, SymbolRanks};
use crate::deadline::Deadline;
use crate::term::{LawTable, Op, SortId};
use crate::theory::tests::is_satisfiable_after;
use crate::{Answer, Solver, Verified, script};

const SYMBOLS: &str = "
    (declare-sort S 0) (declare-const zero S) (declare-const one S)
    (declare-fun add (S S) S :ac) (declare-fun mul (S S) S :ac) (declare-fun cat (S S) S :assoc)
    (declare-fun mid (S S) S :comm) (declare-fun neg (S) S) (declare-fun pair (S S) S) (declare-fun at (Int) S)
    (declare-fun size (S) Int) (declare-fun good (S) Bool)
    (declare-const a S) (declare-const b S) (declare-const c S) (declare-const i Int)";

/// The flat forms of terms over `x`, `y`, `z` and the integer `n`, and these variables by index.
fn read(texts: &[&str]) -> (Flats, Vec<Flat>, [Flat; 4]) {
    let mut problem = script::Problem::new(&Deadline::default());
    problem.advance(SYMBOLS).ok().unwrap();
    let laws: Vec<_> = problem.assertions.iter().map(|assertion| assertion.term).collect();
    let mut flats = Flats::new(&problem.terms, LawTable::recognise(&problem.terms, &laws));
    flats.budget.limit = 1_000_000;
    let mut read = |text: &&str| {
        let formula = format!("(forall ((n Int) (z S) (y S) (x S)) (good {text}))");
        let (formula, terms) =
            (problem.reader.read_term(&mut problem.terms, &formula).ok().unwrap(), &problem.terms);
        assert!(matches!(terms.op(formula), Op::Forall(_)));
        flats.read(terms, terms.arguments(terms.arguments(formula)[0])[0], &[]).unwrap()
    };
    let [x, y, z] = ["x", "y", "z"].each_ref().map(&mut read);
    let read = texts.iter().map(read).collect();
    let n = flats.variable(3, SortId::INT);
    (flats, read, [x, y, z, n])
}

fn matches(pattern: &str, subject: &str) -> bool {
    let (mut flats, terms, variables) = read(&[pattern, subject]);
    let found = RuleMatcher::new(&mut flats, &variables, &mut |_, _| true).whole(&[(terms[0], terms[1])]);
    found.inspect(|values| assert_eq!(flats.substitute(terms[0], values), terms[1])).is_some()
}

#[test]
fn terms_that_the_laws_equate_are_one() {
    let (_, terms, _) =
        read(&["(add a (add b (at (+ i i))))", "(add (add (at (* 2 i)) a) b)", "(cat a b)", "(cat b a)"]);
    assert!(terms[0] == terms[1] && terms[2] != terms[3]);
}

#[test]
fn matches_modulo_the_laws_and_arithmetic() {
    assert!(matches("(add x x y)", "(add a b a b c)") && !matches("(add x x y)", "(add a b c)"));
    assert!(matches("(add x (mul x y))", "(add (mul a b) (mul a b c))"));
    assert!(matches("(pair (add x y) (add x z))", "(pair (add a b c) (add c one))"));
    assert!(
        matches("(cat x (neg x) y)", "(cat a b (neg (cat a b)) c)") && !matches("(cat x x)", "(cat a b b a)")
    );
    assert!(matches("(pair x (mid x y))", "(pair b (mid a b))"));
    assert!(
        matches("(pair (at (+ n 1)) (at n))", "(pair (at i) (at (- i 1)))")
            && !matches("(at (* 2 n))", "(at i)")
    );
}

fn count_unifiers(left: &str, right: &str) -> usize {
    let (mut flats, terms, variables) = read(&[left, right]);
    let found = unifiers(&mut flats, UnificationProblem::exact(terms[0], terms[1]), &variables);
    found.iter().for_each(|it| assert_eq!(flats.substitute(terms[0], it), flats.substitute(terms[1], it)));
    found.len()
}

#[test]
fn finds_the_unifiers_of_bags_and_words() {
    assert_eq!(count_unifiers("(add x a)", "(add y b)"), 2);
    assert_eq!(count_unifiers("(add x x)", "(add y z)"), 5);
    assert_eq!(count_unifiers("(cat x y)", "(cat a b c)"), 2);
    assert_eq!(count_unifiers("(mid x a)", "(mid b y)"), 1);
    assert_eq!(count_unifiers("(neg x)", "x") + count_unifiers("(add x x)", "(add a b)"), 0);
}

#[test]
fn axioms_are_oriented_as_they_unfold_however_they_are_written() {
    let rules = [
        ["(mul x (add y z))", "(add (mul x y) (mul x z))"],
        ["(add x (neg x))", "zero"],
        ["(neg (add x y))", "(add (neg x) (neg y))"],
        ["(mul x (neg y))", "(neg (mul x y))"],
        ["(pair x y)", "(add x (neg y))"],
    ];
    let (mut flats, terms, _) = read(rules.as_flattened());
    for first in 0..2 {
        let axioms: Vec<_> = terms.chunks(2).map(|sides| [sides[first], sides[1 - first]]).collect();
        let mut order = PathOrder::new(SymbolRanks::choose(&flats, &axioms, FreeSymbols::Highest));
        for sides in terms.chunks(2) {
            assert!(
                order.is_greater(&mut flats, sides[0], sides[1])
                    && !order.is_greater(&mut flats, sides[1], sides[0])
            );
        }
    }
}

fn axiom(formula: &str) -> String {
    format!("(forall ((x S) (y S) (z S)) {formula})")
}

#[track_caller]
fn proves(axioms: &[&str], hypotheses: &str, goal: &str) {
    let axioms: String = axioms.iter().copied().map(axiom).collect();
    assert!(!is_satisfiable_after(SYMBOLS, &format!("{axioms} {hypotheses} (not {goal})")));
}

const RING: [&str; 4] = [
    "(= (add x zero) x)",
    "(= (add x (neg x)) zero)",
    "(= (mul x one) x)",
    "(= (add (mul x y) (mul x z)) (mul x (add y z)))",
];

#[test]
fn completion_finds_the_lemmas_of_a_ring() {
    proves(&RING, "", "(= (mul (add a b) (add a (neg b))) (add (mul a a) (neg (mul b b))))");
}

#[test]
fn a_lemma_may_be_the_goal_itself() {
    proves(&RING, "", "(forall ((x S)) (= (mul x zero) zero))");
}

#[test]
fn hypotheses_are_completed_in_each_case() {
    let cases = "(or (= (mul a a) zero) (= (mul a b) one)) (= (mul b b) zero)";
    proves(&RING, cases, "(= (mul (add a b) (add a b) (add a b)) zero)");
}

#[test]
fn numeric_normal_forms_reach_the_inequalities() {
    let size = "(= (+ (size x) (size y)) (size (add x y)))";
    proves(&[size], "(= (add a b b) (add c c)) (< 0 (size a))", "(< (size b) (size c))");
}

fn list(items: impl DoubleEndedIterator<Item = usize>) -> String {
    items.rev().fold("nil".into(), |tail, item| format!("(cons {item} {tail})"))
}

#[test]
fn recursive_definitions_compute() {
    let definitions = "(declare-datatype L ((nil) (cons (head Int) (tail L))))
        (define-fun-rec has ((n Int) (l L)) Bool (and (distinct l nil) (or (= n (head l)) (has n (tail l)))))
        (define-fun-rec sum ((l L)) Int (match l ((nil 0) ((cons n rest) (+ n (sum rest))))))
        (define-fun-rec gcd ((m Int) (n Int)) Int (ite (= n 0) m (gcd n (mod m n))))
        (define-fun-rec fib ((n Int)) Int (ite (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
    let list = list(0..40);
    let goal =
        format!("(has 39 {list}) (not (has 40 {list})) (= (sum {list}) 780) (= (gcd (fib 30) (fib 20)) 55)");
    assert!(!is_satisfiable_after(definitions, &format!("(not (and {goal}))")));
}

#[test]
fn a_long_recursion_is_unrolled_into_a_short_proof() {
    let mut solver = Solver::new();
    let script = format!(
        "(declare-sort L 0) (declare-const nil L) (declare-fun cons (Int L) L)
         (declare-fun app (L L) L) (declare-fun rev (L) L) (assert (= (rev nil) nil))
         (assert (forall ((z L)) (= (app nil z) z)))
         (assert (forall ((n Int) (y L) (z L)) (= (app (cons n y) z) (cons n (app y z)))))
         (assert (forall ((n Int) (y L)) (= (rev (cons n y)) (app (rev y) (cons n nil)))))
         (assert (distinct (rev {}) {}))",
        list(0..200),
        list((0..200).rev())
    );
    solver.read(&script).unwrap();
    assert_eq!(solver.check(), Answer::Unsat);
    let certificate = solver.certificate().unwrap();
    assert_eq!(certificate.verify().unwrap(), Verified::Unsat);
    assert!(certificate.as_bytes().len() < 40 * 200 * 200 / 2);
}

#[test]
fn a_variable_takes_only_terms_of_its_subsort() {
    let symbols = "(declare-sort A 0) (declare-sort B 0) (declare-subsort A B) (declare-fun f (B) B)
        (declare-fun u (B B) B :ac) (declare-fun u (A A) A) (declare-const a A) (declare-const b B)
        (assert (forall ((x A)) (= (f x) x))) (assert (forall ((x B) (y B)) (= (f (u x y)) (u (f x) (f y)))))";
    assert!(!is_satisfiable_after(symbols, "(distinct (f (u a b a)) (u a a (f b)))"));
    let mut solver = Solver::new();
    solver.set_resource_limit(Some(5_000));
    solver.read(&format!("{symbols} (assert (distinct (f b) b))")).unwrap();
    assert_ne!(solver.check(), Answer::Unsat);
}

#[test]
fn a_definition_that_loops_does_not_stop_the_proof() {
    let symbols = "(define-fun-rec up ((n Int)) Int (ite (< 0 n) (up (+ n 1)) 0)) (declare-fun h (Int) Int)";
    assert!(!is_satisfiable_after(symbols, "(forall ((n Int)) (= (h n) (+ n 1))) (< (h (up 1)) (up 1))"));
}

fn random_term(dice: &mut impl Iterator<Item = usize>, leaves: &[&str], depth: usize) -> String {
    let roll = dice.next().unwrap_or(0);
    let head = ["add", "mul", "cat", "mid", "pair", "neg"].get(roll % 8).filter(|_| depth > 0);
    let Some(&head) = head else { return leaves[roll / 8 % leaves.len()].into() };
    let arguments: Vec<_> =
        (0..2 - usize::from(head == "neg")).map(|_| random_term(dice, leaves, depth - 1)).collect();
    format!("({head} {})", arguments.join(" "))
}

/// The flat forms of a random term over each list of leaves.
fn random_flats<const N: usize>(seed: u64, leaves: [&[&str]; N]) -> (Flats, [Flat; N], [Flat; 4]) {
    let mut random = Gen::from_size_and_seed(1, seed);
    let dice = &mut std::iter::repeat_with(|| usize::from(u16::arbitrary(&mut random)));
    let texts = leaves.map(|leaves| random_term(dice, leaves, 2));
    let (flats, terms, variables) = read(&texts.each_ref().map(String::as_str));
    (flats, terms.try_into().unwrap(), variables)
}

const OPEN: &[&str] = &["x", "y", "z", "a"];
const GROUND: &[&str] = &["a", "b"];

#[test]
fn a_pattern_matches_and_unifies_with_each_of_its_instances() {
    for seed in 0..300 {
        let (mut flats, [pattern, x, y, z], variables) = random_flats(seed, [OPEN, GROUND, GROUND, GROUND]);
        let subject = flats.substitute(pattern, &[x, y, z, variables[3]]);
        let matched = RuleMatcher::new(&mut flats, &variables, &mut |_, _| true).whole(&[(pattern, subject)]);
        assert_eq!(matched.map(|values| flats.substitute(pattern, &values)), Some(subject), "seed {seed}");
        let found = unifiers(&mut flats, UnificationProblem::exact(pattern, subject), &variables);
        assert!(!found.is_empty(), "seed {seed}");
        assert!(found.iter().all(|values| flats.substitute(pattern, values) == subject), "seed {seed}");
    }
}

#[test]
fn the_path_order_is_strict_and_holds_for_instances() {
    let mut ordered = 0;
    for seed in 0..300 {
        let (mut flats, [left, right, x, y, z], variables) =
            random_flats(seed, [OPEN, OPEN, GROUND, GROUND, GROUND]);
        let mut order = PathOrder::new(SymbolRanks::choose(&flats, &[[left, right]], FreeSymbols::Highest));
        for [high, low] in [[left, right], [right, left]] {
            if order.is_greater(&mut flats, high, low) {
                ordered += 1;
                assert!(!order.is_greater(&mut flats, low, high), "seed {seed}");
                let [high, low] = [high, low].map(|side| flats.substitute(side, &[x, y, z, variables[3]]));
                assert!(order.is_greater(&mut flats, high, low), "seed {seed}");
            }
        }
    }
    assert!(ordered > 100, "only {ordered} pairs are ordered");
}

#[test]
fn every_answer_on_random_axioms_is_verified() {
    fn is_verified(rolls: Vec<u16>) -> bool {
        let dice = &mut rolls.iter().cycle().map(|&roll| usize::from(roll));
        let mut equation =
            |leaves| format!("(= {} {})", random_term(dice, leaves, 2), random_term(dice, leaves, 2));
        let axioms = [(); 2].map(|()| axiom(&equation(&["x", "y", "x", "z", "zero"]))).concat();
        let [hypothesis, goal] = [(); 2].map(|()| equation(&["a", "b", "zero"]));
        let mut solver = Solver::new();
        solver.set_resource_limit(Some(3_000));
        solver.read(&format!("{SYMBOLS} (assert (and {axioms} {hypothesis} (not {goal})))")).unwrap();
        matches!(solver.check(), Answer::Unknown { .. }) || solver.certificate().unwrap().verify().is_ok()
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(60, 1)).tests(60).quickcheck(is_verified as fn(_) -> _);
}
