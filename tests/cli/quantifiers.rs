//! The budget of a check with quantifiers, and what an `unknown` tells.

use crate::harness::{Folder, endless_problem};

/// On lines 3 and 4, after the prelude. It has no finite model.
const LOOP: &str = "(declare-fun next (Int) Int) (declare-fun size (S) Int) (declare-const n Int)
(assert (! (forall ((x Int)) (! (< (next x) (next (next x))) :pattern ((next x)))) :named grows))
(assert (and (= n 7) (= (size a) (next n))))";

#[test]
fn unknown_names_the_loop_and_the_symbols_that_no_axiom_mentions() {
    Folder::with(&format!("{LOOP} (check-sat) (get-info :reason-unknown)"))
        .acx("prove p.smt2 --rlimit 3000")
        .exits(0)
        .shows("unknown\n(:reason-unknown (incomplete \"the budget of 3000 units of work is spent")
        .tells("the axiom grows on line 4 loops")
        .tells("(next n), then (next (next n)), then (next (next (next n))), ...")
        .tells("no axiom mentions the goal's size");
}

#[test]
fn the_chain_of_a_loop_numbers_its_skolem_constants() {
    Folder::with(
        "(declare-fun p (Int) Bool) (assert (p 0))
         (assert (forall ((n Int)) (! (=> (p n) (exists ((m Int)) (and (< n m) (p m)))) :pattern ((p n)))))
         (check-sat)",
    )
    .acx("prove p.smt2 --rlimit 2000")
    .exits(0)
    .tells("(p 0), then (p @w1), then (p @w2), ...");
}

#[test]
fn the_flag_and_the_option_set_one_budget_and_the_flag_goes_first() {
    let counts = |commands: &str, flag: &str| {
        let run = Folder::with(&format!("{commands} {LOOP} (check-sat) (get-info :all-statistics)"))
            .acx(&format!("prove p.smt2{flag}"));
        run.exits(0).shows("unknown\n").out
    };
    let by_flag = counts("", " --rlimit 2000");
    assert_eq!(counts("(set-option :rlimit 2000)", ""), by_flag);
    assert_eq!(counts("(set-option :rlimit 500)", " --rlimit 2000"), by_flag);
    assert_ne!(counts("(set-option :rlimit 500)", ""), by_flag);
}

#[test]
fn a_budget_also_ends_a_search_without_quantifiers() {
    let folder = Folder::new();
    folder.write("p.smt2", endless_problem());
    folder.acx("prove p.smt2 --rlimit 1000").exits(0).prints("unknown\n").tells("budget of 1000 units");
}

#[test]
fn values_after_unknown_are_marked_as_a_candidate() {
    Folder::with(&format!("{LOOP} (check-sat) (get-value (n)) (get-model)"))
        .acx("prove p.smt2 --rlimit 1000")
        .exits(0)
        .shows("unknown\n((n 7))\n(\n  ; this is only a candidate model")
        .shows("(define-fun n () Int 7)")
        .tells("only a candidate model");
}

#[test]
fn patterns_only_forbids_inferred_triggers() {
    let folder = Folder::with(
        "(declare-fun at (Int) Int) (assert (forall ((x Int)) (! (< 0 (at x)) :pattern ((at (at x))))))
         (assert (< (at 1) 0)) (check-sat)",
    );
    folder.acx("prove p.smt2 --check").exits(0).prints("unsat\n");
    folder.acx("prove p.smt2 --patterns-only").exits(0).prints("unknown\n");
}
