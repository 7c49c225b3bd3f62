//! Properties of `acx prove`.

use acx_check::Verified;
use quickcheck::{Arbitrary, Gen};

use crate::program::{BRIEF, agree, decide, decide_all, run, run_within};
use crate::random::{Head, Problem, Sort, seeded};
use crate::{Outcome, holds, require};

fn same_answers(problem: Problem, variant: impl Fn(&Problem, &mut Gen) -> Problem, seed: u64) -> Outcome {
    let variant = variant(&problem, &mut seeded(seed));
    let (these, those) = (decide(&problem)?, decide(&variant)?);
    require(agree(&these, &those), || format!("{these:?}, but {those:?} for {variant:?}"))
}

#[test]
fn every_answer_is_verified_and_the_fragment_is_decided() {
    holds(1, 500, (|problem| decide(&problem).map(drop)) as fn(Problem) -> Outcome);
}

#[test]
fn the_order_of_hypotheses_changes_no_answer() {
    holds(2, 100, (|problem, seed| same_answers(problem, Problem::reordered, seed)) as fn(_, _) -> _);
}

#[test]
fn the_names_of_symbols_and_the_spelling_of_laws_change_no_answer() {
    holds(3, 100, (|problem, seed| same_answers(problem, Problem::renamed, seed)) as fn(_, _) -> _);
}

#[test]
fn regrouping_products_changes_no_answer() {
    holds(4, 100, (|problem, seed| same_answers(problem, Problem::regrouped, seed)) as fn(_, _) -> _);
}

#[test]
fn a_check_among_scopes_answers_as_it_does_alone() {
    fn property(problem: Problem) -> Outcome {
        let (together, alone) = (decide(&problem)?, decide_all(&problem.each_check())?.concat());
        require(agree(&together, &alone), || format!("{together:?} together, {alone:?} alone"))
    }
    holds(5, 100, property as fn(_) -> _);
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    fn property(problem: Problem) -> Outcome {
        let text = problem.text();
        let prove = || {
            if problem.is_decided() { run(&["prove"], &text) } else { run_within(BRIEF, &["prove"], &text) }
        };
        let (first, second) = (prove()?, prove()?);
        if first.notes.contains("timeout") || second.notes.contains("timeout") {
            return Ok(());
        }
        require(first.certificate == second.certificate, || "the certificates differ".into())
    }
    holds(6, 100, property as fn(_) -> _);
}

/// The other properties say little if the generator drifts to trivial problems.
#[test]
fn the_generator_reaches_both_answers_with_every_feature() {
    let problems: Vec<_> = (0..600).map(|seed| Problem::arbitrary(&mut seeded(seed))).collect();
    let answers: Vec<_> = problems.chunks(20).flat_map(|batch| decide_all(batch).unwrap()).collect();
    let reaches = |feature: &str, has: &dyn Fn(&Problem) -> bool| {
        for wanted in [Verified::Sat, Verified::Unsat].map(Some) {
            let is_reached =
                problems.iter().zip(&answers).any(|(it, answers)| has(it) && answers.contains(&wanted));
            assert!(is_reached, "no problem with {feature} is {wanted:?}");
        }
    };
    for word in [
        ":assoc :comm)",
        ":assoc)",
        " :idem",
        " :unit",
        "(pop 1)",
        "-assuming",
        "(ite ",
        "(distinct ",
        "(xor ",
    ] {
        reaches(word, &|problem| problem.text().contains(word));
    }
    for sort in [Sort::Int, Sort::Real, Sort::Left, Sort::Pair, Sort::Nest, Sort::Flags] {
        reaches(&format!("{sort:?}"), &|problem| problem.mentions(|term| term.sort == sort));
    }
    reaches("a quantifier", &|problem| problem.mentions(|term| matches!(term.head, Head::Binder(..))));
    reaches("a Boolean argument", &|problem| {
        problem.mentions(|term| {
            matches!(term.head, Head::Symbol(_)) && term.arguments.iter().any(|it| it.sort == Sort::Bool)
        })
    });
}
