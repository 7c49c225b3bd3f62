//! Claims that continue earlier ones, and what they may cite.

use acx_check::format::{Claim, Derivation, Language, System};
use acx_check::inspect::explain;
use acx_check::verify;

use crate::notation::{NOT_EMPTY, SIGNATURE, Writer, bytes};

const GONE: &str = "rests on an assertion that is no longer in force";

/// One claim for each text of steps, each with just the sorts, heads and terms that are new in it.
fn continued(problem: &str, claims: &[&str]) -> Vec<Derivation> {
    let mut writer = Writer::new(problem);
    let derivation = |(number, steps): (usize, &&str)| {
        let (before, steps) = (writer.language.clone(), writer.steps(steps));
        let Language { sorts, heads, terms, .. } = &writer.language;
        let language = Language {
            continues: number > 0,
            sorts: sorts[before.sorts.len()..].to_vec(),
            heads: heads[before.heads.len()..].to_vec(),
            terms: terms[before.terms.len()..].to_vec(),
        };
        Derivation { language, steps }
    };
    claims.iter().enumerate().map(derivation).collect()
}

fn last_verdict(problem: &str, claims: Vec<Claim>) -> String {
    match verify(&bytes(problem, claims), None).unwrap().pop().unwrap() {
        Ok(verified) => verified.to_string(),
        Err(rejection) => rejection.to_string(),
    }
}

#[track_caller]
fn ends_with(commands: &str, claims: &[&str], expected: &str) {
    let problem = format!("{SIGNATURE} {commands}");
    let verdict = last_verdict(&problem, continued(&problem, claims).into_iter().map(Claim::Unsat).collect());
    assert!(verdict.ends_with(expected), "{verdict}");
}

#[test]
fn a_step_can_be_cited_while_its_assertions_are_in_force() {
    let claims = ["(assert p) (assert q)", "(assert (not p)) (resolve () 0 2)"];
    ends_with(
        "(assert p) (push) (assert q) (check-sat) (pop) (assert (not p)) (check-sat)",
        &claims,
        "unsat",
    );
    ends_with("(assert p) (check-sat-assuming (q)) (check-sat-assuming ((not p)))", &claims, "unsat");
    ends_with("(assert p) (check-sat-assuming (q p)) (check-sat-assuming ((not p)))", &claims, "unsat");
}

#[test]
fn rejects_a_step_that_rests_on_a_popped_assertion() {
    let claims = ["(assert p) (resolve (p q) 0)", "(assert (not p)) (assert (not q)) (resolve () 1 2 3)"];
    for first in [
        "(push) (assert p) (check-sat) (pop)",
        "(check-sat-assuming (p))",
        "(assert p) (check-sat) (reset-assertions) (declare-const p Bool) (declare-const q Bool)",
    ] {
        let problem = format!("{first} (assert (not p)) (assert (not q)) (check-sat)");
        ends_with(
            &problem,
            &claims,
            if first.contains("reset") { "not an assertion in force" } else { GONE },
        );
    }
}

#[test]
fn rejects_the_empty_clause_of_an_earlier_check() {
    let refutation = "(assert p) (assert (not p)) (resolve () 0 1)";
    let commands = "(assert p) (check-sat-assuming ((not p))) (check-sat)";
    ends_with(commands, &[refutation, ""], NOT_EMPTY);
    ends_with(commands, &[refutation, "(resolve () 2)"], GONE);
    ends_with(
        "(assert p) (assert (not p)) (check-sat) (check-sat)",
        &[refutation, "(resolve () 2)"],
        "unsat",
    );
}

#[test]
fn rejects_a_step_that_rests_on_a_popped_law() {
    let commands = "(push) (assert (forall ((s U) (t U)) (= (g s t) (g t s)))) (check-sat) (pop) (check-sat)";
    ends_with(commands, &["(canonize g (g a b) (g b a))", "(conclude 0)"], GONE);
    ends_with(commands, &["", "(canonize g (g a b) (g b a))"], "the theory does not make the sides equal");
}

#[test]
fn rejects_words_that_are_read_again_as_bags() {
    let commands = "(declare-fun w (U U) U :assoc) (check-sat)
                    (assert (forall ((s U) (t U)) (= (w s t) (w t s)))) (check-sat)";
    let first = "(canonize identity (w b a) (w b a)) (ac-match w 0 () ())";
    ends_with(commands, &[first, "(ac-match w 1 () ())"], "not an equation between products of this symbol");
}

#[test]
fn rejects_a_symmetry_of_an_earlier_check() {
    ends_with("(check-sat) (assert (= c b)) (check-sat)", &["(symmetry c a b)", "(resolve () 0)"], GONE);
}

#[test]
fn a_hypothesis_stays_with_an_equation_from_one_claim_to_the_next() {
    ends_with("(check-sat) (check-sat)", &["(suppose 0 1)", "(bottom 0)"], NOT_EMPTY);
}

#[test]
fn rejects_a_claim_that_continues_after_a_subsort() {
    ends_with("(push) (declare-subsort V U) (check-sat) (pop) (check-sat)", &["", ""], "after a subsort");
}

#[test]
fn a_system_cannot_continue() {
    let problem = format!("{SIGNATURE} (assert (not (not (= a b)))) (check-sat) (check-sat)");
    let mut derivations = continued(&problem, &["(assert (= a b)) (given a b 0)", ""]);
    let system = System { derivation: derivations.remove(1), rules: vec![2], ..System::default() };
    let claims = vec![Claim::Unsat(derivations.remove(0)), Claim::Convergent(system)];
    assert_eq!(last_verdict(&problem, claims), "a system cannot continue an earlier claim");
}

#[test]
fn a_symbol_whose_scope_has_ended_is_free() {
    let commands =
        "(push) (declare-sort W 0) (declare-const k W) (declare-fun m (W W) W :comm) (declare-const l W)
                    (assert (= k l)) (pop) (check-sat)";
    ends_with(commands, &["(suppose k l) (congruence (m k k) (m l k) 0 _) (conclude 1)"], NOT_EMPTY);
    ends_with(commands, &["(assert (= k l))"], "not an assertion in force");
    ends_with(commands, &["(canonize m (m k l) (m l k))"], "the theory does not make the sides equal");
}

#[test]
fn an_operator_keeps_its_definition_across_a_pop() {
    let define = |body| format!("(operator (@operator|0|1:U a b) true {body})");
    let claims = [define("(g ?1:U ?0:U)"), define("c")];
    ends_with("(push) (check-sat) (pop) (check-sat)", &[&claims[0], &claims[1]], "another definition");
}

#[test]
fn a_datatype_that_is_declared_again_inherits_no_step() {
    let commands = "(push) (declare-datatype D ((only))) (check-sat) (pop)
                    (declare-datatype D ((only) (other))) (assert (exists ((z D)) (distinct z only))) (check-sat)";
    let claims = ["(datatype cases (make D 0))", "(assert (not (forall (D) (= ?0:D (make D 0)))))"];
    ends_with(commands, &claims, "not an assertion in force");
}

#[test]
fn a_step_that_failed_cannot_be_cited() {
    ends_with("(check-sat) (check-sat)", &["(resolve ())", "(resolve () 0)"], "there is no earlier step 0");
}

#[test]
fn a_law_ends_with_its_assumption() {
    let commands = "(check-sat-assuming ((forall ((s U) (t U)) (= (g s t) (g t s))))) (check-sat)";
    let swap = "(congruence (g a b) (g b a) _ _)";
    ends_with(commands, &[swap, "(conclude 0)"], GONE);
    ends_with(commands, &["", swap], "not those of the right side");
}

#[test]
fn a_claim_is_explained_by_the_steps_that_it_inherits() {
    let problem = format!("{SIGNATURE} (assert p) (check-sat) (assert q) (assert (not p)) (check-sat)");
    let derivations = continued(&problem, &["(assert p)", "(assert (not p)) (resolve () 0 1)"]);
    let texts = explain(&bytes(&problem, derivations.into_iter().map(Claim::Unsat).collect()), 1.0);
    assert!(texts[1].contains("assertions: 2 of 3") && texts[1].contains("(assert p)"), "{texts:?}");
}
