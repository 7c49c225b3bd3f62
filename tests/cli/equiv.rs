//! `acx equiv`.

use crate::harness::{Folder, PRELUDE, Run};

fn compare(first: &str, second: &str) -> (Run, Vec<String>) {
    let folder = Folder::new();
    folder.write("p.smt2", first);
    folder.write("q.smt2", second);
    let run = folder.acx("equiv p.smt2 q.smt2 --emit-proof --check").exits(0);
    (run, folder.verdicts("proof.bin", None))
}

fn with_prelude(first: &str, second: &str) -> (Run, Vec<String>) {
    compare(&format!("{PRELUDE}{first}"), &format!("{PRELUDE}{second}"))
}

#[test]
fn a_consequence_changes_nothing() {
    let equations = "(assert (= (u a b) c)) (assert (= (u a d) e))";
    let (run, verdicts) = with_prelude(equations, &format!("(assert (= (u c d) (u e b))) {equations}"));
    run.prints("equivalent\n");
    assert_eq!(verdicts, ["unsat", "unsat"]);
}

#[test]
fn the_lacking_equation_is_named_in_either_file() {
    let (weak, strong) = ("(assert (= (f a) (f b)))", "(assert (and (= (f a) (f b)) (= a b)))");
    let (run, verdicts) = with_prelude(weak, strong);
    run.prints("different\nq.smt2:3:1: (= a b) does not follow from p.smt2\n");
    assert_eq!(verdicts, ["sat"]);
    with_prelude(strong, weak).0.prints("different\np.smt2:3:1: (= a b) does not follow from q.smt2\n");
}

#[test]
fn laws_are_compared_however_they_are_written() {
    let shorthand = "(declare-sort S 0) (declare-fun u (S S) S :ac)";
    let commutative = "(declare-sort |S| ; again\n 0) (declare-fun u (S S) S)
        (assert (forall ((x S) (y S)) (= (u y x) (u x y))))";
    let associative = "(assert (forall ((z S) (x S) (y S)) (= (u (u x y) z) (u x (u y z)))))";
    compare(shorthand, &format!("{commutative} {associative}")).0.prints("equivalent\n");
    compare(shorthand, commutative).0.shows("different\np.smt2:1:20: (forall");
}

#[test]
fn definitions_of_one_name_do_not_clash() {
    let file = |body: &str| format!("(define-fun it () S {body}) (assert (= it c))");
    with_prelude(&file("(u a b)"), &file("(u b a)")).0.prints("equivalent\n");
    with_prelude(&file("(u a b)"), &file("(u a a)")).0.shows("different\n");
}

#[test]
fn a_term_of_a_billion_nodes_is_compared_as_a_graph() {
    let doubling = |step| format!("(define-fun t{} () S (g t{step} t{step}))", step + 1);
    let tower = format!(
        "(declare-fun g (S S) S) (define-fun t0 () S a) {}",
        (0..30).map(doubling).collect::<String>()
    );
    let (first, second) = ("(assert (= t30 b)) (assert (= b c))", "(assert (= t30 c)) (assert (= b c))");
    with_prelude(&format!("{tower} {first}"), &format!("{tower} {second}")).0.prints("equivalent\n");
}

#[test]
fn records_arithmetic_and_unshared_symbols_are_read_together() {
    let record = "(declare-datatype P ((mk (x Int) (y Int)))) (declare-const p P)";
    let first = format!("(push 1) (declare-sort P 0) (pop 1) {record} (assert (= p (mk 1 2)))");
    let second =
        format!("{record} (declare-const idle Real) (assert (= (+ (x p) (y p)) 3)) (assert (= (y p) 2))");
    compare(&first, &second).0.prints("equivalent\n");
}

#[test]
fn what_is_no_equation_is_named() {
    with_prelude("(assert (distinct a b))", "").0.prints("equivalent\n").tells("p.smt2:3:1");
}

#[test]
fn declarations_that_disagree_are_bad_input() {
    let folder = Folder::new();
    folder.write("p.smt2", "(declare-const x Int)");
    folder.write("q.smt2", "(declare-const x Bool)");
    folder.acx("equiv p.smt2 q.smt2").exits(2).prints("").tells("do not agree").tells("`x`");
}
