//! `acx show`.

use acx_check::format::{Certificate, Claim, Step};

use crate::harness::{Folder, OVERLAP, deep_term};

pub fn proved(commands: &str) -> Folder {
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

const MONOTONE: &str = "
    (declare-fun below (S S) Bool)
    (assert (! (forall ((x S) (y S)) (=> (below x y) (below (f x) (f y)))) :named monotone))
    (assert (= e (f e)))
    (assert (below (u a b) c))
    (assert (not (below (f (u b a)) (f c))))
    (check-sat)";

/// The numbers in brackets.
fn citations(line: &str) -> Vec<&str> {
    line.split('[').skip(1).flat_map(|rest| rest.split(']').next().unwrap().split(", ")).collect()
}

#[test]
fn the_text_has_no_trivial_step_and_cites_only_steps_that_it_shows() {
    let linear = "(declare-const x Int) (declare-const y Int) (declare-fun g (Int) S) (assert (= (+ x 1) y))
                  (assert (= (u a (g y)) b)) (assert (distinct (u b c) (u c (u (g (+ 1 x)) a)))) (check-sat)";
    for commands in [OVERLAP, MONOTONE, linear] {
        let run = proved(commands).acx("show proof.bin").exits(0);
        let mut shown = vec![];
        for line in run.out.lines().skip(1).filter(|line| !line.is_empty()) {
            assert!(citations(line).iter().all(|step| shown.contains(step)), "{line}\n{}", run.out);
            let mut columns = line.trim_start().split("  ");
            shown.extend(columns.next());
            assert!(
                columns
                    .next()
                    .and_then(|fact| fact.split_once(" = "))
                    .is_none_or(|(left, right)| left != right)
            );
        }
        assert!(!run.out.contains("given"), "{}", run.out);
    }
}

#[test]
fn an_instance_is_one_line() {
    let run = proved(MONOTONE).acx("show proof.bin").exits(0);
    let line = run.out.lines().find(|line| line.contains("instance of monotone with ")).unwrap();
    assert!(line.contains("not (below (u ") && line.contains("  or  (below (f (u "), "{line}");
    assert!(!run.out.contains("clausify"), "{}", run.out);
}

#[test]
fn lines_keep_within_a_width_and_lose_nothing() {
    let folder = proved(MONOTONE);
    let (whole, narrow) =
        (folder.acx("show proof.bin").out, folder.acx("show proof.bin --width 44").exits(0).out);
    assert!(
        whole.lines().any(|line| line.len() > 44) && narrow.lines().all(|line| line.len() <= 44),
        "{narrow}"
    );
    assert!(whole.split_whitespace().eq(narrow.split_whitespace()));
}

#[test]
fn a_summary_names_what_is_used_and_ends_in_false() {
    let folder = proved(MONOTONE);
    let run = folder.acx("show proof.bin --summary").exits(0).shows("check 1: unsat\n");
    let run =
        run.shows("  monotone  (! (forall ((x S) (y S))").shows("at x := (u ").shows(" (below (u a b) c)\n");
    assert!(!run.out.contains("(f e)"), "{}", run.out);
    assert_eq!(run.out.lines().last().unwrap().split_whitespace().nth(1), Some("false"));
    folder.acx("show proof.bin --summary --format dot").exits(2).prints("").tells("--summary goes with");
}

#[test]
fn a_summary_of_a_long_proof_fits_a_screen() {
    let folder = proved(&format!(
        "(declare-fun p (S) Bool) (assert (forall ((x S)) (! (=> (p x) (p (f x))) :pattern ((p (f x))))))
         (assert (p b)) (assert (not (p {}b{}))) (check-sat)",
        "(f ".repeat(9),
        ")".repeat(9)
    ));
    let (full, summary) = (
        folder.acx("show proof.bin").out,
        folder.acx("show proof.bin --summary").exits(0).shows("and at 6 more").out,
    );
    assert!(summary.lines().count() <= 45 && summary.lines().count() < full.lines().count(), "{summary}");
}

#[test]
fn json_has_every_step_and_the_summary() {
    let folder = proved(&format!("(check-sat) {MONOTONE}"));
    let document: serde_json::Value =
        serde_json::from_str(&folder.acx("show proof.bin --format json").exits(0).out).unwrap();
    let (first, second) = (&document["checks"][0], &document["checks"][1]);
    assert_eq!([&first["verdict"], &second["verdict"]], ["sat", "unsat"]);
    let certificate = Certificate::from_bytes(&folder.read("proof.bin")).unwrap();
    let Claim::Unsat(derivation) = &certificate.claims[1] else { panic!("the answer is unsat") };
    let steps = second["steps"].as_array().unwrap();
    assert_eq!(steps.len(), derivation.steps.len());
    assert_eq!(steps.last().unwrap()["fact"], serde_json::json!({ "clause": [] }));
    let assertions = second["summary"]["assertions"].as_array().unwrap();
    assert_eq!(assertions.iter().find(|it| it["name"] == "monotone").unwrap()["instance_count"], 1);
}

#[test]
fn a_farkas_step_is_a_weighted_sum_that_is_false() {
    let folder = proved(
        "(declare-const x Real) (declare-const y Real)
         (assert (< (* 2 x) y)) (assert (< y 2)) (assert (>= x 1)) (check-sat)",
    );
    folder
        .acx("show proof.bin")
        .exits(0)
        .shows("farkas")
        .shows(" * ((* 2 x) < y)")
        .shows(" * (1 <= x)")
        .shows("gives 0 < 0");
}

#[test]
fn the_steps_of_datatypes_and_arrays_have_their_names() {
    let folder = proved(
        "(declare-datatype L ((nil) (cons (head S) (tail L)))) (declare-const l L) (declare-const m (Array S S))
         (assert (or (= l (cons a l)) (distinct (select (store m a b) a) (head (cons b l))))) (check-sat)",
    );
    let run = folder.acx("show proof.bin").exits(0).shows("cycle").shows("which holds l\n");
    run.shows("datatype: selector").shows("axiom stored with m, a, b");
}

#[test]
fn values_are_written_by_their_sorts() {
    let folder = proved(
        "(declare-datatype L ((nil) (cons (head Int) (tail L)))) (declare-const l L) (declare-const s (Set Int))
         (declare-const m (Array Int Int)) (declare-const g (Bag Int))
         (assert (= l (cons 1 nil))) (assert (= s (set.singleton 2))) (assert (= g (bag 3 4)))
         (assert (= m (store ((as const (Array Int Int)) 5) 6 7))) (check-sat)",
    );
    let run = folder.acx("show proof.bin").exits(0).shows("  l = (cons 1 nil)\n").shows("  s = {2}\n");
    run.shows("  g = {3: 4}\n").shows("  m = [6: 7, otherwise 5]\n");
}

#[test]
fn an_operation_of_a_finite_model_is_a_multiplication_table() {
    let folder = proved(
        "(declare-sort T 0) (declare-fun first (T T) T) (declare-const s T) (declare-const t T)
         (assert (forall ((x T)) (or (= x s) (= x t)))) (assert (distinct s t))
         (assert (forall ((x T) (y T)) (and (= (first x x) x) (= (first x (first y y)) x)))) (check-sat)",
    );
    let run = folder.acx("show proof.bin").exits(0).shows("  T has 2 elements\n");
    run.shows("  first | #0 #1\n  ------+------\n     #0 | #0 #0\n     #1 | #1 #1\n");
}
