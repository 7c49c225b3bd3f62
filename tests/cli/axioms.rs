//! Axioms with variables: `acx normalize --axioms`, finite models in `get-model`, and `acx equiv`.

use crate::harness::{Folder, PRELUDE};

const HOMOMORPHISM: &str = "(assert (forall ((x S) (y S)) (= (f (u x y)) (u (f x) (f y)))))";

#[test]
fn rules_apply_from_left_to_right_and_the_forms_are_certified() {
    let folder = Folder::with(&format!("{HOMOMORPHISM} (assert (= a b)) (assert (= d c))"));
    let run = folder.run(&["normalize", "--axioms", "p.smt2", "(f (u d a))", "e", "--emit-proof"]);
    run.exits(0).prints("(u (f b) (f c))\ne\n").tells("not checked for confluence");
    assert_eq!(folder.verdicts("proof.bin", None), ["unsat"]);

    let folder = Folder::with("(assert (forall ((x S) (y S)) (= (u (f x) (f y)) (f (u x y)))))");
    folder
        .run(&["normalize", "--axioms", "p.smt2", "(u (f b) c (f a))", "--check"])
        .prints("(u c (f (u a b)))\n");
}

#[test]
fn the_certificate_leaves_out_a_negated_goal() {
    let folder = Folder::with("(assert (= a b)) (assert (not (= c c))) (check-sat)");
    folder.acx("normalize --axioms p.smt2 a --emit-proof").prints("b\n").tells("left aside");
    assert!(!String::from_utf8_lossy(&folder.read("proof.bin")).contains("(= c c)"));
    assert_eq!(folder.verdicts("proof.bin", None), ["unsat"]);
}

#[test]
fn the_trace_names_the_rule_of_each_step() {
    let folder = Folder::with(HOMOMORPHISM);
    let run = folder.run(&["normalize", "--axioms", "--trace", "p.smt2", "(f (u a b))"]);
    run.tells("p.smt2:3:1: (f (u a b)) -> (u (f a) (f b))");
}

#[test]
fn a_loop_is_stopped_and_its_rule_named() {
    for rule in ["(= (f x) (f (f x)))", "(= (f x) (u a (f (u x b))))"] {
        let folder = Folder::with(&format!("(assert (= c d))\n(assert (forall ((x S)) {rule}))"));
        let run = folder.run(&["normalize", "--axioms", "p.smt2", "(f c)"]);
        run.prints("unknown\n").tells("loops, by the rule at p.smt2:4:1");
    }
}

#[test]
fn without_the_flag_a_note_mentions_it() {
    Folder::with(HOMOMORPHISM).acx("normalize p.smt2 a").prints("a\n").tells("--axioms");
}

#[test]
fn a_finite_model_is_plain_tables() {
    let folder = Folder::with(&format!("{HOMOMORPHISM} (assert (distinct (f a) a)) (check-sat) (get-model)"));
    let run =
        folder.acx("prove p.smt2 --check").shows("(define-fun u ((x0 S) (x1 S)) S").shows("from 0 to 1");
    assert!(run.out.starts_with("sat") && !run.out.contains("declare-fun"), "{}", run.out);
}

#[test]
fn a_defined_symbol_is_printed_as_its_definition() {
    let folder = Folder::with(
        "(declare-fun less (Int Int) Int) (assert (forall ((m Int) (n Int)) (= (- m 1) (less n m))))
         (check-sat) (get-model) (get-value ((less 0 8)))",
    );
    let run =
        folder.acx("prove p.smt2 --check").shows("(define-fun less ((?y0 Int) (?x0 Int)) Int (- ?x0 1))");
    run.shows("((less 0 8) 7)");
}

#[test]
fn equiv_tells_axioms_apart_by_a_finite_model() {
    let folder = Folder::with(HOMOMORPHISM);
    folder.problem("q.smt2", &format!("{HOMOMORPHISM}\n(assert (forall ((x S)) (= (f (f x)) x)))"));
    folder.acx("equiv p.smt2 q.smt2 --emit-proof").shows("different\nq.smt2:4:1:");
    assert_eq!(folder.verdicts("proof.bin", None), ["sat"]);
}

#[test]
fn equiv_names_the_equation_that_it_cannot_decide() {
    let (folder, symbol) = (Folder::new(), format!("{PRELUDE}(declare-fun g (Int) Int)\n"));
    let period =
        |n| format!("{symbol}(assert (forall ((n Int)) (! (= (g (+ n {n})) (g n)) :pattern ((g (g n))))))");
    folder.write("p.smt2", period(2));
    folder.write("q.smt2", period(1));
    folder.acx("equiv p.smt2 q.smt2 --timeout 1").prints("unknown\n").tells("q.smt2:4:1: whether (forall");
}

#[test]
fn a_rule_on_products_of_integers_leaves_those_of_reals_alone() {
    let folder = Folder::with(
        "(declare-const r Real) (declare-const n Int) (assert (forall ((x Int) (y Int)) (= n (* y x))))
         (assert (= (* r r) (/ 2.0 3.0))) (check-sat)",
    );
    // An ill-sorted instance would have the checker reject the answer, which gives status 1.
    folder.acx("prove p.smt2 --check --rlimit 20000").exits(0);
}
