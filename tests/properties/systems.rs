//! Properties of `acx complete` and `acx normalize`.

use std::collections::BTreeSet;

use acx_check::Verified;

use crate::program::{decide, run, verify};
use crate::random::{Equations, seeded};
use crate::{Outcome, holds, require};

/// The only claim of a run of `complete` or `normalize`, verified, and what the run printed.
fn completed(arguments: &[&str], text: &str) -> Result<(Verified, String), String> {
    let run = run(arguments, text)?;
    let claim = verify(&run.certificate, text)?.remove(0).ok_or(format!("undecided: {}", run.notes))?;
    Ok((claim, run.output))
}

#[test]
fn the_printed_system_is_the_verified_one() {
    fn property(equations: Equations) -> Outcome {
        let (claim, output) = completed(&["complete"], &equations.all().text())?;
        let verified = if let Verified::Convergent(rules) = &claim { rules.text() } else { Some("unsat\n") };
        require(verified == Some(&output), || format!("printed {output}, verified {verified:?}"))
    }
    holds(10, 200, property as fn(_) -> _);
}

#[test]
fn the_reduced_system_does_not_depend_on_the_order_of_the_equations() {
    fn property(equations: Equations, seed: u64) -> Outcome {
        let other = equations.all().reordered(&mut seeded(seed));
        let rules = |text: String| {
            let (_, output) = completed(&["complete", "--original-signature"], &text)?;
            Ok::<BTreeSet<_>, String>(output.lines().map(String::from).collect())
        };
        let (these, those) = (rules(equations.all().text())?, rules(other.text())?);
        require(these == those, || format!("{these:?}, but {those:?} for {other:?}"))
    }
    holds(11, 150, property as fn(_, _) -> _);
}

#[test]
fn two_terms_have_one_normal_form_exactly_when_prove_equates_them() {
    fn property(equations: Equations) -> Outcome {
        let (all, conjecture) = (equations.all(), equations.conjecture());
        let [left, right] = [0, 1].map(|side| all.term_text(&conjecture.arguments[side]));
        let (claim, output) = completed(&["normalize", "--", &left, &right], &equations.hypotheses_text())?;
        let forms: Vec<_> = output.lines().collect();
        let answers = decide(&equations.question())?;
        let are_one = claim == Verified::Unsat || forms[0] == forms[1];
        require(are_one == (answers == [Some(Verified::Unsat)]), || format!("{forms:?}, but {answers:?}"))
    }
    holds(12, 200, property as fn(_) -> _);
}
