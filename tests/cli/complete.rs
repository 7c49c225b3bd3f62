//! `acx complete` and `acx normalize`.

use acx_check::Verified;
use serde_json::{Value, json};

use crate::harness::{Folder, deep_term};

const EQUATIONS: &str = "(assert (= (u a b) c)) (assert (= (u a d) e))";

fn rules(folder: &Folder, flags: &str) -> Vec<Value> {
    let run = folder.acx(&format!("complete p.smt2 --format json --check {flags}")).exits(0);
    serde_json::from_str::<Value>(&run.out).unwrap()["rules"].as_array().unwrap().clone()
}

#[test]
fn the_text_is_the_system_that_the_checker_verifies() {
    let folder = Folder::with(&format!("{EQUATIONS} (assert (= (f (u a a)) (f (f b))))"));
    let run = folder.acx("complete p.smt2 --emit-proof").exits(0).shows(" -> ");
    let verdicts = acx_check::verify(&folder.read("proof.bin"), Some(&folder.read("p.smt2"))).unwrap();
    let [Ok(Verified::Convergent(rules))] = &verdicts[..] else { panic!("{verdicts:?}") };
    assert_eq!(rules.text(), Some(&*run.out));
}

#[test]
fn json_has_the_rule_from_the_critical_pair() {
    let rules = rules(&Folder::with(EQUATIONS), "--original-signature");
    assert_eq!(rules.len(), 3, "{rules:?}");
    assert!(rules.contains(&json!({"left": "(u b e)", "right": "(u c d)"})), "{rules:?}");
}

#[test]
fn the_precedence_turns_a_rule_round() {
    let folder = Folder::with("(assert (= a b))");
    assert_eq!(rules(&folder, "--original-signature"), [json!({"left": "b", "right": "a"})]);
    assert_eq!(rules(&folder, "--precedence b,a"), [json!({"left": "a", "right": "b"})]);
    folder.acx("complete p.smt2 --precedence b,zz").exits(2).tells("`zz`, which is not declared");
    folder.acx("complete p.smt2 --precedence b,b").exits(2).tells("`b` twice");
}

#[test]
fn names_stay_text_in_json() {
    let folder = Folder::with("(declare-const |\"}, \t{| S) (assert (= a |\"}, \t{|))");
    assert_eq!(rules(&folder, "--original-signature"), [json!({"left": "|\"}, \t{|", "right": "a"})]);
}

#[test]
fn an_assertion_that_is_no_equation_is_named() {
    let run = Folder::with("(assert (= a b))\n(assert (distinct c d))").acx("complete p.smt2").exits(0);
    run.prints("b -> a\n").tells("p.smt2:4:1").tells("(assert (distinct c d))");
}

#[test]
fn a_file_without_assertions_says_so() {
    Folder::new().piped("complete -", "(declare-const x Int)").exits(0).prints("").tells("has no assertion");
}

#[test]
fn inconsistent_equations_are_unsat() {
    let folder = Folder::with("(declare-const x Int) (assert (= (+ x x) 1))");
    folder.acx("complete p.smt2 --emit-proof").exits(0).prints("unsat\n");
    assert_eq!(folder.verdicts("proof.bin", Some("p.smt2")), ["unsat"]);
}

#[test]
fn the_trace_goes_to_standard_error() {
    let folder = Folder::with(EQUATIONS);
    let plain = folder.acx("complete p.smt2").out;
    folder.acx("complete p.smt2 --trace").exits(0).prints(&plain).tells("Orient").tells("Deduce");
}

#[test]
fn an_assertion_after_the_check_is_not_dropped_in_silence() {
    Folder::with("(check-sat)\n(assert (= a b))")
        .acx("complete p.smt2")
        .exits(0)
        .prints("")
        .tells("p.smt2:4:1");
}

#[test]
fn a_constant_after_emit_proof_is_a_term_and_not_a_path() {
    let folder = Folder::with("(assert (= a b))");
    folder.acx("normalize p.smt2 --emit-proof b c").exits(0).prints("a\nc\n");
    assert_eq!(folder.files(), ["p.smt2", "proof.bin"]);
}

#[test]
fn a_second_check_is_refused() {
    Folder::with("(check-sat)\n(check-sat)").acx("complete p.smt2").exits(2).tells("p.smt2:4:1");
}

#[test]
fn normal_forms_of_new_terms_are_certified() {
    let folder = Folder::with(EQUATIONS);
    let run = folder.run(&["normalize", "p.smt2", "--emit-proof", "(f (u b a))", "(u d (u b a))", "(+ 1 2)"]);
    run.exits(0).prints("(f c)\n(u c d)\n3\n");
    assert_eq!(folder.verdicts("proof.bin", Some("p.smt2")), ["convergent"]);
}

#[test]
fn a_faulty_term_is_named_by_its_number() {
    let folder = Folder::with(EQUATIONS);
    folder.run(&["normalize", "p.smt2", "a", "(f zz)"]).exits(2).prints("").tells("<term 2>:1:4");
    folder.run(&["normalize", "p.smt2", "(= a b)"]).exits(2).tells("has no normal form");
}

#[test]
fn a_normal_form_nested_200000_deep_is_printed() {
    let term = deep_term(200_000);
    let folder = Folder::with(&format!("(define-fun deep () S {term})"));
    let run = folder.acx("normalize p.smt2 deep").exits(0);
    assert!(run.out == term + "\n");
}

#[test]
fn an_odd_name_stays_on_its_line_and_is_printed_as_the_checker_prints_it() {
    for name in ["x\na -> b", "\u{1b}[2J\u{202e}\t", "check-sat", "p∧q", "和", "स्थान", "1st", "q\"\\z", ""]
    {
        let folder = Folder::with(&format!("(declare-const |{name}| S) (assert (= (f (f |{name}|)) a))"));
        let text = folder.acx("complete p.smt2 --emit-proof").exits(0).out;
        let verdict = acx_check::verify(&folder.read("proof.bin"), None).unwrap().remove(0);
        assert!(
            matches!(verdict, Ok(acx::Verified::Convergent(rules)) if rules.text() == Some(&text)),
            "{text}"
        );
        let normal_form = folder.run(&["normalize", "p.smt2", &format!("|{name}|")]).exits(0).out;
        assert_eq!((text.lines().count(), normal_form.lines().count()), (3, 1), "{text}");
        assert!(!(text + &normal_form).contains(['\u{1b}', '\u{202e}']));
    }
}

#[test]
fn the_json_has_the_notes_on_what_is_left_aside() {
    let folder =
        Folder::with("(assert (= a b))\n(assert (forall ((x S)) (= (f x) x)))\n(check-sat) (assert false)");
    let output: serde_json::Value = folder.acx("complete p.smt2 --format json").exits(0).out.parse().unwrap();
    let notes = output["notes"].as_array().unwrap();
    let places: Vec<_> = notes.iter().map(|note| note.as_str().unwrap().split(' ').next().unwrap()).collect();
    assert_eq!(places, ["p.smt2:5:13:", "p.smt2:4:1:"]);
}
