//! Attempts to carry a fact past the end of its scope, and to gain by claiming version 1.

use acx_check::format::{Claim, Derivation, Head, Language, Model};
use acx_check::{inspect, verify};

use crate::notation::{NOT_EMPTY, SIGNATURE, Writer, bytes, unsat};
use crate::sat;

const GONE: &str = "rests on an assertion that is no longer in force";
const NO_CONFLICT: &str = "the hints lead to no conflict";
const REFUTATION: &str = "(assert p) (assert (not p)) (resolve () 0 1)";
const LIAR: &str = "(assert (iff k (not k))) (clausify (iff k (not k)) 0) (clausify (iff k (not k)) 1)
                    (resolve (k) 0 2) (resolve () 0 3 1)";

/// Claims that each continue the last. `new-k` lists the name `k` anew, for what it means at that claim.
fn chain(declarations: &str, claims: &[&str]) -> Vec<Claim> {
    let mut writer = Writer::new(&format!("{SIGNATURE} {declarations}"));
    let claim = |steps: &&str| {
        let (before, steps) = (writer.language.clone(), writer.steps(steps));
        let mut language = Language { continues: true, ..writer.language.clone() };
        language.sorts.drain(..before.sorts.len());
        language.heads.drain(..before.heads.len());
        language.terms.drain(..before.terms.len());
        for head in &mut language.heads {
            if let Head::Function { name, .. } = head {
                *name = name.replace("new-", "");
            }
        }
        Claim::Unsat(Derivation { language, steps })
    };
    claims.iter().map(claim).collect()
}

#[track_caller]
fn assert_last(certificate: &[u8], expected: &str) {
    let verdict = match verify(certificate, None).map(|mut verdicts| verdicts.pop().unwrap()) {
        Ok(Ok(verified)) => format!("verified: {verified}"),
        Ok(Err(rejection)) => rejection.to_string(),
        Err(error) => error.to_string(),
    };
    assert!(verdict.ends_with(expected), "`{verdict}`, but expected: {expected}");
}

#[track_caller]
fn ends_with(commands: &str, claims: Vec<Claim>, expected: &str) {
    assert_last(&bytes(&format!("{SIGNATURE} {commands}"), claims), expected);
}

#[test]
fn a_fact_ends_with_a_reset_even_if_as_many_assertions_follow() {
    for reset in [
        "(reset)",
        "(reset-assertions)",
        "(set-option :global-declarations true) (reset-assertions)",
        "(push 2) (reset-assertions)",
    ] {
        let commands = format!(
            "(assert p) (assert (not p)) (check-sat) {reset} (assert true) (assert true) (check-sat)"
        );
        ends_with(&commands, chain("", &[REFUTATION, "(resolve () 2)"]), GONE);
        ends_with(&commands, chain("", &[REFUTATION, ""]), NOT_EMPTY);
    }
}

#[test]
fn a_fact_rests_on_its_latest_assertion_whatever_the_order_of_its_premises() {
    let commands = "(assert (= i 0)) (push) (assert (= i 1)) (check-sat) (pop) (check-sat)";
    let given = "(assert (= i 0)) (assert (= i 1)) (given i 0 0) (given i 1 1)";
    for step in ["transitivity ~2 3", "transitivity ~3 2", "solve (2 1) (3 -1)", "solve (3 1) (2 -1)"] {
        ends_with(commands, chain("", &[&format!("{given} ({step})"), "(bottom 4)"]), GONE);
    }
}

#[test]
fn a_fact_that_a_claim_hands_on_still_rests_on_its_assertion() {
    let commands = "(assert p) (push) (assert (not p)) (check-sat) (check-sat) (pop) (check-sat)";
    ends_with(commands, chain("", &[REFUTATION, "(resolve () 2)", "(resolve () 3)"]), GONE);
}

#[test]
fn no_claim_in_between_revives_a_fact() {
    let commands = "(assert p) (check-sat-assuming ((not p))) (check-sat) (check-sat)";
    let model = |continues| {
        Claim::Sat(Model { language: Language { continues, ..Language::default() }, ..Model::default() })
    };
    for (between, reason) in [
        (Claim::Unknown { reason: String::new() }, GONE),
        (model(true), GONE),
        (model(false), "there is no earlier step 2"),
    ] {
        let mut claims = chain("", &[REFUTATION, "(resolve () 2)"]);
        claims.insert(1, between);
        ends_with(commands, claims, reason);
    }
}

#[test]
fn a_resolution_that_fails_leaves_no_literal_true_for_the_next_claim() {
    let claims = chain("", &["(assert p) (resolve (p) 1)", "(resolve () 0)"]);
    ends_with("(assert p) (check-sat) (check-sat)", claims, NO_CONFLICT);
}

#[test]
fn what_follows_from_a_symmetry_ends_with_its_check() {
    let first = "(symmetry c a b) (resolve ((= c a) (and (not (= c b))) p) 0)";
    ends_with("(check-sat) (check-sat)", chain("", &[first, "(resolve () 1)"]), GONE);
}

#[test]
fn a_witness_keeps_no_property_from_a_popped_assertion() {
    let all = "(forall (U) (is ?0:U))";
    let witness = format!("(is (witness 0 {all}))");
    let commands = "(push) (assert (not (forall ((s U)) (is s)))) (check-sat) (pop)
                    (assert (forall ((s U)) (is s))) (check-sat)";
    let first = format!("(assert (not {all})) (skolemize {all}) (resolve ((not {witness})) 0 1)");
    let second = format!("(assert {all}) (instantiate {all} (witness 0 {all}))");
    ends_with(commands, chain("", &[&first, &format!("{second} (resolve () 3 4 2)")]), GONE);
    let anew = format!("{second} (skolemize {all}) (resolve () 3 4 5)");
    ends_with(commands, chain("", &[&first, &anew]), NO_CONFLICT);
}

#[test]
fn a_name_that_is_declared_again_is_another_symbol() {
    for end in ["(pop)", "(reset)", "(reset-assertions)"] {
        let commands = format!(
            "(push) (declare-const k Bool) (check-sat) {end} (declare-const k Bool) (assert k) (check-sat)"
        );
        let claims =
            |last| chain("(declare-const k Bool) (declare-const new-k Bool)", &["(suppose k false)", last]);
        ends_with(&commands, claims("(assert new-k)"), NOT_EMPTY);
        ends_with(&commands, claims("(assert k)"), "not an assertion in force");
    }
}

#[test]
fn a_recursive_definition_ends_with_its_declaration() {
    let claims = || chain("(declare-const k Bool)", &[LIAR, "(resolve () 4)"]);
    let defined = "(push) (define-fun-rec k () Bool (not k)) (check-sat)";
    ends_with(&format!("{defined} (check-sat)"), claims(), "unsat");
    ends_with(&format!("{defined} (pop) (check-sat)"), claims(), GONE);
}

#[test]
fn a_definition_that_outlives_its_scope_is_explained_by_its_own_line() {
    let problem = "(set-option :global-declarations true) (push) (assert true)\n(define-fun-rec k () Bool (not k)) (pop)";
    let grounds = inspect::explain(&bytes(problem, vec![unsat(problem, LIAR)]), 1.0).concat();
    assert!(grounds.contains("line 2: (define-fun-rec"), "{grounds}");
}

/// Under the subsort the two typings are one symbol. After it, each has its own law again.
#[test]
fn a_shorthand_returns_to_its_own_symbol_when_a_subsort_ends() {
    let commands = "(declare-fun k (V V) V :comm) (declare-fun k (U U) U :comm)
        (push) (declare-subsort V U) (check-sat) (pop) (assert (distinct (k a b) (k b a))) (check-sat)";
    sat::rejects(commands, "(a #0) (b #1) (k' #0 #1 #0 #1 #0 #1)", "two rows give different results");
}

/// The bytes of version 1 for a problem with one check.
pub fn version_1(problem: &str, declarations: &str, steps: &str) -> Vec<u8> {
    const UNSAT: u32 = 1;
    let Claim::Unsat(Derivation { language, steps }) = unsat(declarations, steps) else { unreachable!() };
    let claim = (UNSAT, &language.sorts, &language.heads, Vec::from_iter(language.terms()), steps);
    let mut certificate = [&b"ACXPROOF"[..], &1_u32.to_le_bytes()].concat();
    certificate
        .extend(bincode::serde::encode_to_vec((problem, vec![claim]), bincode::config::standard()).unwrap());
    certificate
}

/// The sort `(B Int)` makes the upgrade put `Real` for `Int` throughout the claim.
#[test]
fn version_1_cannot_round_a_real_that_it_calls_an_integer() {
    let steps = |upper| {
        format!(
            "(assert (<:Bool 0 n)) (assert (<:Bool n {upper})) (suppose (make (B Int) 0 1) (make (B Int) 0 1))
             (farkas (((not (<:Bool 0 n)) 1) ((not (<:Bool n {upper})) 1))) (resolve () 0 1 3)"
        )
    };
    for (upper, expected) in [(0, "unsat"), (1, "true inequality")] {
        let problem = format!(
            "(set-logic LRA) (declare-datatype B (par (T) ((box (in T))))) (declare-const n Real)
             (assert (< 0 n)) (assert (< n {upper}))"
        );
        assert_last(&version_1(&problem, "(declare-const n Int)", &steps(upper)), expected);
    }
}

#[test]
fn version_1_has_the_side_conditions_of_the_present_one() {
    let problem = |commands| format!("{SIGNATURE} (assert p) (push) (assert (not p)) {commands}");
    assert_last(&version_1(&problem(""), SIGNATURE, REFUTATION), "unsat");
    assert_last(&version_1(&problem("(pop)"), SIGNATURE, REFUTATION), "not an assertion in force");
    assert_last(&version_1(&problem("(pop)"), SIGNATURE, "(suppose 0 1) (bottom 0)"), NOT_EMPTY);
}

/// If the second `k` ended with its scope, `(k 1)` would be `(k 1.0)`.
#[test]
fn version_1_does_not_end_a_global_declaration() {
    let problem = "(set-option :global-decls true) (declare-fun k (Real) Bool)
        (push) (declare-fun k (Int) Bool) (pop) (assert (k 1)) (assert (not (k 1.0)))";
    assert_last(&bytes(problem, vec![Claim::Sat(sat::model(problem, "(k 1 false) (k' 1 true)"))]), ": sat");
    let steps = "(assert (k 1.0)) (assert (not (k 1.0))) (resolve () 0 1)";
    assert_last(&version_1(problem, problem, steps), "not an assertion in force");
}
