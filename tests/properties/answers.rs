//! Properties of `acx prove`.

use acx_check::Verified;
use quickcheck::Arbitrary;

use crate::program::{BRIEF, agreements, decide, decide_all, run, run_within};
use crate::random::{Head, Problem, Sort, seeded};
use crate::{Outcome, Tried, holds, require};

fn same_answers(problem: &Problem, variant: &Problem, compared: &Tried) -> Outcome {
    let (these, those) = (decide(problem)?, decide(variant)?);
    compared
        .add(agreements(&these, &those).ok_or_else(|| format!("{these:?}, but {those:?} for {variant:?}"))?);
    Ok(())
}

#[test]
fn every_answer_is_verified_and_the_fragment_is_decided() {
    holds(1, 500, (|problem| decide(&problem).map(drop)) as fn(Problem) -> Outcome);
}

#[test]
fn the_order_of_hypotheses_changes_no_answer() {
    static COMPARED: Tried = Tried::new();
    fn property(problem: Problem, seed: u64) -> Outcome {
        same_answers(&problem, &problem.reordered(&mut seeded(seed)), &COMPARED)
    }
    holds(2, 100, property as fn(_, _) -> _);
    COMPARED.at_least(130, "checks were answered both ways");
}

#[test]
fn the_names_of_symbols_and_the_spelling_of_laws_change_no_answer() {
    static COMPARED: Tried = Tried::new();
    fn property(problem: Problem, seed: u64) -> Outcome {
        same_answers(&problem, &problem.renamed(&mut seeded(seed)), &COMPARED)
    }
    holds(3, 100, property as fn(_, _) -> _);
    COMPARED.at_least(130, "checks were answered both ways");
}

#[test]
fn regrouping_products_changes_no_answer() {
    static COMPARED: Tried = Tried::new();
    fn property(problem: Problem, seed: u64) -> Outcome {
        same_answers(&problem, &problem.regrouped(&mut seeded(seed)), &COMPARED)
    }
    holds(4, 100, property as fn(_, _) -> _);
    COMPARED.at_least(130, "checks were answered both ways");
}

#[test]
fn a_check_among_scopes_answers_as_it_does_alone() {
    static COMPARED: Tried = Tried::new();
    fn property(problem: Problem) -> Outcome {
        let (together, alone) = (decide(&problem)?, decide_all(&problem.each_check())?.concat());
        COMPARED.add(agreements(&together, &alone).ok_or(format!("{together:?} together, {alone:?} alone"))?);
        Ok(())
    }
    holds(5, 100, property as fn(_) -> _);
    COMPARED.at_least(130, "checks were answered both ways");
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    static COMPARED: Tried = Tried::new();
    fn property(problem: Problem) -> Outcome {
        let text = problem.text();
        let prove = || {
            if problem.is_decided() { run(&["prove"], &text) } else { run_within(BRIEF, &["prove"], &text) }
        };
        let (first, second) = (prove()?, prove()?);
        if first.notes.contains("timeout") || second.notes.contains("timeout") {
            return Ok(());
        }
        COMPARED.add(1);
        require(first.certificate == second.certificate, || "the certificates differ".into())
    }
    holds(6, 100, property as fn(_) -> _);
    COMPARED.at_least(70, "pairs of certificates were compared");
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
