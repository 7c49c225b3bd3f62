//! Deep, wide and explosive input, with 2 GB of address space and a minute of processor time.

#![cfg(target_os = "linux")]

use std::fs::File;
use std::process::Command;

use crate::harness::{Folder, Run, deep_term};

const DEEP: usize = 200_000;
const MORE_SYMBOLS: &str = "(declare-const p Bool) (declare-const q Bool) (declare-const x Int)
    (declare-fun w (S S) S :assoc) (declare-fun set (S S) S :ac :idem)";

fn nested(open: &str, core: &str, depth: usize) -> String {
    let close = ")".repeat(open.matches('(').count() - open.matches(')').count());
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

fn within(megabytes: usize, folder: &Folder, line: &str) -> Run {
    let script = format!("ulimit -v {}; ulimit -t 60; exec \"$0\" {line}", megabytes << 10);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_acx")]).current_dir(folder.path(""));
    shell.output().unwrap().into()
}

fn confined(command: &str, commands: &str) -> Run {
    within(2048, &Folder::with(&format!("{MORE_SYMBOLS} {commands}")), &format!("{command} p.smt2 --check"))
}

#[test]
fn deep_terms_are_decided_and_verified() {
    for (hypothesis, formula, answer) in [
        ("(= a (f a))", format!("(distinct a {})", deep_term(DEEP)), "unsat"),
        ("true", format!("(distinct a {})", deep_term(DEEP)), "sat"),
        ("(= a (u a b))", format!("(distinct a {})", nested("(u b ", "a", DEEP)), "unsat"),
        ("(= a (w b a))", format!("(distinct a {})", nested("(w b ", "a", DEEP)), "unsat"),
        ("true", format!("(distinct a b {})", nested("(ite p a ", "b", DEEP)), "unsat"),
        ("(not q)", nested("(and p (or q ", "q", DEEP / 2), "unsat"),
        ("true", format!("(distinct (+ x {DEEP}) {})", nested("(+ 1 ", "x", DEEP)), "unsat"),
    ] {
        let commands = format!("(assert {hypothesis}) (assert {formula}) (check-sat)");
        confined("prove", &commands).exits(0).prints(&format!("{answer}\n"));
    }
}

#[test]
fn deep_terms_are_completed_evaluated_and_shown() {
    let word = confined("complete", &format!("(assert (= c {}))", nested("(w b ", "a", DEEP)));
    word.exits(0).prints(&format!("(w{} a) -> c\n", " b".repeat(DEEP)));
    let (term, folder) = (deep_term(DEEP), Folder::new());
    folder.problem(
        "p.smt2",
        &format!("(check-sat) (get-value ({term})) (assert (distinct {term} {term})) (check-sat)"),
    );
    within(2048, &folder, "prove p.smt2 --emit-proof")
        .exits(0)
        .shows(&format!("sat\n(({term} (as @S_0 S)))\nunsat\n"));
    within(2048, &folder, "show proof.bin").exits(0).shows(&term);
}

#[test]
fn a_wide_clause_is_decided() {
    let names = || (0..DEEP).map(|number| format!(" p{number}"));
    let declarations = String::from_iter(names().map(|name| format!("(declare-const{name} Bool)")));
    let commands = format!("{declarations} (assert (or{})) (check-sat)", String::from_iter(names()));
    confined("prove", &commands).exits(0).prints("sat\n");
}

#[test]
fn explosive_input_is_refused_by_name() {
    let doubling = (0..64).map(|n| format!("(define-fun k{} ((y S)) S (k{n} (k{n} y)))", n + 1));
    for (commands, limit) in [
        (format!("(assert (= a {}))", deep_term(3_000_000)), "2000000 levels of nesting"),
        (format!("(assert (= x {}))", "9".repeat(5_000_000)), "100000 digits"),
        (format!("(define-fun k0 ((y S)) S (f y)) {}", String::from_iter(doubling)), "20000000 steps"),
        (format!("(assert (let ((x 2)) {}))", nested("(let ((x (* x x))) ", "p", 64)), "4000000 bits"),
    ] {
        confined("prove", &commands).exits(2).prints("").tells(limit);
    }
}

#[test]
fn a_product_or_coefficient_past_its_limit_is_unknown_by_name() {
    let doubled =
        |symbol| format!("(distinct a {})", nested(&format!("(let ((a ({symbol} a a))) "), "a", 100));
    for (formula, limit) in [
        (doubled("u"), "2^64 copies of a factor"),
        (doubled("w"), "1,000,000 factors"),
        (format!("(= 1 {})", nested(&format!("(* {} ", "9".repeat(10_000)), "x", 2_000)), "4000000 bits"),
    ] {
        confined("prove", &format!("(assert {formula}) (check-sat)"))
            .exits(0)
            .prints("unknown\n")
            .tells(limit);
    }
    confined("prove", &format!("(assert {}) (check-sat)", doubled("set"))).exits(0).prints("unsat\n");
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let folder = Folder::new();
    File::create(folder.path("sparse")).unwrap().set_len(5 << 30).unwrap();
    within(512, &folder, "prove sparse").exits(2).tells("limit of 1024 MiB");
    within(512, &folder, "show sparse").exits(2).tells("limit of 4096 MiB");
}

#[test]
fn running_out_of_memory_is_an_error_that_keeps_the_older_certificate() {
    let folder = Folder::with("(check-sat)");
    within(200, &folder, "prove p.smt2 --emit-proof").exits(0);
    folder.problem("p.smt2", &format!("(assert (distinct a {})) (check-sat)", deep_term(1_900_000)));
    within(200, &folder, "prove p.smt2 --emit-proof").exits(2).prints("").tells("out of memory");
    assert_eq!(folder.verdicts("proof.bin", None), ["sat"]);
}
