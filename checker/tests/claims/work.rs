//! Small certificates that are made to take long or to fill the memory. The work counter refuses each.

use acx_check::format::{Claim, Derivation, Model, Precedence, Step, System};
use acx_check::{Verified, verify, verify_with_work};

use crate::limits::{naming, nested, tower};
use crate::notation::{NOT_EMPTY, Problem, SIGNATURE, Writer, assert_rejected, bytes, unsat};
use crate::sat::model;

const SPENT: &str = "past the limit on work for a certificate of this size; acx-check --work raises it";

/// A part of the usual allowance, so that the tests are quick.
const SMALL: f64 = 0.01;

fn outcome(problem: &str, claim: Claim, work: f64) -> Result<Verified, String> {
    let verdicts = verify_with_work(&bytes(problem, vec![claim]), None, work);
    verdicts.map_err(|error| error.to_string())?.remove(0).map_err(|rejection| rejection.to_string())
}

#[track_caller]
fn is_refused(problem: &str, claim: Claim) {
    assert_rejected(outcome(problem, claim, SMALL), SPENT);
}

#[track_caller]
fn is_not_read(commands: &str) {
    is_refused(&format!("{SIGNATURE} {commands}"), Claim::Unknown { reason: "it was read".into() });
}

/// The first steps, and then the last of them so many times over.
fn repeated(problem: &str, steps: &str, times: usize) -> Claim {
    let Claim::Unsat(mut derivation) = unsat(problem, steps) else { unreachable!() };
    derivation.steps.extend(vec![derivation.steps.last().unwrap().clone(); times]);
    Claim::Unsat(derivation)
}

/// Compares two terms by a theory, so many times over.
fn comparing(mut writer: Writer, theory: &str, sides: (u32, u32), times: usize) -> Claim {
    let mut steps = writer.steps(&format!("(canonize {theory} a a)"));
    if let Step::Canonize { left, right, .. } = &mut steps[0] {
        (*left, *right) = sides;
    }
    Claim::Unsat(Derivation { language: writer.language, steps: vec![steps[0].clone(); times] })
}

#[test]
fn the_usual_allowance_ends_a_step_on_a_huge_fraction_that_is_repeated() {
    let (problem, mut writer) = (Problem::with("").0, Writer::new(SIGNATURE));
    let (fraction, variable) = (tower(&mut writer, "*", 2, "2/3", 17), tower(&mut writer, "*", 2, "x", 0));
    let times = writer.head("*");
    let [left, right] = [[fraction, variable], [variable, fraction]].map(|it| writer.apply(times, it.into()));
    let certificate = bytes(&problem, vec![comparing(writer, "arithmetic", (left, right), 15_000)]);
    assert!(certificate.len() < 100_000);
    assert_rejected(verify(&certificate, None).unwrap().remove(0).map_err(|it| it.to_string()), SPENT);
}

#[test]
fn a_step_on_a_huge_word_is_paid_for_each_time() {
    let problem = Problem::with("").0;
    let claim = |times| {
        let mut writer = Writer::new(&problem);
        let term = tower(&mut writer, "w", 2, "a", 16);
        comparing(writer, "w", (term, term), times)
    };
    assert_rejected(outcome(&problem, claim(2), SMALL), NOT_EMPTY);
    is_refused(&problem, claim(15_000));
}

#[test]
fn a_huge_clause_is_paid_for_when_it_is_made_and_each_time_that_it_is_used() {
    let wide = format!("(clausify (or {}) 0)", "p ".repeat(20_000));
    is_refused(SIGNATURE, repeated(SIGNATURE, &wide, 1_000));
    let used = format!("{wide} (resolve ((not (or {})) p) 0)", "p ".repeat(20_000));
    assert_rejected(outcome(SIGNATURE, repeated(SIGNATURE, &used, 1), SMALL), NOT_EMPTY);
    is_refused(SIGNATURE, repeated(SIGNATURE, &used, 5_000));
    is_refused(SIGNATURE, unsat(SIGNATURE, &format!("(clausify (not (distinct {})) 0)", "a ".repeat(7_000))));
}

#[test]
fn hypotheses_are_paid_for_each_time_that_they_are_discharged() {
    let chain = String::from_iter((0..5_000).map(|step| format!("{step} ")));
    let steps = format!("{} (transitivity {chain}) (conclude 5000)", "(suppose a a)".repeat(5_000));
    is_refused(SIGNATURE, repeated(SIGNATURE, &steps, 5_000));
}

#[test]
fn more_work_can_be_allowed() {
    let claim = || repeated(SIGNATURE, &format!("(clausify (or {}) 0)", "p ".repeat(20_000)), 500);
    is_refused(SIGNATURE, claim());
    assert_rejected(outcome(SIGNATURE, claim(), 10.0 * SMALL), NOT_EMPTY);
}

#[test]
fn what_the_problem_expands_to_is_paid_for() {
    let body = format!("(or {})", "s ".repeat(40_000));
    is_not_read(&format!("(define-fun k ((s Bool)) Bool {body}) (assert (and {}))", "(k p) ".repeat(2_200)));
    let doubling = (1..16).map(|n| format!("(define-sort S{n} (T) (Array (S{0} T) (S{0} T)))", n - 1));
    let doubling = String::from_iter(doubling);
    is_not_read(&format!("(define-sort S0 (T) T) {doubling} (declare-fun k ({}) U)", "(S15 U)".repeat(310)));
}

#[test]
fn large_numbers_are_paid_for() {
    let squared = |body: &str, times| {
        format!("(assert (let ((x 4294967296.0)) {}))", nested("(let ((x (* x x))) ", body, times))
    };
    is_not_read(&squared("(= x y)", 200));
    is_not_read(&squared("(= y (/ x (+ x 1)))", 13));
    is_not_read(&squared(&format!("(= y (+ y {}))", "(- x) ".repeat(6_000)), 10));
    let atoms = String::from_iter((0..5_000).map(|n| format!("(h {n}) ")));
    let problem = format!("{SIGNATURE} {}", squared(&format!("(= y (* x (+ {atoms})))"), 11));
    is_refused(&problem, Claim::Convergent(System::default()));
}

#[test]
fn rewriting_is_paid_for() {
    let is_refused_with = |commands: String, entries| {
        let problem = format!("{SIGNATURE} {commands}");
        is_refused(&problem, Claim::Sat(model(&problem, entries)));
    };
    // Each 0 has to pass each 1.
    is_refused_with(
        format!(
            "(declare-fun u (U U) U :assoc) (assert (= a (u {}{})))",
            "b ".repeat(4_500),
            "a ".repeat(4_500)
        ),
        "(a #0) (b #1) (semigroup u (1 1) ((1 0) (0 1)) (#0 (0) #1 (1)))",
    );
    // The rule can be applied only once at a time, and so counts down from 2^50.
    is_refused_with(
        format!(
            "(declare-fun u (U U) U :ac) (assert (= a (u b {})))",
            nested("(let ((a (u a a))) ", "a", 50)
        ),
        "(a #0) (b #1) (semigroup u (1 1) ((0 1) (1)) (#0 (0) #1 (1)))",
    );
}

const WORDS: &str =
    "(declare-sort U 0) (declare-const a U) (declare-fun f (U) U) (declare-fun w (U U) U :assoc)";

/// Checks the system that lists so many times the rule from 2^`doublings` letters `a` to one.
fn power_rule(doublings: usize, copies: usize) -> Result<Verified, String> {
    let problem = format!("{WORDS} (assert (= a {}))", nested("(let ((a (w a a))) ", "a", doublings));
    let mut writer = Writer::new(WORDS);
    let (power, letter) = (tower(&mut writer, "w", 2, "a", doublings), tower(&mut writer, "w", 2, "a", 0));
    let precedences = vec![Precedence { symbol: writer.head("w"), factors: vec![letter], unit: None }];
    let head = writer.head("=");
    let term = writer.apply(head, vec![power, letter]);
    let steps = vec![Step::Assert { term }, Step::Given { left: power, right: letter, unit: 0 }];
    let derivation = Derivation { language: writer.language, steps };
    let system = System { derivation, rules: vec![2; copies], precedences, joins: Vec::new() };
    outcome(&problem, Claim::Convergent(system), SMALL)
}

#[test]
fn long_rules_from_few_bytes_are_paid_for() {
    assert!(power_rule(8, 1).is_ok());
    assert_rejected(power_rule(19, 1), SPENT);
    assert_rejected(power_rule(14, 80), SPENT);
}

#[test]
fn long_words_inside_each_other_are_paid_for() {
    let doubled = nested("(let ((a (w a a))) ", "a", 17);
    let problem = format!("{WORDS} (assert (let ((a {doubled})) (= a {})))", nested("(w a (f ", "a", 400));
    is_refused(&problem, Claim::Convergent(System::default()));
    is_refused(&problem, Claim::Sat(model(WORDS, "(semigroup w () () ())")));
}

#[test]
fn all_claims_share_one_allowance() {
    let name = "a".repeat(2_000);
    let declarations = format!("(declare-sort U 0) (declare-const {name} U) (declare-fun g (U U) U)");
    let mut writer = Writer::new(&declarations);
    // The text of its rules has 8 MB.
    let term = tower(&mut writer, "g", 2, &name, 12);
    let mut claims = vec![Claim::Convergent(naming(writer, term)); 2];
    claims.push(Claim::Sat(Model::default()));
    let certificate = bytes(&format!("{declarations} {}", "(check-sat)".repeat(3)), claims);
    let verdicts = verify_with_work(&certificate, None, SMALL).unwrap();
    assert!(verdicts[0].is_ok());
    verdicts[1..]
        .iter()
        .for_each(|verdict| assert_rejected(verdict.clone().map_err(|it| it.to_string()), SPENT));
}

/// Runs the program in 64 MiB, and gives its exit status and what it reports.
#[cfg(target_os = "linux")]
fn in_little_memory(name: &str, certificate: Vec<u8>) -> (Option<i32>, String) {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, certificate).unwrap();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -c 0; ulimit -v 65536; exec \"$0\" \"$1\"", env!("CARGO_BIN_EXE_acx-check")]);
    let output = shell.arg(path).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[cfg(target_os = "linux")]
#[test]
fn denied_memory_is_exit_status_2() {
    let claim = repeated(SIGNATURE, &format!("(clausify (or {}) 0)", "p ".repeat(20_000)), 1_500);
    let (status, error) = in_little_memory("wide.bin", bytes(SIGNATURE, vec![claim]));
    assert!(status == Some(2) && error.contains("needs more memory"), "{status:?} {error}");
}

#[cfg(target_os = "linux")]
#[test]
fn generators_that_vanish_and_return_take_no_more_memory() {
    let bag = |from: u32, count| String::from_iter((from..from + 50).map(|at| format!("{at}^{count} ")));
    let (low, high, weights) = (bag(0, 1), bag(50, 1), "1 ".repeat(101));
    let rules = format!("({low} 100) ({high}) ({high} 100) ({low}) ({}) ({})", bag(50, 2), bag(0, 2));
    let problem = "(declare-sort U 0) (declare-fun u (U U) U :ac)";
    let model =
        crate::sat::model(problem, &format!("(semigroup u ({weights}) ({rules}) (#0 ({low} 100^400000)))"));
    let (status, error) = in_little_memory("returning.bin", bytes(problem, vec![Claim::Sat(model)]));
    assert!(status == Some(1) && error.contains("a meaning is reducible"), "{error}");
}

#[test]
fn the_allowance_grows_with_the_certificate() {
    let claim = || repeated(SIGNATURE, &format!("(clausify (or {}) 0)", "p ".repeat(1_000)), 100);
    assert_rejected(outcome(SIGNATURE, claim(), 0.0001), SPENT);
    assert_rejected(outcome(&format!("{SIGNATURE} {}", " ".repeat(2 << 20)), claim(), 0.0001), NOT_EMPTY);
}

#[test]
fn each_model_has_an_allowance_in_proportion_to_the_problem() {
    let all_hold = |assertions| {
        let assertions = String::from_iter((0..assertions).map(|n| format!("(assert (= {n} {n}))")));
        let problem = format!("{} {assertions} {}", " ".repeat(1 << 20), "(check-sat)".repeat(500));
        let certificate = bytes(&problem, vec![Claim::Sat(Model::default()); 500]);
        verify_with_work(&certificate, None, 0.001).is_ok_and(|verdicts| verdicts.iter().all(Result::is_ok))
    };
    assert!(all_hold(100) && !all_hold(1_000));
}
