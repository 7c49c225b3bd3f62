//! `acx show --format lean`. That Lean accepts the exports is for integrations/lean/check.py to say.

use acx_check::format::{Certificate, Claim};

use crate::harness::{Folder, OVERLAP, deep_term};
use crate::show::proved;

const EXPORT: &str = "show proof.bin --format lean";

/// The text from `theorem unsat` to its proof.
fn statement(commands: &str) -> String {
    let export = proved(commands).acx(EXPORT).exits(0).out;
    export.split_once("\ntheorem unsat").unwrap().1.split_once(" :=\n  @").unwrap().0.into()
}

#[test]
fn the_theorem_states_every_assertion_in_the_users_names() {
    let statement = statement(
        "(declare-fun size (S) Int) (declare-fun p (S) Bool)
         (assert (! (forall ((s S)) (=> (p s) (exists ((n Int)) (and (> n 0) (= (size s) (* 2 n)))))) :named even))
         (assert (! (= (f d) (ite (p e) d e)) :named unused))
         (assert (! (and (p a) (< (size a) (- 1))) :named goal)) (check-sat)",
    );
    for part in [
        "(S : Type) [Nonempty S]",
        "(size : S → Int)",
        "(even : ∀ s : S, p s → (∃ n : Int, n > 0 ∧ size s = 2 * n))",
        "(unused : f d = (if p e then d else e))",
        "(goal : p a ∧ size a < -1)",
    ] {
        assert!(statement.contains(part), "{part} is not in {statement}");
    }
    assert!(statement.ends_with("\n    : False"));
}

#[test]
fn what_the_standard_leaves_open_is_a_parameter() {
    let statement = statement(
        "(declare-datatype L ((nil) (cons (head Int) (tail L)))) (declare-const n Int)
         (assert (! (< (div (head nil) n) (div (head nil) n)) :named goal)) (check-sat)",
    );
    for part in [
        "(head : L → Int)",
        "head (L.cons var0 var1) = var0)",
        "(divByZero : Int → Int)",
        "Smt.div divByZero (head L.nil) n",
    ] {
        assert!(statement.contains(part), "{part} is not in {statement}");
    }
}

#[test]
fn a_name_hides_nothing_and_starts_no_command() {
    let statement = statement(
        "(declare-const False Bool) (declare-const |» -/\n#exit| Bool)
         (assert (! (and False |» -/\n#exit| (not False)) :named theorem)) (check-sat)",
    );
    assert!(
        statement.contains(r"(«theorem» : False' ∧ «\u{bb} -\u{2f}\u{a}#exit» ∧ ¬False')"),
        "{statement}"
    );
}

#[test]
fn what_is_not_covered_is_refused_by_name() {
    for (commands, what) in [
        ("(declare-const x Real) (assert (< x x))", "the sort Real"),
        ("(declare-const x (_ BitVec 8)) (assert (distinct x x))", "the sort (_ BitVec 8)"),
        ("(declare-const s (Set S)) (assert (< (set.card s) (set.card s)))", "the symbol set.card"),
        ("(declare-sort T 0) (declare-subsort T S) (assert false)", "subsorts"),
    ] {
        let run = proved(&format!("{commands} (check-sat)")).acx(EXPORT).exits(2).prints("");
        run.tells(&format!("check 1: the export to Lean does not cover {what}"));
    }
    proved("(assert (= a b)) (check-sat)").acx(EXPORT).exits(2).prints("").tells("no unsat claim");
}

#[test]
fn a_rejected_certificate_is_not_exported() {
    let folder = proved(OVERLAP);
    let mut certificate = Certificate::from_bytes(&folder.read("proof.bin")).unwrap();
    let Claim::Unsat(derivation) = &mut certificate.claims[0] else { panic!("the answer is unsat") };
    derivation.steps.pop();
    folder.write("proof.bin", certificate.to_bytes());
    folder.acx(EXPORT).exits(1).prints("").tells("REJECTED");
}

#[test]
fn each_unsat_check_has_a_theorem() {
    let folder = proved("(check-sat-assuming (false)) (check-sat) (assert (distinct a a)) (check-sat)");
    let run = folder
        .acx(EXPORT)
        .exits(0)
        .shows("#print axioms Problem1.unsat")
        .shows("#print axioms Problem3.unsat");
    assert_eq!(run.out.matches("\ntheorem unsat").count(), 2);
}

#[test]
fn a_deep_term_is_written_in_pieces() {
    let term = deep_term(50_000);
    let folder = proved(&format!(
        "(define-fun t () S {term}) (assert (= t b)) (assert (distinct (f t) (f b))) (check-sat)"
    ));
    assert!(folder.acx(EXPORT).exits(0).out.lines().all(|line| line.len() < 1000));
}

#[test]
fn the_stored_proofs_are_exported_without_a_gap() {
    let folders = ["lean", "wrapped"].map(|name| format!("{}/proofs/{name}", env!("CARGO_MANIFEST_DIR")));
    let stored = folders.iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let paths = stored.map(|entry| entry.unwrap().path());
    let certificates = Vec::from_iter(paths.filter(|path| path.extension().is_some_and(|it| it == "cert")));
    assert!(!certificates.is_empty());
    for certificate in certificates {
        let folder = Folder::with("");
        folder.write("proof.bin", std::fs::read(certificate).unwrap());
        let export = folder.acx(EXPORT).exits(0).out;
        // A quoted name may say anything.
        let code: String = export.split(['«', '»']).step_by(2).collect();
        assert!(["sorry", "native_decide", "\naxiom", "\nimport"].iter().all(|word| !code.contains(word)));
    }
}
