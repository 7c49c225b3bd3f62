//! Properties of `acx prove`.

use acx_check::Verified;
use quickcheck::Arbitrary;

use crate::program::{agreements, decide, decide_all, prove};
use crate::random::{Head, Problem, Sort, Term, seeded};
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
        let (first, second) = (prove(&text, problem.is_decided())?, prove(&text, problem.is_decided())?);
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
    let laws = [":assoc :comm)", ":assoc)", " :idem", " :unit", ":pattern"];
    let core = ["(pop 1)", "-assuming", "(ite ", "(distinct ", "(xor "];
    let theories =
        ["(<= ", "(mod ", "(abs ", "(_ is ", "(store ", "(as const ", "(set.union ", "(bag.count "];
    for word in [&laws[..], &core, &theories].concat() {
        reaches(word, &|problem| problem.text().contains(word));
    }
    for sort in [Sort::Int, Sort::Real, Sort::Left, Sort::Pair, Sort::Colour, Sort::Chain, Sort::Tree] {
        reaches(&sort.to_string(), &|problem| problem.mentions(|term| term.sort == sort));
    }
    reaches("a non-linear term", &|problem| problem.mentions(|term| term.is_non_linear()));
    reaches("a connective on a truth value as a field", &|problem| {
        problem.mentions(|term| {
            let is_truth = |it: &Term| matches!(it.head, Head::Builtin("true" | "false"));
            let mut fields = term.arguments.iter().filter(|it| it.sort == Sort::Bool);
            !term.sort.constructors().is_empty() && fields.any(|it| it.arguments.iter().any(is_truth))
        })
    });
    reaches("a quantifier", &|problem| problem.mentions(|term| matches!(term.head, Head::Binder(..))));
    reaches("a Boolean argument", &|problem| {
        problem.mentions(|term| {
            matches!(term.head, Head::Symbol(_)) && term.arguments.iter().any(|it| it.sort == Sort::Bool)
        })
    });
}
