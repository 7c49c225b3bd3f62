//! `acx prove` on files.

use crate::harness::{Folder, OVERLAP, PRELUDE, endless_problem};

#[test]
fn prints_the_answer_and_nothing_else() {
    let run = Folder::with(OVERLAP).acx("prove p.smt2 --check").exits(0).prints("unsat\n");
    assert_eq!(run.err, "");
}

#[test]
fn an_answer_that_contradicts_expect_or_status_exits_1() {
    let folder = Folder::with(OVERLAP);
    folder.acx("prove p.smt2 --expect unsat").exits(0);
    folder.acx("prove p.smt2 --expect sat").exits(1).prints("unsat\n").tells("--expect says sat");
    Folder::with("(set-info :status unsat) (check-sat)")
        .acx("prove p.smt2")
        .exits(1)
        .tells(":status says unsat");
}

#[test]
fn a_status_is_about_the_next_check_only() {
    let folder = Folder::with("(set-info :status sat) (check-sat) (assert false) (check-sat)");
    folder.acx("prove p.smt2").exits(0).prints("sat\nunsat\n");
}

#[test]
fn unknown_has_a_reason_and_contradicts_expect_alone() {
    let folder = Folder::with(
        "(declare-const x (_ BitVec 8)) (assert (bvult x x)) (set-info :status unsat) (check-sat)",
    );
    folder.acx("prove p.smt2").exits(0).prints("unknown\n").tells("bvult");
    folder.acx("prove p.smt2 --expect unsat").exits(1);
}

#[test]
fn bad_input_gets_its_place_and_no_answer_even_after_a_check() {
    let run = Folder::with("(check-sat)\n(assert (= a zz))").acx("prove p.smt2").exits(2).prints("");
    run.tells("p.smt2:4:14: error:").tells("\n  (assert (= a zz))\n               ^^\n");
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let folder = Folder::new();
    folder.acx("prove missing.smt2").exits(2).tells("cannot read missing.smt2");
    folder.acx("prove .").exits(2).tells("cannot read .");
}

#[test]
fn an_empty_file_and_one_without_a_check_say_so() {
    let folder = Folder::with("(assert (= a b))");
    folder.acx("prove p.smt2").exits(0).prints("").tells("has no check-sat");
    folder.acx("prove p.smt2 --expect sat").exits(1);
    folder.write("empty.smt2", "; nothing\n");
    folder.acx("prove empty.smt2").exits(0).prints("").tells("is empty");
}

#[test]
fn a_time_out_answers_unknown_for_each_check_that_is_left() {
    let folder = Folder::with(&format!("(check-sat) {} (check-sat)", endless_problem()));
    folder
        .acx("prove p.smt2 --timeout 2 --emit-proof")
        .exits(0)
        .prints("sat\nunknown\nunknown\n")
        .tells("timeout");
    let verdicts = folder.verdicts("proof.bin", Some("p.smt2"));
    assert_eq!(verdicts[0], "sat");
    assert!(verdicts[1].ends_with("unknown: timeout") && verdicts[2].ends_with("unknown: timeout"));
}

#[test]
fn scopes_end_assertions_and_each_check_has_its_claim() {
    let folder = Folder::with(
        "(declare-const p Bool) (assert (=> p (= a b))) (assert (distinct (f a) (f b)))
         (push 2) (assert p) (check-sat) (pop 1) (check-sat) (check-sat-assuming (p)) (pop 1)
         (assert p) (check-sat) (reset-assertions) (check-sat) (reset) (assert false) (check-sat)",
    );
    let answers = ["unsat", "sat", "unsat", "unsat", "sat", "unsat"];
    folder.acx("prove p.smt2 --emit-proof").exits(0).prints(&(answers.join("\n") + "\n"));
    assert_eq!(folder.verdicts("proof.bin", Some("p.smt2")), answers);
}

#[test]
fn the_laws_of_a_global_declaration_outlive_its_scope() {
    let folder = Folder::new();
    let commands = "(pop 1) (assert (distinct (u a b) (u b a))) (check-sat)";
    folder.write("p.smt2", format!("(set-option :global-declarations true) (push 1) {PRELUDE} {commands}"));
    folder.acx("prove p.smt2 --check").exits(0).prints("unsat\n");
}

#[test]
fn cores_name_what_the_refutation_uses() {
    let folder = Folder::with(
        "(declare-const p Bool) (declare-const q Bool)
         (assert (! (= a b) :named |first one|)) (assert (! (= d e) :named idle))
         (assert (! (=> p (distinct (f a) (f b))) :named last))
         (check-sat-assuming (q p)) (get-unsat-core) (get-unsat-assumptions)",
    );
    folder.acx("prove p.smt2").exits(0).prints("unsat\n(|first one| last)\n(p)\n");
}

#[test]
fn a_query_without_an_answer_gets_a_response_and_the_run_goes_on() {
    let folder = Folder::with(
        "(set-option :colour blue) (get-model) (get-proof) (echo \"a \"\"b\"\"\") (check-sat) (get-unsat-core)",
    );
    folder.acx("prove p.smt2").exits(0).prints(
        "unsupported\n\
         (error \"there is no model: the assertions as they stand have not been checked\")\n\
         unsupported\n\"a \"\"b\"\"\"\nsat\n\
         (error \"there is no core: the last check answered sat\")\n",
    );
}

#[test]
fn the_reason_for_unknown_can_be_asked_for() {
    let folder = Folder::with(
        "(declare-const x (_ BitVec 8)) (assert (bvult x x)) (check-sat) (get-info :reason-unknown)",
    );
    folder.acx("prove p.smt2").exits(0).shows("unknown\n(:reason-unknown (incomplete \"");
}

#[test]
fn statistics_count_the_instances_of_each_axiom_in_its_scope() {
    let folder = Folder::with(
        "(push 1) (assert (! (forall ((x S)) (= (f x) a)) :named constant))
         (assert (distinct (f b) a)) (check-sat) (pop 1)",
    );
    let run = folder.acx("prove p.smt2 --stats").exits(0).prints("unsat\n");
    run.tells("1  instances of constant: (forall").tells("seconds");
}

#[test]
fn each_goal_of_an_alt_ergo_file_has_its_answer() {
    let folder = Folder::new();
    let text = "type s\nlogic a, b : s\nlogic ac u : s, s -> s\ngoal g : u(a, b) = u(b, a)\ngoal h : a = b\n";
    folder.write("p.ae", text);
    folder.acx("prove p.ae --emit-proof").exits(0).prints("unsat\nsat\n");
    folder.write("p.smt2", folder.acx("convert p.ae").exits(0).shows("forall").out);
    folder.acx("prove p.smt2").prints("unsat\nsat\n");
    assert_eq!(folder.verdicts("proof.bin", None), ["unsat", "sat"]);
    folder.write("p.ae", text.replace("a = b", "a = zz"));
    folder.acx("prove p.ae").exits(2).prints("").tells("p.ae:5:14:").tells("goal h : a = zz");
    folder.write("p.ae", "type s");
    folder.acx("prove p.ae").exits(0).tells("has no goal");
}

#[test]
fn convert_spells_the_shorthands_out() {
    let folder = Folder::with(OVERLAP);
    let converted = folder.acx("convert p.smt2").exits(0).out;
    assert!(!converted.contains(":ac"), "{converted}");
    folder.piped("prove -", &converted).exits(0).prints("unsat\n");
}

#[test]
fn control_characters_in_a_name_do_not_reach_the_terminal() {
    let run = Folder::with("(assert |\u{1b}[2Jx\u{202e}|)").acx("prove p.smt2").exits(2);
    assert!(!run.err.contains(['\u{1b}', '\u{202e}']), "{:?}", run.err);
}

#[test]
fn a_small_scope_leaves_nothing_behind_even_where_its_names_return() {
    let bounds: String =
        (0..200).map(|i| format!("(declare-const n{i} Int) (assert (< (h {i}) n{i}))")).collect();
    let scopes = [
        "(declare-const k Int) (assert (= k 3)) (assert (>= (h k) n3))",
        "(declare-const k Int) (assert (= k 1000)) (assert (>= (h k) n3))",
        "(declare-const k Bool) (assert (and k (< n3 (h 4))))",
        "(declare-const k Int) (assert (< 2 k 5)) (assert (> (h k) n3)) (assert (> (h k) n4))",
        "(declare-const k Int) (assert (< k 0))",
    ];
    let checks = scopes.map(|scope| format!("(push 1) {scope} (check-sat) (pop 1)")).concat();
    let folder = Folder::with(&format!("(declare-fun h (Int) Int) {bounds} {checks}"));
    folder.acx("prove p.smt2 --emit-proof").exits(0).prints("unsat\nsat\nsat\nunsat\nsat\n");
    assert_eq!(folder.verdicts("proof.bin", Some("p.smt2")), ["unsat", "sat", "sat", "unsat", "sat"]);
}
