//! `acx show`.

use acx_check::format::{Certificate, Claim, Step};

use crate::harness::{Folder, OVERLAP, deep_term};

fn proved(commands: &str) -> Folder {
    let folder = Folder::with(commands);
    folder.acx("prove p.smt2 --emit-proof").exits(0);
    folder
}

#[test]
fn a_refutation_runs_from_the_assertions_to_false_in_the_users_names() {
    let run = proved(OVERLAP).acx("show proof.bin").exits(0).shows("check 1: unsat\n");
    let run = run.shows("(u a b) = c").shows("= (u a b d)");
    assert_eq!(run.out.lines().last().unwrap().split_whitespace().nth(1), Some("false"));
}

#[test]
fn a_long_term_that_recurs_is_written_once() {
    let term = deep_term(200_000);
    let folder = proved(&format!(
        "(define-fun t () S {term}) (assert (= t b)) (assert (distinct (f t) (f b))) (check-sat)"
    ));
    let run = folder.acx("show proof.bin").exits(0);
    assert!(run.out.contains(&format!("@t1 stands for {term}\n")) && run.out.len() < 2 * term.len());
}

#[test]
fn an_equation_that_rests_on_a_supposition_is_marked() {
    let folder = proved("(assert (or (= a b) (= a c))) (assert (distinct (f a) (f b) (f c))) (check-sat)");
    let run = folder.acx("show proof.bin").exits(0).shows("suppose");
    assert!(run.out.lines().all(|line| !line.ends_with("suppose") || line.contains("  ? ")), "{}", run.out);
}

#[test]
fn each_check_has_its_section() {
    let folder = proved(
        "(declare-const x Int) (assert (= (+ x 1) 8)) (check-sat) (push 1) (declare-const k Int)
         (assert (= (* 2 k) x)) (check-sat) (pop 1) (assert (= \"a\" (str.++ \"a\" \"b\"))) (check-sat)",
    );
    let run = folder.acx("show proof.bin").exits(0).shows("check 1: sat\n").shows("  x = 7\n");
    run.shows("check 2: unsat\n").shows("solve").shows("check 3: unknown (");
}

#[test]
fn a_system_is_shown_with_its_rules() {
    let folder = Folder::with("(assert (= (u a b) c)) (assert (= (u a d) e))");
    folder.acx("complete p.smt2 --emit-proof").exits(0);
    folder
        .acx("show proof.bin")
        .exits(0)
        .shows("check 1: convergent")
        .shows("critical_pair")
        .shows("(u b e) -> (u c d)");
}

#[test]
fn the_graph_has_an_arrow_for_a_premise_and_keeps_names_in_their_labels() {
    let folder = proved(
        "(declare-const |\"]; x -> y [&lt;| Bool) (assert |\"]; x -> y [&lt;|) (assert (not |\"]; x -> y [&lt;|)) (check-sat)",
    );
    let run = folder.acx("show proof.bin --format dot").exits(0).shows("digraph").shows("s1_0 -> s1_");
    run.shows(r#"|\"]; x -> y [&amp;lt;|"#);
}

#[test]
fn a_forged_certificate_is_shown_as_rejected() {
    let folder = proved(OVERLAP);
    let mut certificate = Certificate::from_bytes(&folder.read("proof.bin")).unwrap();
    let Claim::Unsat(derivation) = &mut certificate.claims[0] else { panic!("the answer is unsat") };
    derivation.steps[2] = Step::Bottom { equation: 1 << 30 };
    folder.write("proof.bin", certificate.to_bytes());
    folder.acx("show proof.bin").exits(1).shows("check 1: REJECTED: step 2").shows(" 1  ");
    folder.acx("show p.smt2").exits(2).prints("").tells("not a certificate");
}
