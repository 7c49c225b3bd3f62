//! No change to a true certificate makes the checker verify a false claim.

mod alter;
mod premises;

use acx_check::Verified;
use acx_check::format::{Certificate, Claim};
use quickcheck::Gen;

use crate::program::{decide_all, run};
use crate::random::{Dice, Equations, Problem, seeded};
use crate::{Outcome, Tried, holds, require};
use alter::altered;

/// How many changes are tried on one claim.
const CHANGES: usize = 40;

fn claim(command: &str, text: &str) -> Result<Claim, String> {
    let certificate = Certificate::from_bytes(&run(&[command], text)?.certificate);
    Ok(certificate.map_err(|error| error.to_string())?.claims.remove(0))
}

fn is_verified(claim: &Claim, text: &str) -> bool {
    let bytes = Certificate { problem: text.into(), claims: vec![claim.clone()] }.to_bytes();
    acx_check::verify(&bytes, None).is_ok_and(|verdicts| verdicts[0].is_ok())
}

/// The claim is false of the text, so neither it nor any change of it may pass.
fn never_verified(claim: &Claim, text: &str, g: &mut Gen, forged: &Tried) -> Outcome {
    std::iter::once(claim.clone()).chain(altered(claim, g, CHANGES)).try_for_each(|forgery| {
        forged.add(1);
        require(!is_verified(&forgery, text), || format!("verified {forgery:?} for\n{text}"))
    })
}

/// The last check of a script that is unsatisfiable, as a problem of its own.
fn refuted_check(script: &Problem) -> Result<Option<Problem>, String> {
    let mut checks = script.each_check();
    let answers = decide_all(&checks)?.concat();
    Ok(answers.iter().rposition(|answer| *answer == Some(Verified::Unsat)).map(|at| checks.swap_remove(at)))
}

/// A neighbour lacks one assertion, one law or a part of one term.
#[test]
fn a_claim_fails_on_a_neighbour_with_the_other_answer() {
    static REFUTATIONS: Tried = Tried::new();
    static MODELS: Tried = Tried::new();
    fn property(script: Problem, seed: u64) -> Outcome {
        let g = &mut seeded(seed);
        let Some(problem) = refuted_check(&script)? else { return Ok(()) };
        let mut neighbours = problem.simpler();
        neighbours.retain(Problem::is_decided);
        g.shuffle(&mut neighbours);
        neighbours.truncate(30);
        if neighbours.is_empty() {
            return Ok(());
        }
        let (text, answers) = (problem.text(), decide_all(&neighbours)?.concat());
        let refutation = claim("prove", &text)?;
        let satisfiable = neighbours.iter().zip(answers).filter(|(_, answer)| *answer == Some(Verified::Sat));
        satisfiable.take(3).try_for_each(|(neighbour, _)| {
            never_verified(&refutation, &neighbour.text(), g, &REFUTATIONS)?;
            never_verified(&claim("prove", &neighbour.text())?, &text, g, &MODELS)
        })
    }
    holds(30, 80, property as fn(_, _) -> _);
    REFUTATIONS.at_least(1000, "refutations were forged");
    MODELS.at_least(1000, "models were forged");
}

/// On a neighbour, a refutation mostly fails at its first `Assert`. Here the problem is made to fit the
/// changed refutation, so that only the other rules stand between it and `verified`.
#[test]
fn a_changed_refutation_passes_only_if_its_premises_are_still_contradictory() {
    static FORGED: Tried = Tried::new();
    static ACCEPTED: Tried = Tried::new();
    fn property(script: Problem, seed: u64) -> Outcome {
        let Some(problem) = refuted_check(&script)?.filter(Problem::is_decided) else { return Ok(()) };
        let fitting =
            |claim: &Claim| Some(problem.declarations() + &premises::assertions(claim)? + "(check-sat)\n");
        let refutation = claim("prove", &problem.text())?;
        let original = fitting(&refutation).filter(|text| is_verified(&refutation, text));
        require(original.is_some(), || format!("the refutation does not fit {:?}", fitting(&refutation)))?;
        let mut accepted = vec![];
        for forgery in altered(&refutation, &mut seeded(seed), 4 * CHANGES) {
            let Some(text) = fitting(&forgery) else { continue };
            FORGED.add(1);
            if Some(&text) != original.as_ref() && is_verified(&forgery, &text) {
                accepted.push(text);
            }
        }
        ACCEPTED.add(accepted.len());
        // The checker reads a little more than acx does, so a refusal proves nothing.
        accepted.iter().try_for_each(|text| {
            let is_satisfiable = run(&["prove"], text).is_ok_and(|run| run.output == "sat\n");
            require(!is_satisfiable, || format!("a refutation was verified for\n{text}"))
        })
    }
    holds(31, 100, property as fn(_, _) -> _);
    FORGED.at_least(2000, "changed refutations were given premises that fit");
    ACCEPTED.at_least(50, "of them passed, and had their premises solved");
}

#[test]
fn a_system_fails_for_a_stronger_or_a_weaker_theory() {
    static FORGED: Tried = Tried::new();
    fn property(equations: Equations, seed: u64) -> Outcome {
        if decide_all(&[equations.question()])?.concat() != [Some(Verified::Sat)] {
            return Ok(());
        }
        let (weaker, stronger, g) = (equations.hypotheses_text(), equations.all().text(), &mut seeded(seed));
        never_verified(&claim("complete", &weaker)?, &stronger, g, &FORGED)?;
        never_verified(&claim("complete", &stronger)?, &weaker, g, &FORGED)
    }
    holds(32, 80, property as fn(_, _) -> _);
    FORGED.at_least(500, "systems were forged");
}
